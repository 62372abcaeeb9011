import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { intsOut } from "../../src/arrange/points.js";
import { RelaxedMatching } from "../../src/arrange/relaxed-matching.js";
import { ConvexKernelMatcher, KernelizedSorting } from "../../src/index.js";
import { call, copyOut, scratch, scratchOf } from "../../src/wasm/memory.js";
import { arrange } from "../../src/wasm/modules.js";
import { multiply, transpose } from "../support/algebra.js";
import { dot, generator } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { ROOT } from "../support/tools.js";
import { permutations } from "./permutations.js";

const random = generator(1);
const table = (rows, columns) => Array.from({ length: rows }, () => random.vector(columns));
const kernelOf = (X, gamma) => X.map((a) => X.map((b) => Math.exp(-gamma * (dot(a, a) + dot(b, b) - 2 * dot(a, b)))));
const total = (values) => values.reduce((sum, value) => sum + value);
const X = table(20, 6);
const noisy = X.map((x) => x.map((value) => value + random.normal() / 5)).reverse();
const weightsOf = (matcher) => X.map((_, row) => [...matcher.weights(row)]);

test("the assignment is the best, by brute force, ties included", () => {
  for (let trial = 0; trial < 60; trial++) {
    const n = 1 + (trial % 6);
    const gains = table(n, n).map((row) => (trial % 4 ? row : row.map(Math.round)));
    const found = call(() => {
      const columns = scratch(n);
      arrange.assign(columns, scratchOf(gains.flat()), n, scratch(5 * n));
      return [...intsOut(columns, n)];
    });
    const gain = (columns) => total(columns.map((column, row) => gains[row][column]));
    expect(new Set(found).size).toBe(n);
    expectClose(gain(found), Math.max(...permutations([...gains.keys()]).map(gain)));
  }
});

test("the objective is Eq. 3.7, and its gradient agrees with finite differences", () => {
  const [K, L, P] = [kernelOf(table(4, 2), 0.5), kernelOf(table(4, 3), 0.5), table(4, 4)];
  const objective = (W) => {
    const [right, left] = [multiply(W, L).flat(), multiply(K, W).flat()];
    return (
      total(right.map((value, i) => (value - left[i]) ** 2)) +
      3 * total([...W, ...transpose(W)].map((line) => (total(line) - 1) ** 2))
    );
  };
  const nudged = (i, j, step) => objective(P.with(i, P[i].with(j, P[i][j] + step)));
  call(() => {
    const problem = new RelaxedMatching(scratchOf(K.flat()), scratchOf(L.flat()), 4, 3);
    const [iterate, gradient] = [scratchOf([...P.flat(), ...new Array(problem.length - 16).fill(0)]), scratch(16)];
    expectClose(problem.evaluate(iterate), objective(P));
    problem.halfGradient(gradient, iterate);
    expectClose(
      copyOut(gradient, 16),
      P.flatMap((row, i) => row.map((_, j) => (nudged(i, j, 1e-3) - nudged(i, j, -1e-3)) / 4e-3)),
      1e-8,
    );
  });
});

test("a shuffled copy is recovered, in other units and another width, or from kernels of any scale", () => {
  const truth = [...X.keys()].reverse();
  const matcher = new ConvexKernelMatcher().fit(X, X.map((x) => [...x.map((value) => -9 * value), 4]).reverse());
  expect([...matcher.matching()]).toEqual(truth);
  expect(X.map((_, row) => matcher.ranking(row)[0])).toEqual(truth);
  const scaled = kernelOf(X.toReversed(), 0.1).map((row) => row.map((value) => 50 * value));
  expect([...new ConvexKernelMatcher({ kernel: "precomputed" }).fit(kernelOf(X, 0.1), scaled).matching()]).toEqual(
    truth,
  );
});

test("balanced weights sum to 1 both ways, and swapping the sets transposes them", () => {
  const [forward, backward] = [
    [X, noisy],
    [noisy, X],
  ].map((sets) => weightsOf(new ConvexKernelMatcher({ balance: true }).fit(...sets)));
  expectClose(
    transpose(forward).map(total),
    X.map(() => 1),
    1e-3,
  );
  expectClose(transpose(forward), backward, 1e-3);
});

test("kernelized sorting ends where no assignment gains more", () => {
  const [A, B] = [table(6, 2), table(6, 2)];
  const H = A.map((_, i) => A.map((_, j) => Number(i === j) - 1 / 6));
  const [K, L] = [A, B].map((set) => multiply(multiply(H, kernelOf(set, 0.5)), H));
  for (let seed = 0; seed < 5; seed++) {
    const matching = [...new KernelizedSorting({ gamma: 0.5, seed }).fit(A, B).matching()];
    const gains = multiply(
      K,
      matching.map((partner) => L[partner]),
    );
    const gain = (columns) => total(columns.map((column, row) => gains[row][column]));
    expectClose(gain(matching), Math.max(...permutations([0, 1, 2, 3, 4, 5]).map(gain)));
  }
});

test("one object, or equal objects, are matched; what is no kernel is refused", () => {
  const same = new Array(4).fill([1, 2]);
  for (const matcher of [
    new ConvexKernelMatcher({ polish: true, balance: true }),
    new KernelizedSorting({ power: 0.5 }),
  ]) {
    expect([...matcher.fit([[1]], [[2]]).matching()]).toEqual([0]);
    expect([...matcher.fit(same, same).matching()].sort()).toEqual([0, 1, 2, 3]);
  }
  const matcher = new ConvexKernelMatcher({ kernel: "precomputed" });
  for (const [bad, problem] of [
    [[[1, 0]], /square/],
    [
      [
        [1, 0.5],
        [0, 1],
      ],
      /symmetric/,
    ],
    [
      [
        [0, 1],
        [1, 0],
      ],
      /diagonal/,
    ],
    [
      [
        [1, 2],
        [2, 1],
      ],
      /semidefinite/,
    ],
  ]) {
    expectRefused(matcher, () => matcher.fit(bad, bad), problem);
  }
});

test("the colour grid example puts like colours side by side", () => {
  const output = execFileSync(process.execPath, ["examples/color-grid.js"], { cwd: ROOT, encoding: "utf8" });
  const [before, after] = /(\d+) before, (\d+) after/.exec(output).slice(1).map(Number);
  expect(after).toBeLessThan(0.6 * before);
});
