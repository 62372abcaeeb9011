import { describe, expect, test } from "vitest";
import {
  AdaptiveKalmanRegressor,
  SelfTuningVariationalRegressor as SelfTuning,
  VariationalPassiveAggressiveRegressor as Variational,
} from "../../src/index.js";
import { call, copyOut, scratch } from "../../src/wasm/memory.js";
import { bayesian } from "../../src/wasm/modules.js";
import { apply, identity, multiply, transpose } from "../support/algebra.js";
import { dot, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { covarianceOf, integral, kalman, weightsOf } from "../support/gaussian.js";

const intercept = false;
const { X, y } = problem("regression", 150, { width: 3, noise: 0.5 });
const drifted = ({ w, S }, amount) => ({ w, S: S.map((row, i) => row.with(i, row[i] + amount)) });

test.each([1e-6, 0.1, 1, 1.999, 2.001, 5, 40, 2000])("K0 / K1 at %d equals the ratio of their integrals", (z) => {
  const K = (order) => integral((t) => Math.exp(-z * (Math.cosh(t) - 1)) * Math.cosh(order * t), 0, 25);
  expectClose(bayesian.besselRatio(z) / (K(0) / K(1)), 1, 1e-11);
});

describe("the moments of a cut normal", () => {
  const moments = (...given) =>
    call(() => {
      const out = scratch(2);
      bayesian.truncatedMoments(out, ...given);
      return copyOut(out, 2);
    });

  test.each([
    [0.5, 0.5, 1.25],
    [-3, 0.5, 1.25],
    [16.2, 0.5, 1.25],
    [16.3, 0.5, 1.25],
    [50, 0.5, 1.25],
    [2, 1, 0.02],
    [25, 1, 0.03],
    [0.1, 0.05, 1],
  ])("equal their integrals at centre %d, deviation %d and limit %d", (centre, deviation, limit) => {
    const nearest = Math.min(Math.max(centre, -limit), limit);
    const density = (x) => Math.exp(((nearest - centre) ** 2 - (x - centre) ** 2) / (2 * deviation ** 2));
    const expected = (f) =>
      integral((x) => f(x) * density(x), -limit, limit, 200_000) / integral(density, -limit, limit, 200_000);
    const mean = expected((x) => x);
    const [ourMean, ourVariance] = moments(centre, deviation, limit);
    expectClose(ourMean, mean, 1e-7);
    expectClose(ourVariance / expected((x) => (x - mean) ** 2), 1, 2e-5);
  });

  test("stay within the interval at the extremes", () => {
    expectClose(moments(-1e30, 1e-6, 1), [-1, 0]);
    expectClose(moments(3, 1, 0), [0, 0]);
  });
});

test("a worked example", () => {
  const { mean, variance } = new Variational({ intercept }).fit([[1, 0.5]], [2]).predictDistribution([1, -1]);
  expectClose([mean, variance], [0.408578, 2.162283], 1e-6);
});

test("the intercept is a constant column", () => {
  const padded = new SelfTuning({ intercept }).fit(
    X.map((x) => [1, ...x]),
    y,
  );
  expectClose(
    Object.values(new SelfTuning().fit(X, y).predictDistribution(X[0])),
    Object.values(padded.predictDistribution([1, ...X[0]])),
    1e-7,
  );
});

test("given what it infers, it is a Kalman filter, and its tuning follows the printed matrix products", () => {
  const model = new SelfTuning({ intercept, learningRate: 0.01 });
  let belief = { w: [0, 0, 0], S: identity(3, 0) };
  let psi = [0, 0, 0];
  let G = identity(3);
  for (const [i, x] of X.entries()) {
    const before = model.belief;
    const residual = y[i] - dot(belief.w, x);
    model.learn(x, y[i]);
    const { driftPrecision, noisePrecision, offset, offsetVariance, epsilon, driftShape, driftRate } = model.belief;
    const increment = 0.01 * before.noisePrecision * dot(x, psi) * (residual - before.offset);
    expectClose(
      [epsilon - before.epsilon, driftShape - before.driftShape, driftRate - before.driftRate],
      [increment, increment, increment],
    );
    expect(Math.abs(offset)).toBeLessThanOrEqual(epsilon);
    expect(offsetVariance).toBeLessThanOrEqual(epsilon ** 2);

    const prior = drifted(belief, 1 / driftPrecision);
    const gain = kalman({ ...prior, w: [0, 0, 0] }, x, 1, 1 / noisePrecision).w;
    const K = identity(3).map((row, j) => row.map((value, k) => value - gain[j] * x[k]));
    belief = kalman(prior, x, residual - offset, 1 / noisePrecision);
    G = multiply(multiply(K, G), transpose(K));
    psi = apply(K, psi).map((value, j) => value + noisePrecision * dot(G[j], x) * (residual - offset));
  }
  expectClose(weightsOf(model), belief.w);
  expectClose(covarianceOf(model), belief.S);
  expect(Math.abs(model.belief.epsilon - 1.25)).toBeGreaterThan(0.01);
});

test("without a learning rate it does not tune; negated targets negate the mean and keep the variance", () => {
  const { mean, variance } = new Variational().fit(X, y).predictDistribution(X[0]);
  expect(
    new SelfTuning({ learningRate: 0 })
      .fit(
        X,
        y.map((value) => -value),
      )
      .predictDistribution(X[0]),
  ).toEqual({ mean: -mean, variance });
});

test("the offset can be left out of the prediction", () => {
  const model = new Variational().fit(X, y);
  expectClose(
    model.predict(X[0]) - new Variational({ carryOffset: false }).fit(X, y).predict(X[0]),
    model.belief.offset,
  );
});

test("time without targets widens the prediction and moves nothing", () => {
  const model = new Variational().fit(X, y);
  const { mean, variance } = model.predictDistribution([1, 2, 2]);
  model.advance(5);
  expectClose(Object.values(model.predictDistribution([1, 2, 2])), [mean, variance + 5 * 10 * model.processNoise]);
  expectRefused(model, () => model.advance(-1), /steps/);
});

test("the adaptive Kalman filter takes its next drift from the error that it had not expected", () => {
  let belief = { w: [0, 0, 0], S: identity(3) };
  let Q = 0;
  for (const [i, x] of X.entries()) {
    const error = y[i] - dot(belief.w, x);
    const next = Math.max(0, (error ** 2 - dot(x, apply(belief.S, x)) - 0.3) / dot(x, x));
    belief = kalman(drifted(belief, Q), x, error, 0.3);
    Q = next;
  }
  const { mean, variance } = new AdaptiveKalmanRegressor({ intercept }).fit(X, y).predictDistribution(X[0]);
  expectClose([mean, variance], [dot(belief.w, X[0]), dot(X[0], apply(drifted(belief, Q).S, X[0])) + 0.3]);
});
