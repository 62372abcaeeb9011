import { expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const { LikelihoodRatioEnsemble, LogisticRegression, OnlinePriorTracker, PriorShiftAdaptiveClassifier } = freshet;

/** Unit Gaussians at 0 and 2, whose log likelihood ratio is 2 x - 2. */
function gaussians(rows, share, seed) {
  const random = generator(seed);
  const y = Array.from({ length: rows }, () => Number(random() < share));
  return { X: y.map((label) => [2 * label + random.normal()]), y };
}
const training = gaussians(8000, 0.1, 1);
const small = { hidden: [16], ratios: [1, 3], learningRate: 0.01, patience: 4, dropout: 0.05 };

test("the printed rule follows hand examples", () => {
  const tracker = new OnlinePriorTracker({ rule: "obil", prior: 0.1, window: 4 });
  const steps = [12, 0.25, 0.01, 0.01]
    .map(Math.log)
    .map((L) => [Number(tracker.posterior(L) > 0.5), tracker.update(L)]);
  expectClose(steps, [
    [1, 0.12],
    [0, 0.14],
    [0, 0.14],
    [0, 0.12],
  ]);
  expectClose(new OnlinePriorTracker({ rule: "obil", prior: 0.02 }).update(0), 0.0196);
});

test.each(["em", "obil"])("with %s the share moves by at most the largest step, and stays off 0", (rule) => {
  const tracker = new OnlinePriorTracker({ rule, prior: 0.1, learningRate: 0.5 });
  expectClose(tracker.update(50), 0.12);
  for (let i = 0; i < 2000; i++) tracker.update(-50);
  expect(tracker.prior).toBe(1e-4);
  expect(new OnlinePriorTracker({ rule, prior: 0.1, maxStep: 0 }).update(50)).toBe(0.1);
});

test("online EM finds a share that the printed rule overstates", () => {
  const { X } = gaussians(30_000, 0.03, 2);
  const settled = (rule) => {
    const tracker = new OnlinePriorTracker({ rule, prior: 0.2 });
    return X.map(([x]) => tracker.update(2 * x - 2))
      .slice(5000)
      .reduce((sum, p) => sum + p / 25_000, 0);
  };
  expectClose([settled("em"), settled("obil")], [0.03, 0.093], 0.006);
});

test.each([{}, { loss: "crossEntropy" }, { loss: "calibrated" }, { commonWeight: 0.2 }, { ratios: [] }, { draws: 0 }])(
  "with %j the ensemble finds the true log likelihood ratio",
  (options) => {
    const model = new LikelihoodRatioEnsemble({ ...small, ...options }).fit(training.X, training.y);
    expectClose(
      [0.5, 1, 1.5].map((x) => model.logLikelihoodRatio([x])),
      [-1, 0, 1],
      0.4,
    );
  },
);

test("rows that say nothing have a ratio of 1, and so the training share, whichever class is rare", () => {
  for (const rare of [0, 1]) {
    const y = Array.from({ length: 400 }, (_, i) => (i % 5 === 0 ? rare : 1 - rare));
    const model = new LikelihoodRatioEnsemble({ ...small, hidden: [], epochs: 300, batchSize: 400, patience: 300 });
    model.fit(
      y.map(() => [0]),
      y,
    );
    expectClose([model.logLikelihoodRatio([0]), model.predictProba([0])[rare]], [0, 0.2], 0.01);
  }
});

test("fusion is uniform at an infinite temperature, and otherwise is not", () => {
  const { X, y } = gaussians(300, 0.2, 3);
  const ratio = (options) => new LikelihoodRatioEnsemble({ ...small, ...options }).fit(X, y).logLikelihoodRatio([2]);
  expectClose(ratio({ temperature: 1e15 }), ratio({ draws: 0 }));
  expect(Math.abs(ratio({ temperature: 0.01 }) - ratio({ draws: 0 }))).toBeGreaterThan(0.01);
});

test.each([
  ["a batch model", new LikelihoodRatioEnsemble(small), (label) => label],
  ["an online model, whose rare class is the negative one", new LogisticRegression(), (label) => (label ? "a" : "b")],
])("observing a new class mix moves the threshold of %s", (_, inner, name) => {
  const model = new PriorShiftAdaptiveClassifier({ model: inner, rule: "em" }).fit(training.X, training.y.map(name));
  const { X, y } = gaussians(3000, 0.6, 4);
  const right = () => X.filter((x, i) => model.predict(x) === name(y[i])).length / 3000;
  const before = right();
  for (const x of X) model.observe(x);
  expectClose(model.prior, name(1) === 1 ? 0.6 : 0.4, 0.07);
  expect(right()).toBeGreaterThan(Math.max(before + 0.1, 0.83));
  expect(freshet.load(model.save()).prior).toBe(model.prior);
  expectRefused(model, () => model.observe([1, 2]), /width/);
});

test("the cost ratio moves the decision, and not the tracked share", () => {
  const [even, wary] = [1, 4].map((costRatio) => {
    const model = new PriorShiftAdaptiveClassifier({ model: new LogisticRegression(), costRatio }).fit(
      training.X,
      training.y,
    );
    for (const x of training.X.slice(0, 200)) model.observe(x);
    return model;
  });
  expect(wary.prior).toBe(even.prior);
  expect(wary.predictMany(training.X)).toEqual(training.X.map((x) => Number(even.predictProba(x)[1] > 0.8)));
});
