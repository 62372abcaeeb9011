import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { memoryBytes, PassiveAggressiveRegressor } from "../../src/index.js";
import { call, copyOut, scratchOf, write } from "../../src/wasm/memory.js";
import { core } from "../../src/wasm/modules.js";
import { Table } from "../../src/wasm/table.js";
import { dot, generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

test("throw-away models do not grow the module's memory, and a live one survives them", () => {
  const row = new Float64Array(1024).fill(1);
  const live = new PassiveAggressiveRegressor();
  live.learn(row, 3);
  const before = live.predict(row);
  for (let i = 0; i < 10_000; i++) new PassiveAggressiveRegressor().learn(row, i);
  expect(live.predict(row)).toBe(before);
  expect(memoryBytes()).toBeLessThan(16 * 2 ** 20);
});

test("a table keeps its cells as it grows, and new cells are zero", () => {
  const table = new Table();
  const cells = [];
  for (let step = 1; step < 40; step++) {
    call(() => {
      table.grow(1 + (step >> 2), 3 * step);
      const row = step % table.rows;
      write(table.row(row), table.columns - 1, step);
      cells[row] = Object.assign(cells[row] ?? [], { [table.columns - 1]: step });
      for (let i = 0; i < table.rows; i++)
        expectClose(
          table.rowToArray(i),
          Array.from({ length: table.columns }, (_, j) => cells[i]?.[j] ?? 0),
          0,
        );
    });
  }
});

test.each([0, 1, 2, 3, 7, 8, 9, 15, 16, 17, 100])("vector kernels are right at length %i, and stay inside it", (n) =>
  call(() => {
    const random = generator(n);
    const [a, b] = [random.vector(n), random.vector(n)];
    const [x, y] = [scratchOf([...a, 1e9]), scratchOf([...b, 1e9])];
    const gap = a.map((value, i) => value - b[i]);
    expectClose(
      [core.dot(x, y, n), core.squaredDistance(x, y, n), core.sum(x, n)],
      [dot(a, b), dot(gap, gap), a.reduce((s, v) => s + v, 0)],
      1e-13,
    );
    core.addScaled(y, 2, x, n);
    core.scale(y, 3, y, n);
    expectClose(copyOut(y, n + 1), [...b.map((value, i) => 3 * (value + 2 * a[i])), 1e9], 0);
    for (let i = 0; i < n; i++) expect(core.magnitudeLevel(scratchOf(a.with(i, Number.NaN)), n)).toBe(2047);
  }),
);

test("the generator is xoshiro256++, as a BigInt twin computes it", () => {
  const random = new Random(42);
  const s = new BigUint64Array(random.state.words.toBytes().buffer);
  const rotate = (x, k) => BigInt.asUintN(64, (x << k) | (x >> (64n - k)));
  for (let i = 0; i < 100; i++) {
    const bits = BigInt.asUintN(64, rotate(BigInt.asUintN(64, s[0] + s[3]), 23n) + s[0]);
    expect(random.uniform()).toBe(Number(bits >> 11n) / 2 ** 53);
    const shifted = s[1] << 17n;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 45n);
  }
});
