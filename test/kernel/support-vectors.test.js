import { describe, expect, test } from "vitest";
import { Row, stage } from "../../src/core/row.js";
import { sparse } from "../../src/index.js";
import { Kernel } from "../../src/kernel/kernel.js";
import { SupportVectors } from "../../src/kernel/support-vectors.js";
import { call, copyOut, read, stressMemory, write } from "../../src/wasm/memory.js";
import { dot, generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const staged = (x) => stage(x, new Row());
const distance = (a, b) => a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0);
const rowOf = (kernel, stored, x) => call(() => copyOut(kernel.against(stored, staged(x)), stored.count));

function storeOf(rows) {
  const stored = new SupportVectors();
  call(() => {
    for (const x of rows) stored.add(staged(x));
  });
  return stored;
}

describe.each([
  ["gaussian", (a, b) => Math.exp(-0.3 * distance(a, b))],
  ["exponential", (a, b) => Math.exp(-0.3 * Math.sqrt(distance(a, b)))],
  ["polynomial", (a, b) => (0.3 * dot(a, b) + 2) ** 3],
  ["linear", dot],
  ["sigmoid", (a, b) => Math.tanh(0.3 * dot(a, b) + 2)],
])("the %s kernel", (name, naive) => {
  test.each([1, 15, 16, 17, 50])("equals its formula against %i rows", (count) => {
    const random = generator(count);
    const kernel = new Kernel({ kernel: name, gamma: 0.3, degree: 3, offset: 2 });
    const rows = Array.from({ length: count }, () => random.vector(7));
    for (const x of [random.vector(7), rows[0]]) {
      expectClose(
        rowOf(kernel, storeOf(rows), x),
        rows.map((row) => naive(row, x)),
        1e-13,
      );
      expectClose(
        call(() => kernel.self(staged(x))),
        naive(x, x),
        1e-13,
      );
    }
  });
});

test("Gaussian values keep their relative precision down to e^-700, and are 0 beyond", () => {
  const points = Array.from({ length: 2000 }, (_, i) => [i / 64]);
  const values = rowOf(new Kernel({ gamma: 1 }), storeOf(points), [0]);
  for (const [i, [x]] of points.entries())
    expectClose(values[i] / Math.exp(-Math.min(x * x, 700)), +(x * x < 700), 1e-15);
});

test("wide sparse rows and dense ones survive replacement, removal and moving memory, in bounded room", () => {
  const random = generator(3);
  const stored = new SupportVectors(1);
  const twins = [];
  const draw = (asDense) => {
    const x = Array.from({ length: 900 }, (_, i) => (random() < 0.05 && (!asDense || i < 400) ? random.normal() : 0));
    const indices = [...x.keys()].filter((i) => x[i] !== 0);
    return [x, asDense ? x.slice(0, 400) : sparse(indices, x.filter(Boolean))];
  };
  stressMemory(true);
  try {
    for (let step = 0; step < 200; step++) {
      const [x, given] = draw(step > 100 && step % 7 === 0);
      const slot = Math.floor(random() * twins.length);
      call(() => {
        if (twins.length < 20) {
          const added = stored.add(staged(given));
          expect(read(stored.plane(0), added)).toBe(0);
          write(stored.plane(0), added, step);
          twins.push({ x, tag: step });
        } else if (step % 2) {
          stored.set(slot, staged(given));
          twins[slot].x = x;
        } else {
          stored.remove(slot);
          twins[slot] = twins.at(-1);
          twins.pop();
        }
        expectClose(
          copyOut(stored.distances(staged(given)), stored.count),
          twins.map((twin) => distance(twin.x, x)),
        );
        expect([...copyOut(stored.plane(0), stored.count)]).toEqual(twins.map(({ tag }) => tag));
      });
    }
  } finally {
    stressMemory(false);
  }
  expect(stored.state.pool.length).toBeLessThan(2 * 2 * 20 * 45);
});
