import { describe, expect, test } from "vitest";
import { Adwin, Ddm, InputDriftDetector, Kswin, PageHinkley } from "../../src/index.js";
import { call, scratchOf } from "../../src/wasm/memory.js";
import { drift } from "../../src/wasm/modules.js";
import { generator } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

const alarms = (detector, values) => [...values.keys()].filter((i) => detector.update(values[i]));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function mistakes(rates, length, seed) {
  const random = generator(seed);
  return rates.flatMap((rate) => Array.from({ length }, () => random() < rate));
}

describe.each([Adwin, PageHinkley, Ddm, Kswin])("%o", (Detector) => {
  test("it is quiet on a steady error rate, and reports a rise soon", () => {
    const found = Array.from({ length: 20 }, (_, seed) => alarms(new Detector(), mistakes([0.1, 0.6], 2000, seed)));
    // Ddm compares with the luckiest rate so far, so it has some false alarms by design.
    expect(found.flat().filter((i) => i < 2000).length).toBeLessThanOrEqual(Detector === Ddm ? 4 : 0);
    for (const rows of found) expect(rows.find((i) => i >= 2000)).toBeLessThan(2200);
  });

  if (Detector !== Ddm)
    test("it tells a fall from a rise, even after an enormous value", () => {
      const detector = new Detector();
      const values = mistakes([0.7, 0.1], 2000, 2);
      if (Detector !== Adwin) values[500] = 1e300;
      const statuses = values.flatMap((value) => (detector.update(value) ? [detector.status] : []));
      expect(statuses).toEqual(["fall"]);
    });
});

test("Adwin's moments are those of its window, which starts at the change", () => {
  const random = generator(1);
  const values = Array.from({ length: 5000 }, (_, i) => random() + (i < 3500 ? 0 : 0.5));
  const detector = new Adwin();
  alarms(detector, values);
  const kept = values.slice(-detector.window);
  expect(Math.abs(detector.window - 1500)).toBeLessThan(20);
  expectClose([detector.mean, detector.variance], [mean(kept), mean(kept.map((v) => (v - mean(kept)) ** 2))], 1e-12);
});

test("Adwin fires no sooner than a search of every split by Eq. 3.1, and little later", () => {
  const values = mistakes([0.2, 0.5], 400, 3).map(Number);
  const exceeds = (n) => {
    const p = mean(values.slice(0, n));
    const confidence = Math.log((2 * Math.log(n)) / 0.002);
    return values.slice(5, n - 4).some((_, i) => {
      const reciprocal = 1 / (i + 5) + 1 / (n - i - 5);
      const bound = Math.sqrt(2 * reciprocal * p * (1 - p) * confidence) + (2 / 3) * reciprocal * confidence;
      return Math.abs(mean(values.slice(0, i + 5)) - mean(values.slice(i + 5, n))) > bound;
    });
  };
  const exact = values.findIndex((_, i) => i > 400 && exceeds(i + 1));
  const [ours] = alarms(new Adwin({ interval: 1 }), values);
  expect(ours).toBeGreaterThanOrEqual(exact);
  expect(ours).toBeLessThan(exact + 20);
});

test("Adwin drops its oldest values beyond about five million", () => {
  const detector = new Adwin({ interval: 1_000_000 });
  for (let i = 0; i < 5_500_000; i++) detector.update(i & 1);
  expect([detector.window, detector.mean, detector.drifts]).toEqual([5_500_000 - 2 ** 20, 0.5, 0]);
});

test("PageHinkley does not depend on units, and keeps to its direction", () => {
  const values = generator(1)
    .vector(3000)
    .map((z, i) => z + (i >= 1000 && i < 2000 ? 1 : 0));
  const found = alarms(new PageHinkley(), values);
  expect(found.map((i) => Math.floor(i / 200))).toEqual([5, 10]);
  expect(
    alarms(
      new PageHinkley(),
      values.map((z) => 7 + z / 1e6),
    ),
  ).toEqual(found);
  expect(alarms(new PageHinkley({ direction: "rise" }), values)).toEqual([found[0]]);
});

test("Ddm follows a hand example, and refuses what is not a rate", () => {
  // The lowest p + s is at row 10: 0.1 + 0.0949. Then p + s is 0.298, 0.375 and 0.436, against limits of 0.290 and 0.385.
  const detector = new Ddm({ minErrors: 1 });
  alarms(detector, [0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
  expectRefused(detector, () => detector.update(2), /from 0 to 1/);
  const statuses = [1, 1, 1].map((value) => [detector.update(value), detector.status][1]);
  expect(statuses).toEqual(["warning", "warning", "rise"]);
});

test("the Kolmogorov-Smirnov distance equals a naive one, ties included", () => {
  const random = generator(5);
  for (const n of [2, 7, 30]) {
    const [a, b] = [0, 1].map((shift) => random.vector(n).map((z) => Math.round(2 * z + shift)));
    const below = (sample, limit) => sample.filter((value) => value <= limit).length / n;
    const expected = Math.max(...[...a, ...b].map((limit) => Math.abs(below(a, limit) - below(b, limit))));
    expectClose(Math.abs(call(() => drift.signedKolmogorovDistance(scratchOf([...a, ...b]), n))), expected);
  }
});

test("Kswin sees a change of spread alone, and refuses sizes that could never fire", () => {
  const values = generator(1)
    .vector(2000)
    .map((z, i) => z * (i < 1000 ? 1 : 8));
  expect(alarms(new Kswin(), values).map((i) => Math.floor(i / 200))).toEqual([5]);
  expect(() => new Kswin({ window: 100 })).toThrow(/twice/);
  expect(() => new Kswin({ sampleSize: 5 })).toThrow(/too small/);
});

test.each([
  ["nothing", (x) => x, []],
  ["a mean", ([a, b, c]) => [a + 1, b, c], [2199]],
  ["a spread", ([a, b, c]) => [3 * a, b, c], [2199]],
  ["only a correlation", ([a, , c]) => [a, a, c], [2199]],
  ["a column that was constant", ([a, b]) => [a, b, 1], [2199]],
])("InputDriftDetector, in any units, when %s changes", (_, change, expected) => {
  const random = generator(1);
  const rows = Array.from({ length: 4000 }, () => [...random.vector(2), 0])
    .map((x, i) => (i < 2000 ? x : change(x)))
    .map(([a, b, c]) => [1e-3 * a, 500 + 20 * b, c]);
  rows[2500][0] = 1e300;
  expect(alarms(new InputDriftDetector(), rows)).toEqual(expected);
});
