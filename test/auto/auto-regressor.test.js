import { expect, test } from "vitest";
import { Kriging } from "../../src/auto/kriging.js";
import { AutoRegressor } from "../../src/index.js";
import { Neighborhood } from "../../src/neighbors/neighborhood.js";
import { RowWindow } from "../../src/neighbors/row-window.js";
import { keep, widen } from "../../src/neighbors/windowed.js";
import { call, read, scratch, scratchOf } from "../../src/wasm/memory.js";
import { generator } from "../support/data.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Test-then-train. Returns the row, the error and the deviation for each of the second half of the rows. */
function run(count, draw) {
  const random = generator(5);
  const model = new AutoRegressor();
  const seen = Array.from({ length: count }, (_, i) => {
    const [x, y] = draw(random, i);
    const belief = model.predictDistribution(x);
    model.learn(x, y);
    return { x, miss: Math.abs(belief.mean - y), deviation: Math.sqrt(belief.variance) };
  });
  return seen.slice(count / 2);
}

const errorOf = (seen) => mean(seen.map(({ miss }) => miss));
const coverageOf = (seen) => mean(seen.map(({ miss, deviation }) => Number(miss <= 1.96 * deviation)));

test("its 95% intervals cover that share, both where the noise is small and where it is large", () => {
  const seen = run(3000, (random) => {
    const x = random.vector(3);
    return [x, Math.sin(x[1]) + (x[0] > 0 ? 1 : 0.2) * random.normal()];
  });
  expect(Math.abs(coverageOf(seen) - 0.95)).toBeLessThan(0.015);
  const [calm, noisy] = [seen.filter(({ x }) => x[0] < -0.5), seen.filter(({ x }) => x[0] > 0.5)];
  for (const part of [calm, noisy]) expect(coverageOf(part)).toBeGreaterThan(0.9);
  const width = (part) => mean(part.map(({ deviation }) => deviation));
  expect(width(noisy) / width(calm)).toBeGreaterThan(3);
});

test("the units of the target make little difference", () => {
  const errorIn = (unit, origin) =>
    errorOf(
      run(400, (random) => {
        const x = random.vector(3);
        return [x, origin + unit * (x[0] * x[1] + 0.1 * random.normal())];
      }),
    ) / unit;
  const plain = errorIn(1, 0);
  for (const [unit, origin] of [
    [1e-9, 0],
    [1e6, 1e12],
  ])
    expect(errorIn(unit, origin) / plain).toBeCloseTo(1, 1);
});

test.each([0, 3, 100])("a wild target at row %i, too small for the guard, does little harm", (at) => {
  const draw = (random, i) => {
    const x = random.vector(3);
    const y = x[0] - x[1] + 0.1 * random.normal();
    return [x, i === at ? 900 : y];
  };
  expect(errorOf(run(800, draw))).toBeLessThan(0.13);
});

test("it follows a random walk that the columns say nothing about", () => {
  let level = 1000;
  const seen = run(600, (random) => {
    level += random.normal();
    return [{ noise: random() }, level];
  });
  // The last target alone would be off by 0.8.
  expect(errorOf(seen)).toBeLessThan(0.9);
});

test("it learns a number from text", () => {
  const prices = { gold: 90, silver: 40, tin: 5, large: 20, small: 0 };
  const seen = run(600, (random) => {
    const [metal, size] = [["gold", "silver", "tin"][Math.floor(3 * random())], random() < 0.5 ? "large" : "small"];
    return [{ title: `a ${size} ring of ${metal} number ${Math.floor(500 * random())}` }, prices[metal] + prices[size]];
  });
  expect(errorOf(seen)).toBeLessThan(3);
});

test("the gradient of the kriging error agrees with finite differences", () => {
  const random = generator(2);
  const window = new RowWindow(64);
  call(() => {
    widen(window, 3);
    for (let i = 0; i < 40; i++) keep(window, { values: scratchOf(random.vector(3)) }, random.normal(), 0);
    const desk = { window, classes: 0, deviation: 1, bent: scratchOf([0.1, -0.3, 0.2]), metric: scratchOf([1, 1, 1]) };
    const near = new Neighborhood(window);
    near.measure(desk.bent, desk.metric);
    near.select(8, 64);
    const kriging = new Kriging(desk);
    const predict = (logs) => {
      const out = scratch(1);
      desk.metric = scratchOf(logs.slice(0, 3).map(Math.exp));
      near.vote(out, 0, kriging.shares(near, 2, 0.05 * Math.exp(logs[3])));
      return read(out, 0);
    };
    predict([0, 0, 0, 0]);
    // With the target far below, the absolute error moves as the prediction does.
    const gradient = kriging.gradient(-100, 0.05);
    for (let j = 0; j < 4; j++) {
      const moved = (step) => predict([0, 0, 0, 0].with(j, step));
      expect(read(gradient, j)).toBeCloseTo((moved(1e-5) - moved(-1e-5)) / 2e-5, 6);
    }
  });
});
