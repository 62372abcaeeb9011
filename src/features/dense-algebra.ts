// Small steps over the algebra module, on row-major float64 matrices in scratch.
import { DataError } from "../errors.js";
import { copy, heap, read, scratch, scratchBytes, write, zeros } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";

export function transposed(a: number, rows: number, columns: number): number {
  const out = scratch(rows * columns);
  algebra.transpose(out, a, rows, columns);
  return out;
}

/** A B', for A of m rows and B of n, both `depth` wide. */
export function timesTransposed(a: number, b: number, m: number, n: number, depth: number): number {
  const out = scratch(m * n);
  algebra.multiplyTransposed(out, a, b, m, n, depth);
  return out;
}

/** A A'. */
export function gramOf(a: number, rows: number, columns: number): number {
  const out = scratch(rows * rows);
  algebra.gram(out, a, rows, columns);
  return out;
}

/** The indices of the `count` largest of n values, in rising order. */
export function largest(values: number, n: number, count: number): Int32Array {
  const chosen = scratchBytes(4 * count);
  algebra.topK(chosen, count, values, n);
  return heap.i32.slice(chosen >> 2, (chosen >> 2) + count).sort();
}

/** The Cholesky factor of A + ridge I, for a positive semidefinite A. The ridge grows if rounding defeats it. */
export function ridgeFactor(a: number, n: number, ridge: number): number {
  const factor = scratch(n * n);
  let peak = 0;
  for (let i = 0; i < n; i++) peak = Math.max(peak, read(a, i * n + i));
  for (let jitter = 0; jitter < Infinity; jitter = Math.max(100 * jitter, 1e-14 * peak, 1e-300)) {
    copy(factor, a, n * n);
    algebra.addDiagonal(factor, n, ridge + jitter);
    if (algebra.cholesky(factor, n)) return factor;
  }
  throw new DataError("INVALID_ROW", "The rows are too large to fit: their squares overflow. Scale them first.");
}

/** Makes row k a unit vector orthogonal to the rows before it, and returns its length along that vector. */
function orthonormalize(a: number, k: number, n: number, negligible: number): number {
  const row = a + 8 * k * n;
  const clean = (): number => {
    for (let pass = 0; pass < 2; pass++)
      for (let before = a; before < row; before += 8 * n) core.addScaled(row, -core.dot(row, before, n), before, n);
    return Math.sqrt(core.dot(row, row, n));
  };
  const length = clean();
  if (length > negligible) {
    core.scale(row, 1 / length, row, n);
    return length;
  }
  // Any direction will do: start from the axis that the earlier rows cover least.
  const uncovered = zeros(n);
  for (let i = 0; i < k * n; i++) write(uncovered, i % n, read(uncovered, i % n) - read(a, i) * read(a, i));
  heap.u8.fill(0, row, row + 8 * n);
  write(row, core.argMax(uncovered, n), 1);
  core.scale(row, 1 / clean(), row, n);
  return 0;
}

/** A square matrix with its singular vectors kept and its singular values, largest first, replaced by `change`. */
export function withSingularValues(a: number, n: number, change: (values: number[]) => number[]): number {
  const right = gramOf(transposed(a, n, n), n, n);
  algebra.symmetricEigen(right, n, scratch(n), scratch(2 * n));
  const left = timesTransposed(right, a, n, n, n);
  const negligible = 1e-13 * Math.sqrt(core.dot(a, a, n * n)) + 1e-140;
  const values = change(Array.from({ length: n }, (_, k) => orthonormalize(left, k, n, negligible)));
  for (const [k, value] of values.entries()) core.scale(left + 8 * k * n, value, left + 8 * k * n, n);
  return timesTransposed(transposed(left, n, n), transposed(right, n, n), n, n, n);
}

/** The orthogonal matrix nearest to a square one. */
export function polar(a: number, n: number): number {
  return withSingularValues(a, n, (values) => values.map(() => 1));
}
