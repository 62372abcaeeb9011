import { expect, test } from "vitest";
import { merge, pipeline, StandardScaler, ClassBalancedProximalSvmClassifier as Svm, sparse } from "../../src/index.js";
import { ridge, solve } from "../support/algebra.js";
import { dot, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const { X, y } = problem("multiclass", 200);
const signs = y.map((label) => (label === "a" ? 1 : -1));
const probes = problem("binary", 6, { seed: 9 }).X;
const scoresOf = (model) => probes.map((x) => model.score(x));
const allScores = (model) => probes.map((x) => [..."abc"].map((label) => model.scores(x)[label]));

/** Eq. 20, as weighted ridge regression. */
function batch(rows, targets, C = 100, balanced = true) {
  const share = (target) => targets.filter((each) => each !== target).length / targets.length;
  const head = ridge(
    rows.map((x) => [...x, -1]),
    targets,
    1 / C,
    balanced ? targets.map(share) : undefined,
  );
  return probes.map((x) => dot(head, [...x, -1]));
}

test("it follows a hand example", () => {
  const line = (model) => [model.score([1]) - model.score([0]), -model.score([0])];
  const fitted = (weighting) => new Svm({ C: 1, weighting }).fit([[2], [0], [-1]], [1, -1, -1]);
  const model = fitted("balanced");
  expectClose(
    [line(model), line(fitted("none"))],
    [
      [7 / 15, 1 / 5],
      [13 / 23, 9 / 23],
    ],
  );
  model.forget([-1], -1);
  expectClose(line(model), [2 / 5, 1 / 5]);
});

test.each(["balanced", "none"])(
  "with the weighting %s each class equals the batch fit against the rest",
  (weighting) => {
    const model = new Svm({ C: 3, weighting }).fit(X, y);
    for (const label of "abc") {
      const targets = y.map((each) => (each === label ? 1 : -1));
      const expected = batch(X, targets, 3, weighting === "balanced");
      expectClose(
        probes.map((x) => model.scores(x)[label]),
        expected,
        1e-12,
      );
      expectClose(scoresOf(new Svm({ C: 3, weighting }).fit(X, targets)), expected, 1e-12);
    }
  },
);

test("with a huge C it is Fisher's discriminant", () => {
  const groups = [1, -1].map((sign) => X.filter((_, i) => signs[i] === sign));
  const means = groups.map((rows) => X[0].map((_, j) => rows.reduce((sum, x) => sum + x[j], 0) / rows.length));
  const spread = (i, j) =>
    groups.reduce(
      (sum, rows, g) => sum + dot(...[i, j].map((k) => rows.map((x) => x[k] - means[g][k]))) / rows.length,
      0,
    );
  const gap = means[0].map((value, j) => value - means[1][j]);
  const u = solve(
    gap.map((_, i) => gap.map((_, j) => spread(i, j))),
    gap,
  );
  const fisher = (x) =>
    dot(
      u,
      x.map((value, j) => value - (means[0][j] + means[1][j]) / 2),
    ) /
    (1 + dot(gap, u) / 2);
  expectClose(scoresOf(new Svm({ C: 1e12 }).fit(X, signs)), probes.map(fisher));
});

test("forgetting leaves the fit to the other rows, and a class that is gone is never predicted", () => {
  const model = new Svm().fit(X, signs);
  for (let i = 0; i < 120; i++) model.forget(X[i], signs[i]);
  expect(model.rows).toBe(80);
  expectClose(scoresOf(model), batch(X.slice(120), signs.slice(120)), 1e-12);
  const three = new Svm().fit(X, y);
  for (const gone of "ac") {
    for (const [i, x] of X.entries()) if (y[i] === gone) three.forget(x, gone);
    expect(three.predictMany(X)).not.toContain(gone);
  }
});

test("a row that plainly was not learnt cannot be forgotten", () => {
  const model = new Svm().fit(X, signs);
  model.learn([1e9, 0, 0, 0], 1);
  for (const [x, label] of [
    [[1e9, 0, 0, 0], 1],
    [X[0], 7],
    [sparse([9], [1]), 1],
  ])
    expectRefused(model, () => model.forget(x, label), /holds no such row/);
  expectRefused(model, () => model.forget([1], 1), /width/);
  const empty = new Svm();
  expectRefused(empty, () => empty.forget(X[0], 1), /holds no such row/);
});

test("a window equals the batch fit to its rows, at every step", () => {
  const model = new Svm({ window: 50 });
  for (const [i, x] of X.entries()) {
    model.learn(x, signs[i]);
    if (i >= 49) expectClose(scoresOf(model), batch(X.slice(i - 49, i + 1), signs.slice(i - 49, i + 1)), 1e-11);
  }
  expectRefused(model, () => model.forget(X[199], signs[199]), /window/);
});

test("with chunks it answers from the last full one, until it is flushed", () => {
  const model = new Svm({ chunkSize: 60 });
  model.learnMany(X, signs);
  expectClose(scoresOf(model), batch(X.slice(0, 180), signs.slice(0, 180)));
  model.flush();
  expectClose(scoresOf(model), batch(X, signs));
});

test("merging equals learning every row, whatever classes and columns each part has met", () => {
  const rows = X.map((x, i) => (y[i] === "b" ? sparse([0, 1], x.slice(0, 2)) : sparse([0, 1, 2, 3], x)));
  const parts = [..."bca"].map((label) => {
    const own = rows.filter((_, i) => y[i] === label);
    return new Svm().fit(
      own,
      own.map(() => label),
    );
  });
  const merged = merge([...parts, new Svm()]);
  expect(merged.rows).toBe(200);
  expectClose(allScores(merged), allScores(new Svm().fit(rows, y)), 1e-12);
  const dense = new Svm().fit(X, y);
  expectRefused(dense, () => dense.absorb([parts[0], new Svm().fit([[1]], ["a"])]), /width/);
});

test("a pipeline forgets only through frozen stages", () => {
  const scaler = new StandardScaler().fit(X);
  const model = pipeline(scaler, new Svm());
  expectRefused(model, () => model.forget(X[0], 1), /frozen/);
  const rest = model.freeze().clone();
  model.learnMany(X, signs);
  model.forget(X[0], signs[0]);
  rest.learnMany(X.slice(1), signs.slice(1));
  expectClose(scoresOf(model), scoresOf(rest), 1e-12);
});
