import { expect, test } from "vitest";
import * as bayesian from "../../src/bayesian/index.js";
import * as freshet from "../../src/index.js";
import * as linearFamily from "../../src/linear/index.js";
import * as multiview from "../../src/multiview/index.js";
import { casesOf } from "../conformance/cases.js";
import { problem } from "../support/data.js";
import { expectClose, expectRefused, expectSameBytes } from "../support/expectations.js";

const { LogisticRegression, OneVsRest, pipeline, RecordEncoder, StandardScaler, TargetScaler } = freshet;
const recordOf = (x) => ({ signal: 100 * x[0], weak: x[1], noise: x[2], side: x[3] > 0 ? "up" : "down" });
const onRecords = (model) => pipeline(new RecordEncoder(), new StandardScaler(), model);

const named = Object.keys({ ...linearFamily, ...bayesian, ...multiview, TargetScaler });
/** Every learner of these families, and each other one that has weights. */
const linear = casesOf(freshet).filter(
  ({ name, task, make }) =>
    /^(binary|multiclass|regression)$/.test(task) && (named.includes(name) || make().linearTerms([])),
);

test.each(linear)("$id: contributions add up to the prediction, and weights reproduce it", ({ make, task }) => {
  const { X, y } = problem(task, 200);
  // Two classes whose positive one is found only when the second arrives, either way round; or the task's own targets.
  const pair = (first, other) => y.map((label) => (label === y[0] ? first : other));
  for (const targets of task === "regression" ? [y] : [y, pair("no", "yes"), pair("yes", "no")]) {
    const model = make().fit(X, targets);
    const before = model.save();
    const labels = model.isClassifier ? model.classes : [undefined];
    for (const label of labels) {
      const expected = model.isClassifier ? model.scores(X[0])[label] : model.predict(X[0]);
      const { value, intercept, contributions } = model.explain(X[0], label);
      expectClose(value, expected);
      expectClose(
        Object.values(contributions).reduce((sum, term) => sum + term, intercept),
        expected,
      );
      const { weights } = model.featureWeights(label);
      const seen = (model.stages ?? []).reduce((x, stage) => stage.transform(x), X[0]);
      expectClose(
        seen.reduce((sum, x, i) => sum + x * (weights[`x[${i}]`] ?? 0), intercept),
        expected,
      );
    }
    if (labels.length === 2) expectClose(model.explain(X[0]).value, model.score(X[0]));
    if (labels.length > 2) expect(model.explain(X[0]).label).toBe(model.predict(X[0]));
    expectSameBytes(model.save(), before);
  }
});

test("names pass through a pipeline and TargetScaler, whichever is outside", () => {
  const { X, y } = problem("regression", 500);
  const targets = y.map((value) => 1000 * value + 5e4);
  const learner = () => new freshet.RecursiveLeastSquares();
  for (const model of [
    onRecords(new TargetScaler({ model: learner() })),
    new TargetScaler({ model: onRecords(learner()) }),
  ]) {
    model.learnMany(X.map(recordOf), targets);
    const { weights } = model.featureWeights();
    expect(Object.getPrototypeOf(weights)).toBeNull();
    expect(Object.keys(weights).slice(0, 2)).toEqual(["signal", "weak"]);
    expect(Object.keys(weights).sort()).toEqual(["noise", "side=down", "side=up", "signal", "weak"]);
    // A standard deviation of the signal, 0.5, adds 1000.
    expectClose(weights.signal, 1000, 0.1);
    const record = { signal: 80, side: "up", unseen: 3 };
    expect(Object.keys(model.explain(record).contributions)).toEqual(["signal", "side=up"]);
    expectClose(model.explain(record).value, model.predict(record));
  }
});

test("a feature may have any name", () => {
  const record = JSON.parse('{"__proto__": 1, "constructor": 2}');
  const model = pipeline(new RecordEncoder(), new freshet.PassiveAggressiveRegressor()).fit([record], [1]);
  expect(Object.keys(model.featureWeights().weights)).toEqual(["constructor", "__proto__"]);
});

test("a feature map's outputs have no names, and a sparse row is explained by its non-zeros", () => {
  const { X, y } = problem("binary", 50);
  const mapped = pipeline(
    new RecordEncoder(),
    new freshet.FourierFeatures({ components: 4 }),
    new LogisticRegression(),
  );
  expect(Object.keys(mapped.fit(X.map(recordOf), y).featureWeights().weights).sort()).toEqual([
    "x[0]",
    "x[1]",
    "x[2]",
    "x[3]",
  ]);
  const wide = new freshet.Perceptron().fit([freshet.sparse([7, 90_000], [1, 2])], [1]);
  expect(wide.explain(freshet.sparse([90_000, 200_000], [3, 1]))).toEqual({
    label: 1,
    value: 7,
    intercept: 1,
    contributions: { "x[90000]": 6 },
  });
});

test("an untrained model has no weights; bad requests are refused", () => {
  expect(onRecords(new OneVsRest()).explain({ a: 1 })).toEqual({ value: 0, intercept: 0, contributions: {} });
  const { X, y } = problem("multiclass", 50);
  const model = new LogisticRegression().fit(X, y);
  expectRefused(model, () => model.featureWeights(), /Name a class/);
  expectRefused(model, () => model.explain(X[0], "z"), /"z"/);
  expectRefused(model, () => model.explain([1]), /width/);
  const kernel = freshet.catalog.find(({ name, task }) => name.includes("Kernel") && task === "binary");
  const curved = new OneVsRest({ model: freshet.create(kernel.name) }).fit(X, y);
  expectRefused(curved, () => curved.explain(X[0]), /no weights by feature/);
});
