import { describe, expect, test } from "vitest";
import { maskedDictionary } from "../../src/features/cheap-dictionaries.js";
import { upTo } from "../../src/features/gathered-projection.js";
import * as freshet from "../../src/index.js";
import { call } from "../../src/wasm/memory.js";
import { dot } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { axis, estimate, expectMean, gaussian, mean, rows, squaredDistance, times, variance } from "./support.js";

const { create, matrix, sparse, FourierFeatures, LabelAlignedFourierFeatures, NystromFeatures } = freshet;
const [x, y] = rows(2, 6, 1, 0.4);
const estimates = (name, options, count = 60) =>
  times(count, (seed) => estimate(create(name, { ...options, seed }), x, y));

test("the unpaired Fourier map keeps the outputs that saved models rely on", () => {
  expect([...new FourierFeatures({ paired: false }).transform([0.5, -1, 2]).filter((_, i) => i % 85 === 0)]).toEqual([
    0.08788929879665375, -0.04355401545763016, 0.08739549666643143, 0.046887774020433426,
  ]);
});

test.each([
  ["FourierFeatures", {}],
  ["FourierFeatures", { paired: false }],
  ["FourierFeatures", { sampling: "halton", paired: false }],
  ["FourierFeatures", { kernel: "laplacian" }],
  ["FourierFeatures", { kernel: "laplacian", sampling: "halton", paired: true }],
  ["OrthogonalFourierFeatures", {}],
  ["MaskedFourierFeatures", { density: 1, groupSize: 4 }],
  ["BlockFourierFeatures", {}],
])("%s %o is unbiased", (name, options) => {
  const distance = options.kernel
    ? x.reduce((sum, value, i) => sum + Math.abs(value - y[i]), 0)
    : squaredDistance(x, y);
  expectMean(estimates(name, { ...options, gamma: 0.4, components: 510 }), Math.exp(-0.4 * distance));
});

test("even and orthogonal frequencies have less variance than independent ones", () => {
  const spread = (name, options) => variance(estimates(name, { gamma: 0.1, ...options }, 200));
  const plain = spread("FourierFeatures", { paired: true });
  expect(spread("FourierFeatures", { paired: true, sampling: "halton" })).toBeLessThan(plain / 2);
  expect(spread("OrthogonalFourierFeatures", { radius: "fixed" })).toBeLessThan(plain / 2);
  expect(spread("OrthogonalFourierFeatures", {})).toBeLessThan(plain / 1.5);
});

test.each([2, 6, 10, 64])("%i paired outputs are the cosines and sines of phases linear in the row", (components) => {
  const map = new FourierFeatures({ components, paired: true });
  const half = components / 2;
  const slopes = map
    .transform([0.25])
    .map((_, k, z) => Math.atan2(z[half + k], z[k]) / 0.25)
    .slice(0, half);
  const expected = [Math.cos, Math.sin].flatMap((wave) => Array.from(slopes, (w) => wave(-1.5 * w) / Math.sqrt(half)));
  expectClose(map.transform([-1.5]), expected, 1e-4);
});

describe.each([
  ["FourierFeatures", { components: 70 }],
  ["FourierFeatures", { components: 71 }],
  ["ProductSketch", { components: 14, offset: 1 }],
  ["SphericalRandomFeatures", { components: 10 }],
  ["OpticalRandomFeatures", { components: 9, threshold: 0.1 }],
])("a block through %s", (name, options) => {
  test.each([1, 5, 130])("gives the bits of a loop at %i inputs", (width) => {
    const map = create(name, options);
    const X = rows(71, width);
    const mixed = X.with(40, sparse([0, width + 3], [1, 2]));
    expect(map.transformMany(matrix(Float64Array.from(X.flat()), 71, width))).toEqual(
      X.map((row) => map.transform(row)),
    );
    expect(map.transformMany(mixed)).toEqual(mixed.map((row) => map.transform(row)));
    expectRefused(
      map,
      () =>
        map.transformMany(
          X.with(
            33,
            times(width, () => Number.NaN),
          ),
        ),
      /^Row 33: Column 0/,
    );
  });
});

test("a block can go into the caller's array, which must be long enough", () => {
  const map = new FourierFeatures({ components: 10 });
  const X = rows(40, 3);
  for (const into of [new Float64Array(399), new Float32Array(400), 1])
    expectRefused(map, () => map.transformMany(X, into), /400 values/);
  const whole = new Float64Array(404);
  expect(map.transformMany(X, whole.subarray(3))).toEqual(map.transformMany(X));
  expect([...whole]).toEqual([0, 0, 0, ...X.flatMap((row) => [...map.transform(row)]), 0]);
  expect(() => new NystromFeatures().transformMany(X)).toThrow(/not been fitted/);
});

test("a column too far out to cache still has fixed frequencies", () => {
  const far = (value) => sparse([1, 50_000_000], [0.3, value]);
  expectMean(
    times(8, (seed) => estimate(new FourierFeatures({ components: 16384, seed }), far(0.5), far(-0.5))),
    Math.exp(-1),
  );
});

test.each([1, 2, 4])("masked features in runs of %i estimate the mean of the kernels on their masks", (groupSize) => {
  const [a, b] = rows(2, 14, 3, 0.4);
  const options = { groupSize, density: 0.4, seed: 5 };
  const groups = Math.ceil(14 / groupSize);
  const terms = Math.round(0.4 * groups);
  const firsts = call(() => maskedDictionary(options, 0.3, 14, upTo(20_000)).inputs);
  const masks = times(20_000, (k) => [...firsts.subarray(k * terms, (k + 1) * terms)]);
  expect(masks.every((mask) => new Set(mask).size === terms)).toBe(true);
  const part = (row, mask) => mask.flatMap((first) => row.slice(first, first + groupSize));
  const expected = mean(masks.map((mask) => gaussian((0.3 * groups) / terms)(part(a, mask), part(b, mask))));
  const [za, zb] = create("MaskedFourierFeatures", { ...options, components: 20_000, gamma: 0.3 }).transformMany([
    a,
    b,
  ]);
  expectMean(
    Array.from(za, (value, k) => 20_000 * value * zb[k]),
    expected,
  );
});

test("a block's mean frequency widens the spectrum by the stated share", () => {
  expectMean(estimates("BlockFourierFeatures", { gamma: 0.2, centerSpread: 1, components: 2048 }), gaussian(0.4)(x, y));
});

test.each([false, true])("spherical features match a polynomial on the sphere, with orthogonal %s", (orthogonal) => {
  const map = create("SphericalRandomFeatures", { components: 100_000, degree: 20, orthogonal });
  for (const angle of [0.3, 0.8, 2]) {
    const turned = [3 * Math.cos(angle), 3 * Math.sin(angle), 0, 0, 0, 0, 0, 0];
    expectClose(estimate(map, axis(8, 0), turned), (7 / 8 + Math.cos(angle) / 8) ** 20, 0.012);
  }
});

describe("LabelAlignedFourierFeatures", () => {
  const X = rows(80, 3, 2, 0.5);
  const labels = X.map((row) => (Math.sin(3 * row[0]) > -0.3 ? 1 : -1));
  const options = { components: 40, gamma: 1, seed: 3 };
  const fitted = (more, data = X, targets = labels) =>
    new LabelAlignedFourierFeatures({ ...options, ...more }).fit(data, targets);
  const pool = new FourierFeatures({ ...options, paired: true }).transformMany(X);
  const scores = (targets) =>
    times(
      20,
      (k) =>
        20 *
        [k, 20 + k].reduce(
          (sum, j) =>
            sum +
            dot(
              targets,
              pool.map((z) => z[j]),
            ) **
              2,
          0,
        ),
    );
  const shares = (values) => values.map((value) => value / values.reduce((a, b) => a + b));

  test("its chances follow equations 12 and 15, whatever the sign of the labels or the origin", () => {
    expectClose(fitted().chances, shares(scores(labels)), 1e-5);
    expectClose(fitted({ score: "full" }).chances, shares(scores(labels).map((score) => score + 80 ** 2)), 1e-5);
    expectClose(fitted({ center: true }).chances, shares(scores(labels.map((label) => label - mean(labels)))), 1e-5);
    const numbers = X.map((row) => row[1]);
    expectClose(fitted({}, X, numbers).chances, shares(scores(numbers)), 1e-5);
    expectClose(
      fitted(
        {},
        X.map((row) => row.map((value) => value + 1)),
        labels.map((label) => -label),
      ).chances,
      fitted().chances,
      1e-4,
    );
  });

  test("it is unbiased, and merging changes no dot product", () => {
    for (const score of ["full", "leverage"])
      expectMean(
        times(150, (seed) => estimate(fitted({ seed, score }), X[0], X[1])),
        gaussian(1)(X[0], X[1]),
      );
    expect(fitted({ merge: true }).transform(X[0]).length).toBeLessThan(40);
    expectClose(estimate(fitted({ merge: true }), X[0], X[1]), estimate(fitted(), X[0], X[1]), 1e-12);
    expect(() => new LabelAlignedFourierFeatures().fit(X)).toThrow(/fit\(X, y\)/);
  });
});

describe("NystromFeatures", () => {
  const X = rows(300, 3);
  const kernel = gaussian(0.3);

  test("it is exact on its landmarks, dense or sparse, and no output is longer than 1", () => {
    const map = new NystromFeatures({ components: 21, gamma: 0.3, landmarks: "first" }).fit(X);
    for (const row of X.slice(15, 40)) expectClose(estimate(map, X[3], row), kernel(X[3], row), 1e-9);
    for (const z of map.transformMany(X)) expect(dot(z, z)).toBeLessThan(1 + 1e-9);
    expectClose(estimate(map, X[3], sparse([1, 7], [2, 1])), kernel([...X[3], 0], [0, 2, 0, 1]), 1e-9);
  });

  test("clustered landmarks beat uniform ones, and a low rank keeps the leading outputs", () => {
    const lost = (landmarks) =>
      mean(
        times(5, (seed) =>
          mean(
            new NystromFeatures({ components: 15, gamma: 0.3, landmarks, seed })
              .fit(X)
              .transformMany(X)
              .map((z) => 1 - dot(z, z)),
          ),
        ),
      );
    expect(lost("kMeans")).toBeLessThan(lost("kMedoids"));
    expect(lost("kMedoids")).toBeLessThan(lost("uniform"));
    const [few, all] = [4, 15].map((components) =>
      new NystromFeatures({ components, budget: 15 }).fit(X).transform(X[0]),
    );
    expect(few).toEqual(all.slice(0, 4));
  });

  test("in a pipeline it holds back its warm-up, fits and replays", () => {
    const labels = X.map((row) => dot(row, row) > 2.4);
    const model = freshet.pipeline(new NystromFeatures({ components: 20, warmup: 100 }), new freshet.ArowClassifier());
    model.learnMany(X, labels);
    const twin = new freshet.ArowClassifier();
    twin.learnMany(new NystromFeatures({ components: 20, warmup: 100 }).fit(X.slice(0, 100)).transformMany(X), labels);
    expect(model.learner.save()).toEqual(twin.save());
  });
});

test("gamma is 1 over the median squared distance, from a stream or a sample, whatever one row does", () => {
  const X = rows(5000, 10, 1, 3).with(
    7,
    times(10, () => 1e12),
  );
  const estimator = new freshet.GammaEstimator();
  estimator.learnMany(X);
  // The squared distance is 18 times a chi-squared of 10 degrees, whose median is 9.342.
  for (const gamma of [estimator.gamma, new FourierFeatures({ gamma: "auto" }).fit(X).gamma])
    expectClose(gamma * 18 * 9.342, 1, 0.1);
  expect(
    new FourierFeatures({ gamma: "auto", kernel: "laplacian" }).fit([
      [0, 0],
      [1, 1],
      [3, 3],
    ]).gamma,
  ).toBe(0.25);
});

test.each([
  ["NystromFeatures", { components: 20_000 }],
  ["SineBasisFeatures", { combine: "product" }],
  ["LearnedFourierFeatures", { components: 8000 }],
  ["LabelAlignedFourierFeatures", { components: 20_000, score: "leverage" }],
  ["TensorKernelRidgeRegressor", { frequencies: 200, rank: 100 }],
  ["SparseRandomFeatureRegressor", { candidates: 1 << 24, order: 8 }],
])("%s refuses a size that cannot fit, and says what it would need", (name, options) => {
  const model = create(name, options);
  const before = freshet.memoryBytes();
  expectRefused(model, () => model.fit(rows(4, 8), [1, 2, 3, 4]), /would need [\d,]+ MB/);
  expect(freshet.memoryBytes() - before).toBeLessThan(before / 4 + 1e6);
});
