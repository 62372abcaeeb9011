import { expect, test } from "vitest";
import { NearestNeighborsClassifier, NearestNeighborsRegressor } from "../../src/index.js";
import { Neighborhood } from "../../src/neighbors/neighborhood.js";
import { RowWindow } from "../../src/neighbors/row-window.js";
import { bentOf, keep, widen } from "../../src/neighbors/windowed.js";
import { call, copyOut, readInt, scratchOf } from "../../src/wasm/memory.js";
import { generator, problem } from "../support/data.js";

const rowOf = (x) => ({ values: scratchOf(x) });

test.each([1, 15, 16, 17, 100, 150, 333])("after %i rows, the neighbours are those of a plain sort", (count) => {
  const random = generator(count);
  const window = new RowWindow(150);
  const metric = [1, 0, 0.25];
  const X = Array.from({ length: count }, () => random.vector(3));
  call(() => {
    widen(window, 3);
    for (const [i, x] of X.entries()) keep(window, rowOf(x), i, 0);
    const bent = (x) => copyOut(bentOf(window, rowOf(x)), 3);
    for (const [k, span] of [
      [1, 150],
      [16, 150],
      [20, 150],
      [5, 40],
    ]) {
      const query = bent(random.vector(3));
      const distance = (i) => bent(X[i]).reduce((sum, value, j) => sum + metric[j] * (value - query[j]) ** 2, 0);
      const expected = [...X.keys()].slice(-span).sort((a, b) => distance(a) - distance(b));
      const near = new Neighborhood(window);
      near.measure(scratchOf(query), scratchOf(metric));
      near.select(k, span);
      const found = Array.from({ length: near.count }, (_, i) => window.state.targets.get(readInt(near.places, i)));
      expect(found).toEqual(expected.slice(0, k));
    }
  });
});

test("the units and the origin of a column make no difference", () => {
  const { X, y } = problem("regression", 300);
  const moved = (x) => [1e9 + 1e3 * x[0], 1e-6 * x[1], x[2], x[3] - 50];
  const plain = new NearestNeighborsRegressor().fit(X, y);
  const other = new NearestNeighborsRegressor().fit(X.map(moved), y);
  for (const x of problem("regression", 20, { seed: 2 }).X)
    expect(other.predict(moved(x))).toBeCloseTo(plain.predict(x), 4);
});

test("of equal rows the latest counts, and rows beyond the window do not", () => {
  const model = new NearestNeighborsRegressor({ neighbors: 1, window: 40 });
  for (let i = 0; i < 100; i++) model.learn([i < 50 ? 9 : i % 2], i);
  expect([0, 1, 9].map((value) => model.predict([value]))).toEqual([98, 99, 99]);
});

test("a rare class is not crowded out of the window", () => {
  const model = new NearestNeighborsClassifier({ neighbors: 1, window: 50 });
  model.learn([100], "rare");
  for (let i = 0; i < 1000; i++) model.learn([i % 10], "usual");
  expect(model.predict([99])).toBe("rare");
});
