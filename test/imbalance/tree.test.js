import { expect, test } from "vitest";
import { Forest, SortedRows } from "../../src/imbalance/forest.js";
import { DecisionTreeClassifier } from "../../src/index.js";
import { call, read, scratch, scratchOf } from "../../src/wasm/memory.js";
import { generator, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const positives = (rows) => rows.filter(([, y]) => y).length;
const entropy = (part, whole) => -[part / whole, 1 - part / whole].reduce((h, p) => h + (p ? p * Math.log2(p) : 0), 0);
const bits = (rows) => rows.length * entropy(positives(rows), rows.length);

function upperErrors(errors, n) {
  const [z, f] = [0.6744897501960817, (errors + 0.5) / n];
  if (errors === 0) return n * (1 - 0.25 ** (1 / n));
  return (n * (f + z ** 2 / (2 * n) + z * Math.sqrt(f / n - f ** 2 / n + z ** 2 / (4 * n ** 2)))) / (1 + z ** 2 / n);
}

function bestCut(rows, column) {
  const n = rows.length;
  const values = [...new Set(rows.map(([x]) => x[column]))].sort((a, b) => a - b);
  const cuts = values
    .slice(1)
    .map((value, i) => {
      const threshold = (value + values[i]) / 2;
      return {
        column,
        threshold,
        sides: [true, false].map((left) => rows.filter(([x]) => x[column] <= threshold === left)),
      };
    })
    .filter(({ sides }) => sides.every((side) => side.length >= Math.max(2, Math.min(25, n / 20))))
    .map((cut) => ({ ...cut, gain: (bits(rows) - bits(cut.sides[0]) - bits(cut.sides[1])) / n }));
  const best = cuts.reduce((a, b) => (b.gain > a.gain + 1e-12 ? b : a), { gain: -1 });
  const gain = best.gain - Math.log2(cuts.length || 1) / n;
  return gain > 1e-12 ? [{ ...best, gain, ratio: gain / entropy(best.sides[0].length, n) }] : [];
}

/** C4.5 on pairs of a row and a boolean, trying every cut at every node. */
function naiveTree(rows, columns) {
  const [n, rare] = [rows.length, positives(rows)];
  const leaf = { errors: upperErrors(Math.min(rare, n - rare), n), predict: () => rare / n };
  const cuts = columns.flatMap((column) => bestCut(rows, column));
  if (cuts.length === 0) return leaf;
  const average = cuts.reduce((sum, { gain }) => sum + gain, 0) / cuts.length;
  const cut = cuts.filter(({ gain }) => gain > average - 1e-3).reduce((a, b) => (b.ratio > a.ratio + 1e-12 ? b : a));
  const [left, right] = cut.sides.map((side) => naiveTree(side, columns));
  const errors = left.errors + right.errors;
  return errors + 0.1 < leaf.errors
    ? { errors, predict: (x) => (x[cut.column] <= cut.threshold ? left : right).predict(x) }
    : leaf;
}

test.each([1, 2, 3, 4])("a tree on repeated rows with tied values equals a naive C4.5, seed %d", (seed) =>
  call(() => {
    const random = generator(seed);
    const X = Array.from({ length: 200 }, () => random.vector(4).map((z) => Math.round(8 * z) / 8));
    const draws = Int32Array.from(
      X,
      (x) => Math.floor(4 * random()) * (x[0] * x[3] + x[2] + random.normal() / 2 > 0 ? 1 : -1),
    );
    const twin = naiveTree(
      X.flatMap((x, i) => new Array(Math.abs(draws[i])).fill([x, draws[i] > 0])),
      [3, 0, 2],
    );
    const forest = new Forest();
    forest.grow(new SortedRows(scratchOf(X.flat()), 200, 4, 600), draws, [3, 0, 2]);
    const out = scratch(1);
    const ours = X.map((x) => {
      forest.average(out, 1, scratchOf(x));
      return read(out, 0);
    });
    expect(new Set(ours).size).toBeGreaterThan(3);
    expectClose(ours, X.map(twin.predict));
  }),
);

test.each(["binary", "multiclass"])("the classifier learns a %s problem", (task) => {
  const [train, held] = [1, 2].map((seed) => problem(task, 1000, { seed }));
  const model = new DecisionTreeClassifier().fit(train.X, train.y);
  expect(held.X.filter((x, i) => model.predict(x) === held.y[i]).length).toBeGreaterThan(900);
});

test("noise is pruned to one leaf, which gives the class shares", () => {
  const { X } = problem("binary", 200);
  const model = new DecisionTreeClassifier().fit(
    X,
    X.map((_, i) => i % 10 === 0),
  );
  expectClose(
    X.map((x) => model.predictProba(x).true),
    X.map(() => 0.1),
  );
});
