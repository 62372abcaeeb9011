// The Cholesky factorisation A = L L' of a square row-major matrix, and what follows from it.
import { at, get, set } from "./access";
import { gram } from "./matrix";
import { addScaled, dot } from "./vector";

/** Overwrites A with L, reading only its lower triangle. Returns 1, or 0 if A is not positive definite. */
export function cholesky(a: usize, n: i32): i32 {
  // Sixteen rows advance together, so that each finished row is fetched from memory once for all of them.
  for (let first = 0; first < n; first += 16) {
    const end = min(first + 16, n);
    for (let j = 0; j < end; j++) {
      const pivotRow = at(a, j * n);
      for (let i = max(first, j); i < end; i++) {
        const row = at(a, i * n);
        const rest = get(row, j) - dot(row, pivotRow, j);
        if (i === j && !(rest > 0 && rest < Infinity)) return 0;
        set(row, j, i === j ? sqrt(rest) : rest / get(pivotRow, j));
      }
    }
    for (let i = first; i < end; i++) memory.fill(at(a, i * n + i + 1), 0, (<usize>(n - i - 1)) << 3);
  }
  return 1;
}

/** Overwrites b with the solution of L x = b. */
export function solveLower(l: usize, n: i32, b: usize): void {
  for (let i = 0; i < n; i++) set(b, i, (get(b, i) - dot(at(l, i * n), b, i)) / get(l, i * n + i));
}

/** Overwrites b with the solution of L' x = b. */
export function solveLowerTransposed(l: usize, n: i32, b: usize): void {
  for (let i = n - 1; i >= 0; i--) {
    set(b, i, get(b, i) / get(l, i * n + i));
    addScaled(b, -get(b, i), at(l, i * n), i);
  }
}

/** Overwrites b with the solution of A x = b. */
export function choleskySolve(l: usize, n: i32, b: usize): void {
  solveLower(l, n, b);
  solveLowerTransposed(l, n, b);
}

/** Writes the inverse of A to `out`, which may be `l`. `work` holds n * n values. */
export function choleskyInverse(out: usize, l: usize, n: i32, work: usize): void {
  memory.fill(work, 0, (<usize>(n * n)) << 3);
  for (let j = 0; j < n; j++) {
    const column = at(work, j * n);
    set(column, j, 1 / get(l, j * n + j));
    for (let i = j + 1; i < n; i++) set(column, i, -dot(at(l, i * n + j), at(column, j), i - j) / get(l, i * n + i));
  }
  gram(out, work, n, n);
}
