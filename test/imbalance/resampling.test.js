import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { poisson } from "../../src/imbalance/sampling.js";
import * as freshet from "../../src/index.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const { evaluate, LogisticRegression, OnlineBaggingClassifier, OverSamplingClassifier, UnderSamplingClassifier } =
  freshet;
const examples = [...freshet.hyperplaneStream({ rows: 10_000, positiveShare: 0.04 })];

test.each([0.1, 1, 100, 500])("a Poisson count of mean %d has that mean and variance", (mean) => {
  const random = new Random(1);
  const counts = Array.from({ length: 10_000 }, () => poisson(mean, random));
  const average = (of) => counts.reduce((sum, count) => sum + of(count), 0) / counts.length / mean;
  expectClose([average((count) => count), average((count) => (count - mean) ** 2)], [1, 1], 0.08);
});

test.each([
  [OverSamplingClassifier, {}, 9600, 9600],
  [OverSamplingClassifier, { ratio: 0.5, forgetting: 0.999 }, 4800, 9600],
  [OverSamplingClassifier, { repeats: 3 }, 1200, 9600],
  [UnderSamplingClassifier, {}, 400, 400],
  [UnderSamplingClassifier, { ratio: 0.25 }, 400, 1600],
  [OnlineBaggingClassifier, { members: 1 }, 400, 9600],
  [OnlineBaggingClassifier, { members: 1, sampling: "over" }, 9600, 9600],
  [OnlineBaggingClassifier, { members: 1, sampling: "under" }, 400, 400],
])("%o with %j passes on about %d rare and %d common rows", (Wrapper, options, rare, common) => {
  const model = new Wrapper({ ...options, model: new freshet.ClassBalancedProximalSvmClassifier({ classes: [0, 1] }) });
  for (const [x, y] of examples) model.learn(x, y);
  expectClose(model.inner[0].state.sums.state.rows, [common, rare], 0.15);
});

test("bagging averages its members' probabilities, which differ", () => {
  const model = new OnlineBaggingClassifier({ members: 3 });
  for (const [x, y] of examples.slice(0, 500)) model.learn(x, y);
  const [[x]] = examples;
  const own = model.inner.map((member) => member.predictProba(x)[1]);
  expect(new Set(own).size).toBe(3);
  expectClose(model.predictProba(x)[1], (own[0] + own[1] + own[2]) / 3);
});

describe.each([
  [OverSamplingClassifier, {}],
  [UnderSamplingClassifier, {}],
  [OnlineBaggingClassifier, { sampling: "under", members: 3 }],
])("%o", (Wrapper, options) => {
  test("it finds a rare class that its model alone misses", async () => {
    const gMean = async (model) => (await evaluate(model, examples)).metrics.gMean;
    expect(await gMean(new Wrapper(options))).toBeGreaterThan((await gMean(new LogisticRegression())) + 0.3);
  });

  test("the positive class may be named on the wrapper or on its model", async () => {
    for (const named of [{ positive: 0 }, { model: new LogisticRegression({ positive: 0 }) }]) {
      const model = new Wrapper({ ...options, ...named });
      expect((await evaluate(model, examples.slice(0, 3000))).metrics.auc).toBeGreaterThan(0.7);
      for (const [x] of examples.slice(0, 100)) expect(model.score(x) > 0).toBe(model.predict(x) === 0);
    }
  });

  test("it takes records through a pipeline, and refuses a label that its model would", () => {
    const model = new Wrapper({
      ...options,
      model: freshet.pipeline(new freshet.RecordEncoder(), new freshet.ArowClassifier()),
    });
    expectRefused(model, () => model.learnMany([{ a: 1 }, { a: 2 }, { a: 3 }], ["x", "y", "z"]), /OneVsRest/);
    for (let i = 0; i < 200; i++) model.learn({ kind: i % 9 ? "plain" : "odd" }, i % 9 ? "x" : "y");
    expect(model.predictMany([{ kind: "odd" }, { kind: "plain" }])).toEqual(["y", "x"]);
    expectRefused(model, () => model.learn({ kind: "odd" }, "z"), /OneVsRest/);
  });
});
