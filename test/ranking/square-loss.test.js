import { describe, expect, test } from "vitest";
import {
  CovarianceAucRanker,
  ExactSquareLossAucRanker,
  PrimalDualAucRanker,
  ProximalAucRanker,
  SaddlePointAucRanker,
  sparse,
} from "../../src/index.js";
import { ridge } from "../support/algebra.js";
import { dot, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const data = problem("binary", 120, { width: 5, noise: 0.6 });
const X = data.X.map((x) => x.map((value) => value / Math.hypot(...x) / 1.2));
const { y } = data;
const zero = () => X[0].map(() => 0);
const plus = (a, factor, b) => a.map((value, j) => value + factor * b[j]);
const times = (factor, a) => a.map((value) => factor * value);
const ofClass = (label, end = X.length) => X.slice(0, end).filter((_, i) => y[i] === label);
const meanOf = (rows) => rows.reduce((sum, x) => plus(sum, 1 / rows.length, x), zero());

/** Ridge regression of 1 on the difference of every pair. */
function pairSolution(penalty) {
  const pairs = ofClass(1).flatMap((a) => ofClass(-1).map((b) => plus(a, -1, b)));
  return ridge(
    pairs,
    pairs.map(() => 1),
    penalty * pairs.length,
  );
}

describe("ExactSquareLossAucRanker", () => {
  test("minimises the loss over explicit pairs, and follows new rows", () => {
    const model = new ExactSquareLossAucRanker({ regularization: 0.1 }).fit(X.slice(0, 50), y.slice(0, 50));
    model.score(X[0]);
    model.learnMany(X.slice(50), y.slice(50));
    expectClose(model.weights, pairSolution(0.1), 1e-10);
  });

  test("shards merge into the model of all rows, whichever label each saw first", () => {
    const shard = (keep) =>
      new ExactSquareLossAucRanker().fit(X.filter(keep), y.map((label) => (label > 0 ? "yes" : "no")).filter(keep));
    const merged = shard((_, i) => y[i] > 0 && i < 60)
      .merge(shard((_, i) => y[i] < 0 && i < 60))
      .merge(shard((_, i) => i >= 60));
    expectClose(merged.weights, pairSolution(1e-4), 1e-9);
    expect(merged.rows).toBe(120);
    expectRefused(merged, () => merged.merge(new ExactSquareLossAucRanker().fit([[1]], ["yes"])), /width/);
    expectRefused(merged, () => merged.merge(new ExactSquareLossAucRanker().fit([X[0]], ["maybe"])), /too many/);
  });
});

test.each([0.1, 0.01, 1])(
  "PrimalDualAucRanker with a batch share of %f reaches that minimiser, wherever the rows lie",
  (batchShare) => {
    const options = { regularization: 0.1, batchShare, iterations: 20_000, tolerance: 1e-13 };
    const shifted = X.map((x) =>
      sparse(
        [...x.keys()],
        x.map((value) => value + 3),
      ),
    );
    for (const rows of [X, shifted])
      expectClose(new PrimalDualAucRanker(options).fit(rows, y).weights, pairSolution(0.1), 1e-8);
  },
);

test.each([1e3, 0.05])(
  "SaddlePointAucRanker with radius %f equals the rules of regSOLAM, written densely",
  (radius) => {
    const lambda = 0.01;
    let [w, average, a, b, alpha, total] = [zero(), zero(), 0, 0, 0, 0];
    const clip = (value, bound) => Math.min(Math.max(value, -bound / 1.2), bound / 1.2);
    for (const [i, x] of X.entries()) {
      const [p, g, s] = [ofClass(1, i + 1).length / (i + 1), 1 / Math.sqrt(i + 1), dot(w, x)];
      total += g;
      average = plus(average, g / total, plus(w, -1, average));
      const c = y[i] > 0 ? 2 * (1 - p) * (s - a - 1 - alpha) : 2 * p * (s - b + 1 + alpha);
      if (y[i] > 0) a = clip(a + 2 * g * (1 - p) * (s - a), radius);
      else b = clip(b + 2 * g * p * (s - b), radius);
      alpha = clip(alpha + g * ((y[i] > 0 ? -2 * (1 - p) : 2 * p) * s - 2 * p * (1 - p) * alpha), 2 * radius);
      w = plus(times(1 - g * lambda, w), -g * c, x);
      w = times(Math.min(1, radius / Math.hypot(...w)), w);
    }
    const model = new SaddlePointAucRanker({ regularization: lambda, radius }).fit(X, y);
    expectClose(model.weights, average, 1e-11);
    expectClose(
      model.decisionThreshold,
      (dot(average, meanOf(ofClass(1))) + dot(average, meanOf(ofClass(-1)))) / 2,
      1e-11,
    );
  },
);

describe("ProximalAucRanker", () => {
  test.each([
    [0.01, 0, false],
    [2, 0, false],
    [0.01, 0.02, false],
    [0.01, 0.02, true],
  ])(
    "with regularization %f, l1Regularization %f and fixed statistics %s equals the rules of SPAM, written densely",
    (regularization, l1Regularization, fixed) => {
      let [w, average] = [zero(), zero()];
      for (const [i, x] of X.entries()) {
        const known = fixed ? X.length : i + 1;
        const opposite = ofClass(-y[i], known);
        const step = 1 / Math.sqrt(i + 1);
        const c = ((2 * opposite.length) / known) * (dot(w, x) - dot(w, meanOf(opposite)) - y[i]);
        w = plus(w, -step * c, x).map(
          (u) => (Math.sign(u) * Math.max(Math.abs(u) - step * l1Regularization, 0)) / (1 + step * regularization),
        );
        average = plus(average, 1 / (i + 1), plus(w, -1, average));
      }
      for (const wanted of [average, w]) {
        const model = new ProximalAucRanker({ regularization, l1Regularization, average: wanted === average });
        if (fixed) model.fixStatistics(X, y);
        model.learnMany(X, y);
        expectClose(model.weights, wanted, 1e-11);
      }
    },
  );

  test("comes within 2% of the exact minimiser at the matching penalty", () => {
    const model = new ProximalAucRanker({ regularization: 0.01 }).fixStatistics(X, y);
    for (let pass = 0; pass < 400; pass++) model.learnMany(X, y);
    const p = ofClass(1).length / X.length;
    const exact = pairSolution(0.01 / (2 * p * (1 - p)));
    expect(Math.hypot(...plus(exact, -1, model.weights)) / Math.hypot(...exact)).toBeLessThan(0.02);
  });

  test("a large l1Regularization keeps every weight at 0, and fixStatistics needs a new model and both classes", () => {
    const model = new ProximalAucRanker({ l1Regularization: 2 }).fit(X, y);
    expect([...model.weights]).toEqual(zero());
    expectRefused(model, () => model.fixStatistics(X, y), /new model/);
    const fresh = new ProximalAucRanker();
    expectRefused(fresh, () => fresh.fixStatistics([X[0]], [1]), /both classes/);
  });
});

test("CovarianceAucRanker steps along the mean gradient over all earlier opposite rows", () => {
  let w = zero();
  for (const [i, x] of X.entries()) {
    const pairs = ofClass(-y[i], i).map((other) => times(y[i], plus(x, -1, other)));
    if (pairs.length > 0) w = plus(times(1 - 0.1 * 0.01, w), -0.1, meanOf(pairs.map((z) => times(dot(w, z) - 1, z))));
  }
  expectClose(new CovarianceAucRanker({ learningRate: 0.1, regularization: 0.01 }).fit(X, y).weights, w, 1e-11);
});

describe.each(
  [SaddlePointAucRanker, ProximalAucRanker, CovarianceAucRanker, ExactSquareLossAucRanker, PrimalDualAucRanker].map(
    (Ranker) => [Ranker.spec.name, Ranker],
  ),
)("%s", (_, Ranker) => {
  test("flipping the labels negates the weights, which explain the score", () => {
    const model = new Ranker().fit(X, y);
    expectClose(new Ranker().fit(X, times(-1, y)).weights, times(-1, model.weights));
    expectClose(model.explain(X[0]).value, model.score(X[0]));
  });

  test("it predicts from its threshold on long rows far from the origin", () => {
    const long = problem("binary", 3000);
    const rows = long.X.map((x) => x.map((value) => 1000 * value + 500));
    const model = new Ranker().fit(rows, long.y);
    const predictions = model.predictMany(rows);
    expect(predictions).toEqual(rows.map((x) => (model.score(x) > model.decisionThreshold ? 1 : -1)));
    expect(predictions.filter((label, i) => label === long.y[i]).length / 3000).toBeGreaterThan(0.85);
  });
});
