import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  LogisticRegression,
  PassiveAggressiveClassifier,
  PassiveAggressiveRegressor,
  sparse,
} from "../../src/index.js";
import { dot, generator, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const answers = JSON.parse(readFileSync(new URL("../fixtures/scikit-learn.json", import.meta.url), "utf8"));
const sparseOf = (x) =>
  sparse(
    [...x.keys()].filter((i) => x[i] !== 0),
    x.filter((value) => value !== 0),
  );

describe.each([
  ["dense", (x) => x],
  ["sparse", sparseOf],
])("on %s rows", (_, form) => {
  test.each(answers.runs)("the PA learners agree with scikit-learn's, with $options", ({ options, scores, values }) => {
    const classifier = new PassiveAggressiveClassifier(options);
    const regressor = new PassiveAggressiveRegressor({ ...options, epsilon: 0.2 });
    classifier.learnMany(answers.X.map(form), answers.labels);
    regressor.learnMany(answers.X.map(form), answers.targets);
    expectClose(
      answers.probes.map((x) => classifier.score(form(x))),
      scores,
      1e-9,
    );
    expectClose(regressor.predictMany(answers.probes.map(form)), values, 1e-9);
  });
});

test("a weight multiplies C", () => {
  const { X, y } = problem("binary", 100);
  const [weighted, plain] = [0.01, 0.04].map((C) => new PassiveAggressiveClassifier({ C, variant: "squared" }));
  weighted.learnMany(
    X,
    y,
    y.map(() => 4),
  );
  plain.learnMany(X, y);
  expectClose(weighted.score(X[0]), plain.score(X[0]), 1e-12);
});

test("with many classes, a hard step leaves the true class exactly 1 ahead of its strongest rival", () => {
  const { X, y } = problem("multiclass", 100);
  const model = new PassiveAggressiveClassifier({ variant: "hard", intercept: false, classes: ["a", "b", "c"] });
  model.learnMany(X.slice(0, 10), y.slice(0, 10));
  for (const [i, x] of X.entries()) {
    const before = model.scores(x);
    const [rival] = Object.keys(before)
      .filter((label) => label !== y[i])
      .sort((a, b) => before[b] - before[a]);
    model.learn(x, y[i]);
    const after = model.scores(x);
    expectClose(after[y[i]] - after[rival], Math.max(1, before[y[i]] - before[rival]));
  }
});

test("a third class leaves the margin between the first two as it was", () => {
  const { X, y } = problem("binary", 100);
  const model = new LogisticRegression({ intercept: false });
  model.learnMany(
    X,
    y.map((sign) => (sign > 0 ? "yes" : "no")),
  );
  const before = model.score(X[0]);
  model.learn([0, 0, 0, 0], "maybe");
  const { yes, no, maybe } = model.scores(X[0]);
  expectClose([yes - no, maybe], [before, 0]);
  expect(() => model.score(X[0])).toThrow(/scores\(x\)/);
});

test.each([
  ["binary", [-1, 1]],
  ["multiclass", ["a", "b", "c"]],
])("%s logistic regression matches a naive AdaGrad", (task, classes) => {
  const { X, y } = problem(task, 300, { width: 7 });
  const random = generator(3);
  const model = new LogisticRegression({ learningRate: 0.3, regularization: 0.01, classes });
  const heads = (task === "binary" ? [1] : classes).map((label) => ({
    label,
    w: new Array(8).fill(0),
    g: new Array(8).fill(0),
  }));
  const probabilities = (x) => {
    const odds = heads.map(({ w }) => Math.exp(dot(w, [1, ...x])));
    return odds.map((value) => value / odds.reduce((sum, other) => sum + other, task === "binary" ? 1 : 0));
  };
  for (const [i, x] of X.entries()) {
    const weight = 2 * random();
    model.learn(i % 2 ? x : sparseOf(x), y[i], weight);
    for (const [k, p] of probabilities(x).entries()) {
      const { label, w, g } = heads[k];
      for (const [j, value] of [1, ...x].entries()) {
        const gradient = weight * (p - Number(label === y[i])) * value + (j > 0 ? 0.01 * w[j] : 0);
        g[j] += gradient ** 2;
        w[j] -= (0.3 * gradient) / Math.sqrt(g[j] + 1e-12);
      }
    }
  }
  expectClose(
    heads.map(({ label }) => model.predictProba(X[0])[label]),
    probabilities(X[0]),
  );
});
