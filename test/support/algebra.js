// Naive float64 linear algebra on nested arrays, for the twins that methods are tested against.
import { dot } from "./data.js";

export const identity = (n, scale = 1) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? scale : 0)));
export const transpose = (A) => A[0].map((_, j) => A.map((row) => row[j]));
export const apply = (A, x) => A.map((row) => dot(row, x));

export function multiply(A, B) {
  const columns = transpose(B);
  return A.map((row) => apply(columns, row));
}

/** Solves A x = b by Gauss-Jordan elimination with pivoting. */
export function solve(A, b) {
  const M = A.map((row, i) => [...row, b[i]]);
  for (let k = 0; k < M.length; k++) {
    let pivot = k;
    for (let i = k + 1; i < M.length; i++) if (Math.abs(M[i][k]) > Math.abs(M[pivot][k])) pivot = i;
    [M[k], M[pivot]] = [M[pivot], M[k]];
    M[k] = M[k].map((value, _, row) => value / row[k]);
    for (let i = 0; i < M.length; i++) if (i !== k) M[i] = M[i].map((value, j, row) => value - row[k] * M[k][j]);
  }
  return M.map((row) => row.at(-1));
}

/** Weighted ridge regression. `penalty` is one number, or one for each column. */
export function ridge(X, y, penalty, weights = X.map(() => 1)) {
  const weighted = transpose(X.map((x, i) => x.map((value) => value * weights[i])));
  const A = multiply(weighted, X).map((row, i) =>
    row.map((value, j) => value + (i === j ? (penalty[i] ?? penalty) : 0)),
  );
  return solve(A, apply(weighted, y));
}
