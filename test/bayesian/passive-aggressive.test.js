import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { lossOf } from "../../src/linear/losses.js";
import { call, copyOut, scratch } from "../../src/wasm/memory.js";
import { bayesian } from "../../src/wasm/modules.js";
import { ridge } from "../support/algebra.js";
import { generator, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { covarianceOf, integral, normalDensity, weightsOf } from "../support/gaussian.js";

const { BayesianPassiveAggressiveRegressor: Regressor, evaluate } = freshet;
const intercept = false;
const stream = ({ X, y }) => X.map((x, i) => [x, y[i]]);

/** The mean and variance of the prediction at x = [scale] after one row, whose prior variance is scale squared. */
function posterior(model, scale, target) {
  model.learn([scale], target);
  return [scale * weightsOf(model)[0], scale * scale * covarianceOf(model)[0][0]];
}

describe("the regressor", () => {
  const infer = (...given) =>
    call(() => {
      const out = scratch(4);
      bayesian.inferInsensitive(out, ...given);
      return copyOut(out, 4);
    });

  /** The row's variational bound at (C, epsilon), with the posterior that `step` and `gain` give. */
  function bound(C, epsilon, r, v, [step, gain]) {
    const [e, q] = [r - v * step, v / (1 + gain * v)];
    const divergence = (Math.log(v / q) + q / v - 1 + v * step * step) / 2;
    const roots = Math.sqrt((e - epsilon) ** 2 + q) + Math.sqrt((e + epsilon) ** 2 + q);
    return Math.log(C / (2 * (1 + C * epsilon))) + C * epsilon - (C / 2) * roots - divergence;
  }

  test("a worked example", () => {
    const result = infer(2, 0.3, 1.5, 0.5);
    expectClose(
      [1.5 - 0.5 * result[0], 1 / result[1], bound(2, 0.3, 1.5, 0.5, result)],
      [0.716115, 0.403085, -2.36109],
      1e-6,
    );
    expectClose(Math.exp(bayesian.insensitiveLogDensity(2, 0.3, 1.5, 0.5)), 0.121173, 1e-6);
  });

  test("the bound lies below the density, and the tuning follows its slopes", () => {
    const random = generator(3);
    for (let i = 0; i < 200; i++) {
      const [C, epsilon, r, v] = [0.1 + 5 * random(), random(), 3 * random.normal(), 0.01 + 2 * random()];
      const result = infer(C, epsilon, r, v);
      const at = (dC, dEpsilon) => bound(C + dC, epsilon + dEpsilon, r, v, result);
      expect(at(0, 0)).toBeLessThan(bayesian.insensitiveLogDensity(C, epsilon, r, v));
      expectClose(result.slice(2), [(at(1e-6, 0) - at(-1e-6, 0)) / 2e-6, (at(0, 1e-6) - at(0, -1e-6)) / 2e-6], 1e-6);
    }
  });

  test.each([
    [2, 0.3],
    [0.5, 0],
    [60, 0.1],
  ])("with C = %d and epsilon = %d the density has mass 1 and the stated variance", (C, epsilon) => {
    const { X, y } = problem("regression", 5);
    const model = new Regressor({ C, epsilon, processNoise: 0.01 }).fit(X, y);
    const { mean, variance } = model.predictDistribution(X[0]);
    const moment = (power) => integral((r) => r ** power * Math.exp(model.logDensity(X[0], mean + r)), -60, 60, 4000);
    expectClose([moment(0), moment(2)], [1, variance], 1e-6);
  });

  test.each([
    [1, 2000, 1],
    [100, 45, 1],
    [40, 45, 1],
    [1e4, 50, 1],
  ])("the log density holds far out, at C = %d and a residual of %d", (C, r, v) => {
    // The convolution, with the largest exponent taken out.
    const exponent = (noise) => -C * Math.max(Math.abs(noise) - 0.1, 0) - (r - noise) ** 2 / (2 * v);
    const mode = Math.max(r - C * v, 0.1);
    const reach = C > 1000 ? 1 : 12;
    const mass = integral((noise) => Math.exp(exponent(noise) - exponent(mode)), mode - reach, mode + reach, 400_000);
    const expected = exponent(mode) + Math.log((mass * C) / (2 * (1 + 0.1 * C)) / Math.sqrt(2 * Math.PI * v));
    expectClose(bayesian.insensitiveLogDensity(C, 0.1, r, v), expected, 1e-7);
  });

  test("outliers that ruin least squares barely move it", () => {
    const { X, y } = problem("regression", 1000);
    const dirty = y.map((value, i) => (i % 20 === 19 ? value + 200 : value));
    expectClose(weightsOf(new Regressor().fit(X, dirty)), [2, -1, 0, 0], 0.1);
    expect(Math.abs(new freshet.RecursiveLeastSquares().fit(X, dirty).predict([0, 0, 0, 0]))).toBeGreaterThan(5);
  });

  test("self-tuning finds the scale of Laplace noise", () => {
    const random = generator(2);
    const { X, y } = problem("regression", 5000, { noise: 0 });
    const noisy = y.map((value) => value + 0.25 * Math.log(random() / random()));
    const { C, epsilon } = new Regressor({ selfTuning: true }).fit(X, noisy).noise;
    expectClose(C, 4, 0.15);
    expect(epsilon).toBeLessThan(0.1);
  });

  test("only with process noise does it follow a change", () => {
    const { X, y } = problem("regression", 2000);
    const flipped = y.map((value, i) => (i < 1500 ? value : -value));
    expectClose(weightsOf(new Regressor({ processNoise: 0.001 }).fit(X, flipped))[0], -2, 0.1);
    expect(weightsOf(new Regressor().fit(X, flipped))[0]).toBeGreaterThan(0);
  });
});

describe("intervals", () => {
  const data = problem("regression", 3000, { noise: 0.5 });
  const scaled = { X: data.X, y: data.y.map((value) => 300 * value + 1e4) };
  const wrapped = (name, options) =>
    freshet.pipeline(new freshet.StandardScaler(), new freshet.TargetScaler({ model: freshet.create(name, options) }));

  test.each([
    ["BayesianPassiveAggressiveRegressor", { selfTuning: true }],
    ["BayesianGeneralizedPassiveAggressiveRegressor", {}],
    ["BayesianMultiViewSubspaceRegressor", { components: 4, chunkSize: 50, iterations: 5 }],
  ])("those of %s cover about 95% of targets, as evaluate reports", async (name, options) => {
    const model = wrapped(name, options);
    const { metrics } = await evaluate(model, stream(scaled));
    const inside = scaled.X.filter((x, i) => {
      const { lower, upper } = model.predictInterval(x);
      return lower <= scaled.y[i] && scaled.y[i] <= upper;
    });
    expectClose([metrics.coverage, inside.length / 3000], [0.95, 0.95], 0.035);
    expect(Number.isFinite(metrics.logLikelihood)).toBe(true);
  });

  test("an interval is the Gaussian's, and a bad confidence is refused", () => {
    const model = new Regressor().fit(data.X, data.y);
    const { mean, variance } = model.predictDistribution(data.X[0]);
    const reach = 0.6744897501960817 * Math.sqrt(variance);
    expectClose(Object.values(model.predictInterval(data.X[0], 0.5)), [mean - reach, mean + reach]);
    for (const bad of [0, 1, 95, "0.9", Number.NaN])
      expectRefused(model, () => model.predictInterval(data.X[0], bad), /confidence/);
    expect(wrapped("PassiveAggressiveRegressor").predictInterval).toBeUndefined();
  });
});

test.each([
  [1, 1],
  [0.2, 3],
  [30, 0.5],
])("the hinge classifier reaches the fixed point of its mixture, at C = %d and x = %d", (C, x) => {
  const [h, q] = posterior(new freshet.BayesianPassiveAggressiveClassifier({ C, intercept }), x, 1);
  const root = Math.sqrt((1 - h) ** 2 + q);
  expectClose([1 / q, h / q], [1 / (x * x) + C / (2 * root), (C * (1 + root)) / (2 * root)], 1e-7);
});

describe("any convex loss", () => {
  const {
    BayesianGeneralizedPassiveAggressiveClassifier: AnyClassifier,
    BayesianGeneralizedPassiveAggressiveRegressor: AnyRegressor,
  } = freshet;

  test("the squared loss gives ridge regression", () => {
    const { X, y } = problem("regression", 100);
    expectClose(weightsOf(new AnyRegressor({ loss: "squared", C: 2, intercept }).fit(X, y)), ridge(X, y, 0.5), 1e-7);
  });

  const settings = [
    [1, 1],
    [0.3, 4],
    [20, 1],
    [1000, 2],
  ];
  test.each(["logistic", "hinge", "squaredHinge", "absolute", "huber", "quantile"])(
    "with the %s loss no nearby Gaussian has a better bound",
    (loss) => {
      const Type = /logistic|inge/.test(loss) ? AnyClassifier : AnyRegressor;
      const { value } = lossOf({ loss, quantile: 0.8 });
      for (const [C, x] of settings) {
        const [h, q] = posterior(new Type({ loss, C, intercept, ...(loss === "quantile" && { quantile: 0.8 }) }), x, 1);
        const s = Math.sqrt(q);
        const cost = (mean, variance) =>
          C * integral((f) => value(f, 1) * normalDensity(f, mean, variance), h - 9 * s, h + 9 * s, 4000) +
          ((mean * mean + variance) / (x * x) - Math.log(variance)) / 2;
        for (const other of [
          [h + 0.1 * s, q],
          [h - 0.1 * s, q],
          [h, 1.15 * q],
          [h, q / 1.15],
        ])
          expect(cost(h, q), `C ${C}, x ${x}`).toBeLessThan(cost(...other));
      }
    },
  );

  test("its logistic probabilities are as good as the true ones", async () => {
    const random = generator(4);
    const { X, y } = problem("regression", 4000, { noise: 0 });
    const truth = y.map((margin) => 1 / (1 + Math.exp(-margin)));
    const labels = truth.map((p) => random() < p);
    const best = -truth.reduce((sum, p, i) => sum + Math.log(labels[i] ? p : 1 - p), 0) / 4000;
    expect((await evaluate(new AnyClassifier(), stream({ X, y: labels }))).metrics.logLoss).toBeLessThan(best + 0.01);
  });
});
