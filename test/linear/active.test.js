import { expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectClose, expectRefused, expectSameBytes } from "../support/expectations.js";
import { weightsOf } from "../support/gaussian.js";

const { ActiveClassifier, ActivePassiveAggressiveClassifier: Active, evaluate, pipeline } = freshet;
const examples = (task, rows, options) => {
  const { X, y } = problem(task, rows, options);
  return X.map((x, i) => [x, y[i]]);
};

function run(model, stream) {
  for (const [x, y] of stream) if (model.wantsLabel(x)) model.learn(x, y);
  return model;
}

test.each(["binary", "multiclass"])("a growing %s stream equals the same one padded with zeros", (task) => {
  const growing = examples(task, 600, { width: 6 }).map(([x, y], i) => [x.slice(0, 1 + Math.floor(i / 100)), y]);
  const padded = growing.map(([x, y]) => [[...x, 0, 0, 0, 0, 0].slice(0, 6), y]);
  const [a, b] = [growing, padded].map((stream) => run(new Active({ seed: 3 }), stream));
  expect(a.rows).toBe(b.rows);
  for (const label of a.classes) expectClose(weightsOf(a, label), weightsOf(b, label));
});

test.each(["hard", "linear", "squared"])(
  "asking for every label, the %s variant is the plain classifier",
  (variant) => {
    const stream = examples("multiclass", 200);
    const plain = new freshet.PassiveAggressiveClassifier({ variant });
    for (const [x, y] of stream) plain.learn(x, y);
    expect(run(new Active({ variant, labelShare: 1 }), stream).scores(stream[0][0])).toEqual(
      plain.scores(stream[0][0]),
    );
  },
);

test.each(["binary", "multiclass"])("on a %s stream it asks as often as the margin rule says", (task) => {
  const model = new Active({ curiosity: 0.5 });
  let expected = 0;
  let variance = 0;
  for (const [x, y] of examples(task, 3000)) {
    const [best, second] = Object.values(model.scores(x)).sort((a, b) => b - a);
    const p = model.queryProbability(x);
    expectClose(p, 0.5 / (1.5 + (model.classes.length > 2 ? best - second : Math.abs(model.score(x)))));
    expected += p;
    variance += p * (1 - p);
    if (model.wantsLabel(x)) model.learn(x, y);
  }
  expect(Math.abs(model.rows - expected)).toBeLessThan(4 * Math.sqrt(variance));
});

test("on a separable stream the mistakes stay within the bound of Theorem 1", () => {
  // With u = (2, 0) every margin is at least 1, and no row is longer than the root of 2.
  const stream = examples("binary", 20_000, { width: 2 }).filter(
    ([[a, b]]) => Math.abs(a) >= 0.5 && a * a + b * b <= 2,
  );
  const model = new Active({ variant: "hard", intercept: false });
  let mistakes = 0;
  for (const [x] of stream) {
    mistakes += Number(model.predict(x) !== Math.sign(x[0]));
    run(model, [[x, Math.sign(x[0])]]);
  }
  expect(mistakes).toBeLessThanOrEqual(2 * (1 / 4 + 1 + 1) * 4);
});

test.each([0.02, 0.2, 0.7])("both rules meet a label share of %d, and evaluate reports it", async (labelShare) => {
  for (const query of ["margin", "random"]) {
    const model = pipeline(new freshet.StandardScaler(), new ActiveClassifier({ query, labelShare }));
    const { metrics, rows } = await evaluate(model, examples("binary", 10_000), { delay: 25 });
    expect(metrics.labelShare).toBe(model.rows / rows);
    expect(Math.abs(metrics.labelShare / labelShare - 1)).toBeLessThan(0.25);
    expect(metrics.accuracy).toBeGreaterThan(0.85);
  }
});

test("at one budget, asking by margin beats asking at random", async () => {
  const accuracy = async (query) =>
    (
      await evaluate(
        new Active({ query, labelShare: 0.05, C: 0.1 }),
        examples("binary", 10_000, { width: 20, noise: 0 }),
      )
    ).metrics.accuracy;
  expect(await accuracy("margin")).toBeGreaterThan(await accuracy("random"));
});

test("a test set draws nothing, and a passive model reports no share", async () => {
  const stream = examples("binary", 100);
  const model = run(new Active(), stream);
  const before = model.save();
  expect((await evaluate(model, stream, { learn: false })).metrics).not.toHaveProperty("labelShare");
  expectSameBytes(model.save(), before);
  const passive = pipeline(new freshet.StandardScaler(), new freshet.Perceptron());
  expect((await evaluate(passive, stream)).metrics).not.toHaveProperty("labelShare");
});

test("the wrapper keeps its model's positive class and its refusals", () => {
  const model = new ActiveClassifier({ model: new freshet.ArowClassifier({ positive: "a" }) }).fit(
    [[1], [-1]],
    ["a", "b"],
  );
  expect(freshet.load(model.save()).score([1])).toBeGreaterThan(0);
  expectRefused(model, () => model.learn([1], "c"), /OneVsRest/);
  expect(() => new ActiveClassifier({ model: new freshet.ArowClassifier(), positive: "a" })).toThrow(/positive/);
});
