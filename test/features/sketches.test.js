import { describe, expect, test } from "vitest";
import {
  featuresNeeded,
  HadamardProductSketch,
  InteractionFeatures,
  LogisticRegression,
  OpticalRandomFeatures,
  ProductSketch,
  pipeline,
  SketchedKernelDistance,
  sketchVariance,
  sparse,
  TensorSketch,
} from "../../src/index.js";
import { call, heap, scratchBytes } from "../../src/wasm/memory.js";
import { sketch } from "../../src/wasm/modules.js";
import { dot } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { axis, estimate, expectMean, mean, rows, times, variance } from "./support.js";

const x = [0.5, 1, 0.5, 0.5];
const y = [1, 0.5, -0.5, 1.5];

function make({ weights, ...options }) {
  if (weights === "hashed") return new TensorSketch(options);
  return new (/stacked|upsampled/.test(weights) ? HadamardProductSketch : ProductSketch)({ weights, ...options });
}

/** The estimate of x.y: a complex number, of which a complex-to-real sketch keeps the real part. */
function complexEstimate(options) {
  const [a, b] = make(options).transformMany([x, y]);
  const imaginary =
    options.output === "complex" ? times(a.length / 2, (k) => a[2 * k + 1] * b[2 * k] - a[2 * k] * b[2 * k + 1]) : [];
  return [dot(a, b), imaginary.reduce((sum, value) => sum + value, 0)];
}

const VARIANCES = {
  gaussian: [223.737671, 112.164917, 62.72699],
  rademacher: [112.164917, 73.820435, 39.164612],
  stacked: [107.735324, 69.423313, 36.032945],
  upsampled: [104.556885, 66.992752, 34.804665],
  hashed: [],
};

describe.each(Object.keys(VARIANCES))("%s weights", (weights) => {
  describe.each(["real", "complex", "complexToReal"])("%s", (output) => {
    const components = output === "real" ? 6 : 12;

    test("the measured mean and variance are the closed forms", () => {
      const options = { weights, output, components, degree: 2 };
      const draws = times(1500, (seed) => complexEstimate({ ...options, seed }));
      expectMean(
        draws.map(([re]) => re),
        2.25,
      );
      expectMean(
        draws.map(([re, im]) => (re - 2.25) ** 2 + im ** 2),
        sketchVariance(x, y, options),
      );
    });

    test("scaling a row by c scales the sketch by c^degree, and a sparse row gives the same", () => {
      const map = make({ weights, output, components, degree: 3 });
      expectClose(
        map.transform(y.map((value) => -3 * value)),
        map.transform(y).map((value) => -27 * value),
        1e-5,
      );
      expectClose(map.transform(sparse([3, 1], [2, -1])), map.transform([0, -1, 0, 2]), 1e-6);
    });
  });

  test("gamma and offset act as a scaled row with one more column", () => {
    const options = { weights, components: 4096, degree: 3, gamma: 0.3, offset: 2 };
    const draws = times(30, (seed) => estimate(make({ ...options, seed }), x, y));
    expectMean(draws, 2.45 ** 3);
    expect(Math.abs(mean(draws) - 2.45 ** 3)).toBeLessThan(4 * Math.sqrt(sketchVariance(x, y, options) / 30));
  });
});

test("the closed forms give the values found by enumerating all signs", () => {
  for (const [weights, expected] of Object.entries(VARIANCES).slice(0, 4)) {
    const variances = [
      ["real", 6],
      ["complex", 12],
      ["complexToReal", 12],
    ].map(([output, components]) => sketchVariance(x, y, { weights, output, components, degree: 3 }));
    expectClose(variances, expected, 1e-7);
  }
  expectClose(sketchVariance(x, y, { weights: "hashed", components: 8, degree: 3 }), 65.09111, 1e-7);
  const flat = times(16, () => 0.25);
  const options = { weights: "rademacher", degree: 5 };
  expectClose(sketchVariance(flat, flat, { ...options, output: "real", components: 1 }), (3 - 2 / 16) ** 5 - 1);
  expectClose(sketchVariance(flat, flat, { ...options, output: "complex", components: 2 }), (2 - 1 / 16) ** 5 - 1);
  expect(() => sketchVariance(x, [1, 2])).toThrow(/one length/);
});

test("each factor of a stacked sketch has an order of its own", () => {
  // With one order for both factors, a row on one axis would give the same sign in every output of a block.
  const signs = times(20, (seed) =>
    make({ weights: "stacked", output: "real", components: 16, seed }).transform(axis(16, 5)),
  );
  expect(signs.filter((z) => new Set(z).size === 1)).toEqual([]);
});

test("as many components as featuresNeeded asks for keep its promise", () => {
  const options = { degree: 2, output: "real" };
  const components = featuresNeeded(x, y, { ...options, epsilon: 0.1, risk: 0.05 });
  expect(components).toBe(Math.ceil(2 * (2 / 0.3 + (8.8125 ** 2 - 1.5 ** 4) / (6.5625 ** 2 * 0.01)) * Math.log(40)));
  const errors = times(20, (seed) =>
    Math.abs(estimate(new ProductSketch({ ...options, components, seed }), x, y) - 2.25),
  );
  expect(Math.max(...errors)).toBeLessThan(0.1 * (2.5 * 3.5) ** 2);
});

test("degree 1 in whole Hadamard blocks is exact, and so are signs on one input", () => {
  const [a, b] = rows(2, 50);
  for (const weights of ["stacked", "upsampled"])
    expectClose(estimate(make({ weights, degree: 1, components: 256 }), a, b), dot(a, b), 1e-5);
  expectClose(estimate(new ProductSketch({ degree: 5, components: 6 }), [1.5], [-0.5]), (-0.75) ** 5, 1e-6);
});

test.each([2, 8, 16, 32, 64, 128, 512])("the Hadamard transform of %i values equals its matrix", (size) => {
  const [values, factors] = rows(2, 2 * size);
  const parity = (bits) => (bits ? -parity(bits & (bits - 1)) : 1);
  const expected = values.map((_, i) =>
    dot(
      times(size, (j) => parity(i & j)),
      values.map((value, j) => value * factors[j]).slice(i & size, (i & size) + size),
    ),
  );
  call(() => {
    const [a, b] = [scratchBytes(8 * size), scratchBytes(8 * size)];
    heap.f32.set(values, a >> 2);
    heap.f32.set(factors, b >> 2);
    sketch.hadamard(a, a, 0, b, 2 * size, size);
    expectClose(heap.f32.subarray(a >> 2, (a >> 2) + 2 * size), expected, 2e-5);
  });
});

test.each([7, 16, 256])("TensorSketch of %i buckets convolves the count sketches of its factors", (components) => {
  // Factor k's hash does not depend on the degree, so the image of an axis gives away each column's bucket and sign.
  const [first, second] = [1, 2].map((degree) => new TensorSketch({ components, degree }));
  const spike = (z) => [z.findIndex((value) => Math.abs(value) > 0.5), Math.round(z.reduce((a, b) => a + b))];
  const hashes = times(4, (i) => [first, second].map((map) => spike(map.transform(axis(4, i)))));
  const expected = new Float64Array(components);
  for (const [i, [[bucket, sign]]] of hashes.entries())
    for (const [j, [[own, ownSign], [both, bothSign]]] of hashes.entries())
      expected[(bucket + both - own + components) % components] += sign * ownSign * bothSign * y[i] * y[j];
  expectClose(second.transform(y), expected, 1e-5);
});

test("optical features have the limit kernel and its variance", () => {
  const products = (power) => {
    const [a, b] = new OpticalRandomFeatures({ components: 200_000, power }).transformMany([x, y]);
    return Array.from(a, (value, k) => 200_000 * value * b[k]);
  };
  expectMean(products(2), 8.8125);
  expectMean(products(4), 428.765625);
  expectClose(variance(products(2)), 351.105469, 0.08);
  const binary = new OpticalRandomFeatures({ threshold: 0.6 });
  expect(binary.transform(y)).toEqual(new OpticalRandomFeatures().transform([1, 0, 0, 1]));
});

test("the kernel distance is the U-statistic of the sketched kernel", () => {
  const sides = [rows(9, 4, 1), rows(12, 4, 2, 1.5)];
  const gap = new SketchedKernelDistance({ components: 64 });
  for (const [side, X] of sides.entries()) gap.updateMany(X, side);
  const map = new HadamardProductSketch({ components: 64, degree: 3, gamma: 1 / 4, offset: 1 });
  const between = (A, B) => mean(A.flatMap((a) => B.filter((b) => b !== a).map((b) => estimate(map, a, b))));
  const [A, B] = sides;
  expectClose(gap.squaredDistance, between(A, A) + between(B, B) - 2 * between(A, B));
  gap.absorb();
  expect([gap.counts, gap.squaredDistance]).toEqual([[21, 0], 0]);
  const C = rows(5, 4, 3);
  gap.updateMany(C, 1);
  expectClose(gap.squaredDistance, between(sides.flat(), sides.flat()) + between(C, C) - 2 * between(sides.flat(), C));
});

test("interactions hold each chosen product once, and let a linear learner learn a product", () => {
  const sizes = (options) =>
    Array.from(
      new InteractionFeatures({ components: 1 << 20, ...options }).transform([2, 3, 5, 0]).values,
      Math.abs,
    ).sort((a, b) => a - b);
  expect(sizes({ inputs: false })).toEqual([4, 6, 9, 10, 15, 25]);
  expect(sizes({ inputs: false, left: [0, 1], right: [1, 2], squares: false })).toEqual([6, 10, 15]);
  expect(sizes({ left: [2], right: [0] })).toEqual([0, 2, 3, 5, 10]);
  const crowded = times(
    2000,
    (seed) => new InteractionFeatures({ components: 2, inputs: false, seed }).transform([2, 3]).values,
  );
  expectMean(
    crowded.map((values) => dot(values, values)),
    16 + 36 + 81,
  );
  const X = rows(600, 3);
  const model = pipeline(new InteractionFeatures({ left: [0], right: [2] }), new LogisticRegression());
  model.learnMany(
    X,
    X.map(([a, , c]) => a * c > 0),
  );
  expect(mean(rows(200, 3, 2).map((row) => +(model.predict(row) === row[0] * row[2] > 0)))).toBeGreaterThan(0.85);
});
