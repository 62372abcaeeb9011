import { expect, test } from "vitest";
import { call, copyOut, readInt, scratch, scratchOf } from "../../src/wasm/memory.js";
import { algebra } from "../../src/wasm/modules.js";
import { identity, multiply, solve, transpose } from "../support/algebra.js";
import { generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const random = generator(5);
const randomMatrix = (rows, columns) => Array.from({ length: rows }, () => random.vector(columns));
const rowsAt = (pointer, rows, columns) =>
  Array.from({ length: rows }, (_, i) => [...copyOut(pointer + 8 * i * columns, columns)]);
const SIZES = [1, 2, 3, 4, 7, 16, 17, 35];

test.each([...SIZES.map((n) => [n, n + 2, 2 * n + 1]), [8, 8, 4000]])(
  "products of %i by %i by %i match the naive ones",
  (m, n, depth) =>
    call(() => {
      const [A, B] = [randomMatrix(m, depth), randomMatrix(n, depth)];
      const out = scratch(m * n);
      algebra.multiplyTransposed(out, scratchOf(A.flat()), scratchOf(B.flat()), m, n, depth);
      expectClose(rowsAt(out, m, n), multiply(A, transpose(B)));
      algebra.gram(out, scratchOf(A.flat()), m, depth);
      expectClose(rowsAt(out, m, m), multiply(A, transpose(A)));
    }),
);

test.each(SIZES)("Cholesky of size %i solves and inverts, and refuses an indefinite matrix", (n) =>
  call(() => {
    const root = randomMatrix(n, n + 3);
    const A = multiply(root, transpose(root));
    const b = random.vector(n);
    const [factor, x] = [scratchOf(A.flat()), scratchOf(b)];
    expect(algebra.cholesky(factor, n)).toBe(1);
    algebra.choleskySolve(factor, n, x);
    expectClose(copyOut(x, n), solve(A, b));
    algebra.choleskyInverse(factor, factor, n, scratch(n * n));
    expectClose(multiply(rowsAt(factor, n, n), A), identity(n));
    A[n - 1][n - 1] = -1;
    expect(algebra.cholesky(scratchOf(A.flat()), n)).toBe(0);
  }),
);

test.each(SIZES)("eigenvectors of size %i are orthonormal and rebuild the matrix, whatever its rank", (n) => {
  const [thin, full] = [randomMatrix(n, 2), randomMatrix(n, n)];
  const indefinite = full.map((row, i) => row.map((value, j) => value + full[j][i]));
  for (const A of [indefinite, multiply(thin, transpose(thin)), identity(n, 3), identity(n, 0)]) {
    call(() => {
      const [vectors, values] = [scratchOf(A.flat()), scratch(n)];
      expect(algebra.symmetricEigen(vectors, n, values, scratch(2 * n))).toBe(1);
      const [V, spectrum] = [rowsAt(vectors, n, n), [...copyOut(values, n)]];
      expect(spectrum).toEqual(spectrum.toSorted((a, b) => b - a));
      expectClose(multiply(V, transpose(V)), identity(n));
      expectClose(
        multiply(
          transpose(V),
          V.map((row, i) => row.map((value) => value * spectrum[i])),
        ),
        A,
      );
    });
  }
});

test.each([1, 2, 9, 50])("topK finds the %i largest, ties by index", (k) =>
  call(() => {
    const values = random.vector(50).map((value) => Math.round(3 * value));
    const out = scratch(k);
    algebra.topK(out, k, scratchOf(values), 50);
    const expected = [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, k);
    expect(expected.map((_, i) => readInt(out, i))).toEqual(expected);
  }),
);

test("the normal distribution matches its tables", () => {
  const table = [
    [0, 0.5],
    [1, 0.8413447460685429],
    [-2, 0.022750131948179195],
    [-5, 2.866515718791933e-7],
    [-10, 7.61985302416047e-24],
  ];
  for (const [x, p] of table) {
    expectClose(algebra.normalCdf(x) / p, 1, 1e-13);
    expectClose(algebra.normalQuantile(p), x, 1e-12);
  }
});
