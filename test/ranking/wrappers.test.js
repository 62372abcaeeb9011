import { describe, expect, test } from "vitest";
import {
  Calibrated,
  LogisticRegression,
  load,
  PassiveAggressiveClassifier,
  PrimalDualAucRanker,
  pipeline,
  RecordEncoder,
  TunedThreshold,
} from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const chance = ([x]) => 1 / (1 + Math.exp(2.5 - 2 * x));

/** Rows whose chance of the rarer label is known. */
function stream(rows, seed, [no, yes] = [0, 1], scale = 1) {
  const random = generator(seed);
  const X = Array.from({ length: rows }, () => random.vector(2));
  return [X.map((x) => x.map((value) => scale * value)), X.map((x) => (random() < chance(x) ? yes : no))];
}

const batchScorer = (...rest) => new PrimalDualAucRanker().fit(...stream(500, 9, ...rest));
const [probes] = stream(300, 2);

describe("Calibrated", () => {
  test.each([
    ["an online ranker", () => undefined, 1],
    ["a ranker of tiny rows", () => undefined, 1e-4],
    ["a margin classifier", () => new PassiveAggressiveClassifier({ C: 0.001 }), 1],
    ["a batch ranker", () => batchScorer(["ok", "bad"]), 1],
  ])("recovers the true probabilities from %s", (name, make, scale) => {
    const model = new Calibrated({ model: make() });
    model.learnMany(...stream(12_000, 1, ["ok", "bad"], scale));
    const gaps = probes.map((x) => Math.abs(model.predictProba(x.map((value) => scale * value)).bad - chance(x)));
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length, name).toBeLessThan(0.02);
  });

  test("its sigmoid solves Platt's equations on the window", () => {
    const [X, y] = stream(900, 1);
    const model = new Calibrated({ model: batchScorer(), window: 400 }).fit(X, y);
    const [rows, labels] = [X.slice(-400), y.slice(-400)];
    const positives = labels.filter(Boolean).length;
    const residuals = rows.map(
      (x, i) => model.predictProba(x)[1] - (labels[i] ? (positives + 1) / (positives + 2) : 1 / (402 - positives)),
    );
    expectClose(
      residuals.reduce((sum, r) => sum + r / 400, 0),
      0,
      1e-3,
    );
    expectClose(
      residuals.reduce((sum, r, i) => sum + (r * model.model.score(rows[i])) / 400, 0),
      0,
      1e-3,
    );
  });

  test("it copies its scorer, follows its positive class, and takes records through a pipeline", () => {
    const inner = pipeline(new RecordEncoder(), new LogisticRegression({ positive: "a" }));
    const model = new Calibrated(inner);
    for (let i = 0; i < 100; i++) model.learn({ kind: `k${i % 2}` }, i % 2 ? "a" : "b");
    expect(inner.rows).toBe(0);
    expect(load(model.save()).score({ kind: "k1" })).toBeGreaterThan(2);
  });

  test("it refuses a scorer that cannot learn and has not, and a label that the scorer never had", () => {
    expect(() => new Calibrated({ model: new PrimalDualAucRanker() })).toThrow(/trained on both classes/);
    const model = new Calibrated({ model: batchScorer() });
    expectRefused(model, () => model.learn([0, 0], 2), /too many/);
  });
});

describe.each([[[0, 1]], [["b", "a"]]])("TunedThreshold with labels %j", (names) => {
  const [X, y] = stream(700, 1, names);
  const [rows, truth] = [X.slice(-300), y.slice(-300).map((label) => label === names[1])];
  const fit = (options) =>
    new TunedThreshold({ model: batchScorer(names), window: 300, positive: names[1], ...options }).fit(X, y);
  const count = (alerts, alert, actual) => alerts.filter((each, i) => each === alert && truth[i] === actual).length;

  test.each([
    ["f1", (a) => count(a, true, true) / (2 * count(a, true, true) + count(a, true, false) + count(a, false, true))],
    ["gMean", (a) => count(a, true, true) * count(a, false, false)],
  ])("no threshold has a better %s on the window", (objective, merit) => {
    const model = fit({ objective });
    const scores = rows.map((x) => model.score(x));
    const best = Math.max(...scores.map((threshold) => merit(scores.map((score) => score >= threshold))));
    expect(merit(rows.map((x) => model.predict(x) === names[1]))).toBe(best);
  });

  test("it raises the share of alerts that was asked for", () => {
    const model = fit({ objective: "alertRate", alertRate: 0.05 });
    expect(model.predictMany(rows).filter((label) => label === names[1]).length).toBe(15);
  });
});
