import { describe, expect, test } from "vitest";
import {
  FeatureGaussianProcessClassifier,
  FeatureGaussianProcessRegressor,
  LocalGaussianProcessRegressor,
  OptimizedMaclaurinFeatures,
  RandomMaclaurinFeatures,
  sketchVariance,
} from "../../src/index.js";
import { solve } from "../support/algebra.js";
import { dot, generator, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { estimate, expectMean, gaussian, mean, rows, times } from "./support.js";

/** The mean and latent variance of a Gaussian process, in its N by N form. */
function exactProcess(kernel, X, y, noises, query) {
  const K = X.map((a, i) => X.map((b, j) => kernel(a, b) + (i === j ? noises[i] : 0)));
  const k = X.map((row) => kernel(row, query));
  const weights = solve(K, k);
  return [dot(weights, y), kernel(query, query) - dot(weights, k)];
}

describe("Maclaurin features", () => {
  const X = rows(30, 4, 1, 0.5);
  const pairs = X.flatMap((a, i) => X.slice(0, i).map((b) => [a, b]));
  const polynomial = { kernel: "polynomial", degree: 3, gamma: 0.5, offset: 1, weights: "rademacher" };

  test.each(["real", "complexToReal"])("the greedy allocation of %s samples equals an exhaustive search", (output) => {
    const planes = output === "real" ? 1 : 2;
    const map = new OptimizedMaclaurinFeatures({ ...polynomial, output, components: 13 * planes, minDegree: 3 }).fit(X);
    const unit = [3, 3, 1].map(
      (term, j) =>
        term ** 2 *
        mean(
          pairs.map(([a, b]) =>
            sketchVariance(a, b, { weights: "rademacher", output, components: planes, degree: j + 1, gamma: 0.5 }),
          ),
        ),
    );
    const choices = times(100, (i) => [1 + (i % 10), 1 + Math.floor(i / 10)])
      .map(([a, b]) => [a, b, 12 - a - b])
      .filter((counts) => counts[2] > 0);
    const error = (counts) =>
      dot(
        unit,
        counts.map((count) => 1 / count),
      );
    const [best] = choices.sort((a, b) => error(a) - error(b));
    expect(map.allocation).toEqual(best);
    expectClose(map.expectedError, error(best));
  });

  test("the expected error is the measured one, and far below the random allocation's", () => {
    const measured = (make) =>
      mean(
        times(60, (seed) => {
          const Z = make({ components: 41, gamma: 0.3, seed }).transformMany(X);
          return mean(X.flatMap((a, i) => X.slice(0, i).map((b, j) => (dot(Z[i], Z[j]) - gaussian(0.3)(a, b)) ** 2)));
        }),
      );
    const optimized = (options) => new OptimizedMaclaurinFeatures(options).fit(X);
    const { expectedError, allocation } = optimized({ components: 41, gamma: 0.3 });
    expectClose(measured(optimized) / expectedError, 1, 0.25);
    expect(measured((options) => new RandomMaclaurinFeatures(options))).toBeGreaterThan(5 * expectedError);
    expect([allocation[0], allocation.reduce((a, b) => a + b)]).toEqual([4, 40]);
  });

  test.each([
    [polynomial, (s) => (0.5 * s + 1) ** 3],
    [{ ...polynomial, offset: 0, output: "complex" }, (s) => (0.5 * s) ** 3],
    [{ kernel: "exponential", gamma: 0.7 }, (s) => Math.exp(0.7 * s)],
  ])("both maps are unbiased for %o", (options, kernel) => {
    const [a, b] = [
      [0.9, -0.3, 0.5, 0.2],
      [0.6, 0.2, 0.7, 0.1],
    ];
    expectMean(
      times(120, (seed) => estimate(new RandomMaclaurinFeatures({ ...options, components: 64, seed }), a, b)),
      kernel(dot(a, b)),
    );
    const optimized = (seed) =>
      new OptimizedMaclaurinFeatures({ ...options, components: 64, minDegree: 6, seed }).fit(X.slice(0, 6));
    expectMean(
      times(120, (seed) => estimate(optimized(seed), a, b)),
      kernel(dot(a, b)),
    );
  });
});

describe("Gaussian processes on features", () => {
  const { X, y } = problem("regression", 25, { width: 6 });
  const weights = y.map((_, i) => 1 + (i % 3));
  const noises = weights.map((weight) => 0.2 / weight);
  const [query] = rows(1, 6, 9);

  test("streaming in any order equals the kernel form, and the variance never grows", () => {
    const [forward, backward] = [0, 1].map(
      () => new FeatureGaussianProcessRegressor({ noiseVariance: 0.2, signalVariance: 3, intercept: false }),
    );
    const variances = X.map((x, i) => {
      forward.learn(x, y[i], weights[i]);
      return forward.predictDistribution(query).variance;
    });
    expect(variances).toEqual(variances.toSorted((a, b) => b - a));
    backward.learnMany(X.toReversed(), y.toReversed(), weights.toReversed());
    const [center, spread] = exactProcess((a, b) => 3 * dot(a, b), X, y, noises, query);
    for (const model of [forward, backward])
      expectClose(Object.values(model.predictDistribution(query)), [center, spread + 0.2]);
  });

  test("on complex features it equals the Hermitian kernel form", () => {
    const model = new FeatureGaussianProcessRegressor({ noiseVariance: 0.2, complex: true, intercept: false }).fit(
      X,
      y,
      weights,
    );
    const imaginary = (a, b) =>
      times(3, (k) => a[2 * k + 1] * b[2 * k] - a[2 * k] * b[2 * k + 1]).reduce((p, q) => p + q);
    const re = X.map((a, i) => X.map((b, j) => dot(a, b) + (i === j ? noises[i] : 0)));
    const im = X.map((a) => X.map((b) => imaginary(a, b)));
    const K = [
      ...re.map((row, i) => [...row, ...im[i].map((value) => -value)]),
      ...re.map((row, i) => [...im[i], ...row]),
    ];
    const k = [...X.map((a) => dot(a, query)), ...X.map((a) => imaginary(a, query))];
    const solved = solve(K, k);
    expectClose(Object.values(model.predictDistribution(query)), [
      dot(y, solved),
      dot(query, query) - dot(k, solved) + 0.2,
    ]);
    expectRefused(
      model.clone(),
      () => new FeatureGaussianProcessRegressor({ complex: true }).learn([1, 2, 3], 1),
      /even/,
    );
  });

  test("the classifier averages the softmax of one process a class, even for a class that comes late", () => {
    const labels = X.map((x, i) => (i > 20 ? "late" : x[0] > 0 ? "up" : "down"));
    const model = new FeatureGaussianProcessClassifier({ intercept: false, draws: 20_000 }).fit(X, labels);
    const beliefs = model.classes.map((label) => {
      const counts = labels.map((each) => 0.01 + (each === label));
      const spreads = counts.map((count) => Math.log(1 + 1 / count));
      return exactProcess(
        dot,
        X,
        counts.map((count, i) => Math.log(count) - spreads[i] / 2),
        spreads,
        query,
      );
    });
    const random = generator(1);
    const samples = times(20_000, () =>
      beliefs.map(([center, spread]) => Math.exp(center + Math.sqrt(spread) * random.normal())),
    );
    const expected = times(3, (c) => mean(samples.map((odds) => odds[c] / odds.reduce((a, b) => a + b))));
    expectClose(
      model.classes.map((label) => model.predictProba(query)[label]),
      expected,
      0.01,
    );
  });
});

describe("LocalGaussianProcessRegressor", () => {
  const X = times(40, (i) => [i / 4]);
  const y = X.map(([x]) => Math.sin(x));
  const options = { components: 14, gamma: 0.5, noiseVariance: 0.01, signalVariance: 2, intercept: false };
  const exact = (query) =>
    exactProcess(
      (a, b) => 2 * gaussian(0.5)(a, b),
      X,
      y,
      y.map(() => 0.01),
      query,
    );
  const miss = (more) => {
    const model = new LocalGaussianProcessRegressor({ ...options, ...more }).fit(X, y);
    return Math.max(...[0.3, 2.1, 5, 8.8].map((x) => Math.abs(model.predict([x]) - exact([x])[0])));
  };

  test("recentring follows the exact process better than one centre", () => {
    const bound = Math.min(0.05, miss({ radius: Infinity }) / 2);
    expect(miss({ radius: 1 })).toBeLessThan(bound);
    expect(miss({ centers: "query" })).toBeLessThan(bound);
  });

  test("with one row it is the exact process for every seed, and far away it gives the prior", () => {
    for (const seed of [1, 2]) {
      const model = new LocalGaussianProcessRegressor({ ...options, centers: "query", components: 40, seed }).fit(
        [[0.5]],
        [1],
      );
      expectClose(model.predict([1.2]), (2 * Math.exp(-0.5 * 0.49)) / 2.01, 1e-6);
      expectClose(Object.values(model.predictDistribution([50])), [0, 2.01]);
    }
  });

  test("more rows can follow once the centres are fixed", () => {
    const plain = { ...options, radius: Infinity };
    const middle = X.map((_, i) => i >= 10 && i < 30);
    const part = (list, wanted) => list.filter((_, i) => middle[i] === wanted);
    const model = new LocalGaussianProcessRegressor(plain)
      .fit(part(X, true), part(y, true))
      .fitMore(part(X, false), part(y, false));
    expectClose(model.predict([3]), new LocalGaussianProcessRegressor(plain).fit(X, y).predict([3]), 1e-6);
    expectRefused(model, () => model.fitMore([[1], [Number.NaN]], [1, 1]), /Row 1/);
  });
});
