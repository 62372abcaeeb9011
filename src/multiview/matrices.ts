// Small helpers over row-major matrices in the module's memory.

import { copy, read, release, scratch, scratchMark, write } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";

/** Scratch that holds a copy of `count` values. */
export function duplicate(from: number, count: number): number {
  const to = scratch(count);
  copy(to, from, count);
  return to;
}

export function trace(matrix: number, size: number): number {
  let total = 0;
  for (let i = 0; i < size; i++) total += read(matrix, i * (size + 1));
  return total;
}

/** Writes the inverse of a precision matrix. If rounding has left it indefinite, its diagonal is raised until it is not. */
export function invert(out: number, matrix: number, size: number): void {
  const mark = scratchMark();
  const factor = duplicate(matrix, size * size);
  for (let lift = 1e-14; !algebra.cholesky(factor, size) && lift < 1e100; lift *= 100) {
    copy(factor, matrix, size * size);
    const largest = Math.abs(read(factor, core.argMax(factor, size * size)));
    for (let i = 0; i < size; i++) {
      const diagonal = read(factor, i * (size + 1));
      write(factor, i * (size + 1), diagonal + lift * (diagonal > 0 ? diagonal : largest));
    }
  }
  algebra.choleskyInverse(out, factor, size, scratch(size * size));
  release(mark);
}

/** Scratch that holds the rows less `mean`. */
export function centred(rows: number, count: number, width: number, mean: number): number {
  const out = duplicate(rows, count * width);
  for (let i = 0; i < count; i++) core.addScaled(out + 8 * i * width, -1, mean, width);
  return out;
}

/** Scratch that holds the sum of the rows. */
export function columnSums(rows: number, count: number, width: number): number {
  const out = duplicate(rows, width);
  for (let i = 1; i < count; i++) core.addScaled(out, 1, rows + 8 * i * width, width);
  return out;
}

/** Scratch that holds A B', for A of m by `depth` and B of n by `depth`. */
export function product(a: number, b: number, m: number, n: number, depth: number): number {
  const out = scratch(m * n);
  algebra.multiplyTransposed(out, a, b, m, n, depth);
  return out;
}
