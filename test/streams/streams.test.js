import { describe, expect, test } from "vitest";
import * as freshet from "../../src/streams/index.js";
import { expectClose } from "../support/expectations.js";

const { checkerboardStream, friedmanStream, hyperplaneStream, quadraticStream, seaStream, waveformStream } = freshet;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const agreement = (examples, rule) => mean(examples.map(([x, y]) => Number(Number(rule(x)) === y)));

describe.each(Object.keys(freshet))("%s", (name) => {
  const make = freshet[name];

  test("it repeats for a seed, differs for another, and may be endless", () => {
    const stream = make({ rows: 30, seed: 4 });
    expect([...stream]).toHaveLength(30);
    expect([...stream]).toEqual([...stream]);
    expect([...stream]).not.toEqual([...make({ rows: 30, seed: 5 })]);
    const [first] = make({ rows: Number.POSITIVE_INFINITY, seed: 4 });
    expect(first).toEqual([...stream][0]);
  });

  test("bad options are refused at once", () => {
    expect(() => make({ rows: 1.5 })).toThrow(/"rows"/);
    expect(() => make({ length: 5 })).toThrow(/"length" is unknown/);
  });

  if (name !== "friedmanStream")
    test("it has the class share that was asked for", () => {
      const share = mean([...make({ rows: 5000, positiveShare: 0.05 })].map(([, y]) => Number(y === 1)));
      expect(Math.abs(share - 0.05)).toBeLessThan(0.01);
    });
});

test("SEA follows its four thresholds, and noise flips its share of the labels", () => {
  const examples = [...seaStream({ rows: 4000, driftAt: [1000, 2000, 3000] })];
  for (const [i, limit] of [8, 9, 7, 9.5].entries())
    expect(agreement(examples.slice(1000 * i, 1000 * (i + 1)), (x) => x[0] + x[1] <= limit)).toBe(1);
  expect(agreement([...seaStream({ noise: 0.1 })], (x) => x[0] + x[1] <= 8)).toBeCloseTo(0.9, 1.7);
});

test("a gradual change mixes two concepts in a rising proportion", () => {
  const examples = [...checkerboardStream({ rows: 6000, tiles: 2, driftAt: [1000], driftWidth: 4000 })];
  const old = (start) => agreement(examples.slice(start, start + 1000), ([a, b]) => a < 0.5 !== b < 0.5);
  expectClose([0, 1000, 2000, 3000, 4000, 5000].map(old), [1, 0.875, 0.625, 0.375, 0.125, 0], 0.04);
});

test("a hyperplane that has turned by an angle disagrees with the first on that share of a half turn", () => {
  const labels = (options) => [...hyperplaneStream({ rows: 4000, ...options })].map(([, y]) => y);
  const still = labels({});
  const changed = (options) => mean(labels(options).map((y, i) => Number(y !== still[i])));
  expectClose([changed({ driftAt: [0] }), changed({ driftAt: [0, 0] })], [0.5, 1], 0.03);
  expectClose(changed({ rotation: Math.PI / 2 / 4000 }), 0.25, 0.03);
});

test("the waveform classes have the means of their waves", () => {
  const examples = [...waveformStream({ rows: 6000, noiseColumns: 1 })];
  const means = (label) => [6, 10, 14, 21].map((j) => mean(examples.filter(([, y]) => y === label).map(([x]) => x[j])));
  expectClose(
    [0, 1, 2].map(means),
    [
      [3, 2, 3, 0],
      [4, 4, 1, 0],
      [1, 4, 4, 0],
    ],
    0.08,
  );
});

test("Friedman's target follows its formula, on other columns after a drift", () => {
  const formula = ([a, b, c, d, e]) => 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e;
  for (const [i, [x, y]] of [...friedmanStream({ rows: 20, noise: 0, driftAt: [10] })].entries())
    expectClose(y, formula(i < 10 ? x : x.slice(3)));
});

test("the quadratic stream moves two means a chunk, and only if asked", () => {
  const shifts = (drift) => {
    const examples = [...quadraticStream({ rows: 2000, drift, driftStep: 5 })];
    const column = (start, j) => mean(examples.slice(start, start + 1000).map(([x]) => x[j]));
    return examples[0][0].filter((_, j) => Math.abs(column(1000, j) - column(0, j)) > 4).length;
  };
  expect(["both", "inputs", "boundary", "none"].map(shifts)).toEqual([2, 2, 0, 0]);
});
