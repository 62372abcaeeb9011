import { expect, test } from "vitest";
import {
  ClusterTreePathSolver,
  EntropyRowOrderer,
  PrincipalComponentOrderer,
  pathLength,
  sparse,
} from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { permutations } from "./permutations.js";

const cloud = (count, width, seed = 1) => {
  const random = generator(seed);
  return Array.from({ length: count }, () => random.vector(width));
};
const orderOf = (Type, X, options) => [...new Type(options).fit(X).order()];

test.each([ClusterTreePathSolver, EntropyRowOrderer, PrincipalComponentOrderer])(
  "$name gives a permutation of any table",
  (Type) => {
    const tables = [
      [[1]],
      cloud(2, 1),
      cloud(700, 3),
      new Array(300).fill([0.1, 0.3]),
      cloud(200, 1).map((_, i) => [2 ** i, 1e300]),
    ];
    for (const X of [...tables, [sparse([4], [1]), sparse([], []), sparse([0], [2])]]) {
      expect(orderOf(Type, X).sort((a, b) => a - b)).toEqual([...X.keys()]);
    }
    expect(() => new Type().order()).toThrow(/Call fit/);
  },
);

test.each([
  [ClusterTreePathSolver, { depth: 6 }],
  [ClusterTreePathSolver, { depth: 3, metric: "manhattan" }],
  [EntropyRowOrderer, {}],
  [PrincipalComponentOrderer, {}],
])("one column comes out sorted (%#)", (Type, options) => {
  const X = cloud(60, 1);
  const values = orderOf(Type, X, options).map((row) => X[row][0]);
  expect(values[0] < values[1] ? values : values.toReversed()).toEqual(X.flat().sort((a, b) => a - b));
});

test("short paths are nearly always the shortest, and never far from it", () => {
  const orders = permutations([0, 1, 2, 3, 4, 5, 6]);
  const excesses = Array.from({ length: 30 }, (_, seed) => {
    const X = cloud(7, 2, seed + 1);
    const length = (order) =>
      order
        .slice(1)
        .reduce((sum, row, i) => sum + Math.hypot(X[row][0] - X[order[i]][0], X[row][1] - X[order[i]][1]), 0);
    return pathLength(X, orderOf(ClusterTreePathSolver, X, { depth: 3 })) / Math.min(...orders.map(length)) - 1;
  });
  expect(excesses.filter((excess) => Math.abs(excess) < 1e-12).length).toBeGreaterThanOrEqual(27);
  expect(Math.max(...excesses)).toBeLessThan(0.05);
});

test("the levels of the tree nest, and keep far clusters whole", () => {
  const X = cloud(400, 2).map((x, i) => [x[0] + 100 * (i % 2), x[1]]);
  const solver = new ClusterTreePathSolver({ depth: 3 }).fit(X);
  const [coarse, finer] = solver.levels();
  expect(coarse.length).toBeLessThanOrEqual(8);
  expect([...finer]).toEqual(expect.arrayContaining([...coarse]));
  expect([...coarse]).toContain(200);
  expect(
    new Set(
      solver
        .order()
        .slice(0, 200)
        .map((row) => row % 2),
    ).size,
  ).toBe(1);
});

test("the entropy order depends on the seed, but not on a column's unit or on a constant column", () => {
  const X = cloud(300, 4);
  const order = orderOf(EntropyRowOrderer, X);
  expect(
    orderOf(
      EntropyRowOrderer,
      X.map(([a, b, c, d]) => [1024 * a, b, c / 8, d, 0.1]),
    ),
  ).toEqual(order);
  expect(orderOf(EntropyRowOrderer, X, { seed: 1 })).not.toEqual(order);
});

test.each(["gaussian", "laplace"])(
  "with %s residuals, weights are the spread over the steps, and noise is dropped",
  (residuals) => {
    const X = cloud(400, 30).map((x) => x.map((value, j) => (j < 10 ? x[0] + value / 8 : value)));
    const size = (values) =>
      residuals === "laplace"
        ? values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length
        : Math.hypot(...values) / Math.sqrt(values.length);
    const soft = new EntropyRowOrderer({ residuals, scaling: "soft" }).fit(X);
    const expected = X[0].map((_, j) => {
      const column = Array.from(soft.order(), (row) => X[row][j]);
      const mean = column.reduce((sum, value) => sum + value) / 400;
      return size(column.map((value) => value - mean)) / size(column.slice(1).map((value, i) => value - column[i]));
    });
    expectClose(soft.columnWeights(), expected);
    const weights = new EntropyRowOrderer({ residuals, dropRatio: 1 }).fit(X).columnWeights();
    expect(Math.min(...weights.slice(0, 10))).toBeGreaterThan(3);
    expect(weights.slice(10).filter((weight) => weight === 0).length).toBeGreaterThanOrEqual(18);
    expect(Math.min(...new EntropyRowOrderer({ residuals, dropRatio: 1e-9 }).fit(X).columnWeights())).toBeGreaterThan(
      0,
    );
  },
);
