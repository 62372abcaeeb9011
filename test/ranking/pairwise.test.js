import { describe, expect, test } from "vitest";
import {
  FourierAucRanker,
  FourierFeatures,
  MiniBatchAucRanker,
  NystromAucRanker,
  NystromFeatures,
  pipeline,
  ReservoirAucRanker,
} from "../../src/index.js";
import { call } from "../../src/wasm/memory.js";
import { dot, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const reservoirOf = (model, side) => {
  const table = model.state.head.state.reservoirs[side];
  return call(() => Array.from({ length: table.rows }, (_, i) => [...table.rowToArray(i)]));
};

test("MiniBatchAucRanker follows the worked example, in which a margin of exactly 1 is inactive", () => {
  const model = new MiniBatchAucRanker({ learningRate: 1 });
  const steps = [
    [[1, 0], 1, [0, 0]],
    [[0, 1], -1, [0.5, -0.5]],
    [[1, 1], 1, [1, -0.5]],
    [[0, 0], -1, [1.25, -0.25]],
  ];
  for (const [x, y, weights] of steps) {
    model.learn(x, y);
    expect([...model.weights]).toEqual(weights);
  }
});

describe.each([1, 3, 4, 16, 23, 38])("at width %i, against its own reservoir,", (width) => {
  const { X, y } = problem("binary", 60, { width, noise: 1 });
  const moved = (w, step, z) => w.map((value, j) => value + step * z[j]);
  const together = (w, pairs, step) => pairs.filter((z) => dot(w, z) < 1).reduce((sum, z) => moved(sum, step, z), w);
  const half = (seen) => (0.2 * Math.max(1, seen / 7)) / 2;

  test.each([
    [
      "the mini-batch step",
      new MiniBatchAucRanker({ budget: 7 }),
      (w, pairs) => together(w, pairs, 4 / (2 * pairs.length)),
    ],
    [
      "OAMgra",
      new ReservoirAucRanker({ budget: 7, C: 0.2, step: "gradient" }),
      (w, pairs, seen) => together(w, pairs, half(seen)),
    ],
    [
      "OAMseq",
      new ReservoirAucRanker({ budget: 7, C: 0.2 }),
      (w, pairs, seen) =>
        pairs.reduce((v, z) => moved(v, Math.min(half(seen), Math.max(0, 1 - dot(v, z)) / dot(z, z)), z), w),
    ],
  ])("%s equals the sum over explicit pairs", (_, model, step) => {
    let w = X[0].map(() => 0);
    for (const [i, x] of X.entries()) {
      const seen = y.slice(0, i).filter((label) => label !== y[i]).length;
      const opposite = reservoirOf(model, y[i] > 0 ? 0 : 1);
      expect(opposite.length).toBe(Math.min(seen, 7));
      w = step(
        w,
        opposite.map((other) => x.map((value, j) => y[i] * (value - other[j]))),
        seen,
      );
      model.learn(x, y[i]);
      expectClose(model.weights, w, 1e-11);
    }
  });
});

test("each row of a class is equally likely to be in its reservoir, however rare the class", () => {
  const X = Array.from({ length: 80 }, (_, i) => [i]);
  const y = X.map(([i]) => i % 4 === 0);
  const held = X.map(() => 0);
  const runs = 1500;
  for (let seed = 0; seed < runs; seed++) {
    const model = new MiniBatchAucRanker({ budget: 5, seed });
    model.learnMany(X, y);
    for (const side of [0, 1]) for (const [i] of reservoirOf(model, side)) held[i]++;
  }
  const deviations = held.map((count, i) => {
    const chance = 5 / (y[i] ? 20 : 60);
    return (count - runs * chance) / Math.sqrt(runs * chance * (1 - chance));
  });
  expect(Math.max(...deviations.map(Math.abs))).toBeLessThan(4);
  // The 99.9th percentile of chi-squared with 80 degrees of freedom.
  expect(dot(deviations, deviations)).toBeLessThan(124.8);
});

const { X, y } = problem("binary", 150, { noise: 0.5 });
const scores = (model) => X.slice(0, 20).map((x) => model.score(x));

test("shifting all rows changes no weight, and flipping the labels negates them", () => {
  const fit = (rows, labels) => new MiniBatchAucRanker({ budget: 10 }).fit(rows, labels).weights;
  expectClose(
    fit(
      X.map((x) => x.map((value) => value + 5)),
      y,
    ),
    fit(X, y),
    1e-11,
  );
  expectClose(
    fit(
      X,
      y.map((label) => -label),
    ),
    fit(X, y).map((weight) => -weight),
    0,
  );
});

test("FourierAucRanker is the frame on paired Fourier features", () => {
  const map = { components: 50, gamma: 0.7, seed: 3 };
  const twin = pipeline(
    new FourierFeatures({ ...map, paired: true }),
    new MiniBatchAucRanker({ budget: 10, seed: 3 }),
  ).fit(X, y);
  expect(scores(new FourierAucRanker({ ...map, budget: 10 }).fit(X, y))).toEqual(scores(twin));
});

test.each([12, 20, 150])(
  "NystromAucRanker at full rank, after %i rows, is the frame run on its features from the start",
  (rows) => {
    const map = new NystromFeatures({ components: 20, gamma: 2, landmarks: "first" }).fit(X.slice(0, 20)).freeze();
    const stream = [X.slice(0, rows), y.slice(0, rows)];
    const twin = pipeline(map, new MiniBatchAucRanker({ budget: 4 })).fit(...stream);
    const model = new NystromAucRanker({ warmup: 20, components: 20, gamma: 2, budget: 4 }).fit(...stream);
    expectClose(scores(model), scores(twin));
    expectClose(model.decisionThreshold, twin.learner.decisionThreshold);
  },
);
