// The symmetric matrix under every second-order learner.
//
// Only the lower triangle is stored, so the matrix cannot lose its symmetry. Rows go in pairs: rows 2p and 2p + 1 each
// hold columns 0 to 2p + 1, which keeps every loop in whole SIMD lanes, and lets the matrix grow by appending.
// The size n is always even; a learner of odd width pads its vectors with a zero.
import { add, at, get, lanes, mulAdd, set } from "./access";

// @inline
function rowAt(matrix: usize, i: i32): usize {
  const pair = i >> 1;
  return at(matrix, 2 * pair * (pair + 1) + (i & 1) * (i + 1));
}

export function symmetricGet(matrix: usize, i: i32, j: i32): f64 {
  return get(rowAt(matrix, max(i, j)), min(i, j));
}

/** Writes u = S x and returns x'S x. */
export function symmetricProject(matrix: usize, n: i32, x: usize, u: usize): f64 {
  for (let i = 0; i < n; i += 2) {
    const upper = rowAt(matrix, i);
    const lower = at(upper, i + 2);
    const x0 = v128.load64_splat(at(x, i));
    const x1 = v128.load64_splat(at(x, i), 8);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    const end = (<usize>i) << 3;
    for (let j: usize = 0; j < end; j += 16) {
      const a = v128.load(upper + j);
      const b = v128.load(lower + j);
      const xj = v128.load(x + j);
      s0 = mulAdd(s0, a, xj);
      s1 = mulAdd(s1, b, xj);
      v128.store(u + j, mulAdd(mulAdd(v128.load(u + j), a, x0), b, x1));
    }
    const corner = get(lower, i);
    set(u, i, lanes(s0) + get(upper, i) * get(x, i) + corner * get(x, i + 1));
    set(u, i + 1, lanes(s1) + corner * get(x, i) + get(lower, i + 1) * get(x, i + 1));
  }
  let total = f64x2.splat(0);
  for (let i = 0; i < n; i += 2) total = mulAdd(total, v128.load(at(x, i)), v128.load(at(u, i)));
  return lanes(total);
}

/**
 * S += factor * u u'. The diagonal also gains a few units in its last place: as much as rounding can take from the
 * smallest eigenvalue, so that a downdate which is positive definite on paper stays so in float64.
 */
export function symmetricRankOne(matrix: usize, n: i32, factor: f64, u: usize): void {
  const margin = 1 + <f64>(n + 2) * f64.EPSILON;
  for (let i = 0; i < n; i += 2) {
    const upper = rowAt(matrix, i);
    const lower = at(upper, i + 2);
    const f0 = f64x2.splat(factor * get(u, i));
    const f1 = f64x2.splat(factor * get(u, i + 1));
    set(upper, i, get(upper, i) * margin);
    set(lower, i + 1, get(lower, i + 1) * margin);
    const end = (<usize>(i + 2)) << 3;
    for (let j: usize = 0; j < end; j += 16) {
      const uj = v128.load(u + j);
      v128.store(upper + j, mulAdd(v128.load(upper + j), f0, uj));
      v128.store(lower + j, mulAdd(v128.load(lower + j), f1, uj));
    }
  }
}

/** Adds `amount` to the diagonal entries from `first` up to `end`. */
export function symmetricAddDiagonal(matrix: usize, first: i32, end: i32, amount: f64): void {
  for (let i = first; i < end; i++) add(rowAt(matrix, i), i, amount);
}

/**
 * S *= factor, except that no variance passes `ceiling`. Forgetting would otherwise inflate, without bound, every
 * direction that the rows do not excite. `work` holds n values.
 */
export function symmetricInflate(matrix: usize, n: i32, factor: f64, ceiling: f64, work: usize): void {
  for (let i = 0; i < n; i++) set(work, i, symmetricGet(matrix, i, i) * factor > ceiling ? 1 : sqrt(factor));
  for (let i = 0; i < n; i++) {
    const row = rowAt(matrix, i);
    const fi = v128.load64_splat(at(work, i));
    for (let j = 0; j <= i; j += 2) {
      v128.store(at(row, j), f64x2.mul(v128.load(at(row, j)), f64x2.mul(fi, v128.load(at(work, j)))));
    }
  }
}

/** Writes the leading `size` rows and columns as a square row-major matrix. */
export function symmetricUnpack(out: usize, matrix: usize, size: i32): void {
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) set(out, i * size + j, symmetricGet(matrix, i, j));
}

/** Sets the leading `size` rows and columns from the lower triangle of a square row-major matrix. */
export function symmetricPack(matrix: usize, square: usize, size: i32): void {
  for (let i = 0; i < size; i++) memory.copy(rowAt(matrix, i), at(square, i * size), (<usize>(i + 1)) << 3);
}
