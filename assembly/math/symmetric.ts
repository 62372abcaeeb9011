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

/** Ends the rows i and i + 1 of S x: takes their columns from byte `from` on, given the sums of those before. */
// @inline
function projectPair(matrix: usize, i: i32, from: usize, s0: v128, s1: v128, x: usize, u: usize): void {
  const upper = rowAt(matrix, i);
  const lower = at(upper, i + 2);
  const x0 = v128.load64_splat(at(x, i));
  const x1 = v128.load64_splat(at(x, i), 8);
  for (let j = from, end = (<usize>i) << 3; j < end; j += 16) {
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

/** Writes u = S x and returns x'S x. */
export function symmetricProject(matrix: usize, n: i32, x: usize, u: usize): f64 {
  const zero = f64x2.splat(0);
  if (n & 2) projectPair(matrix, 0, 0, zero, zero, x, u);
  // Two pairs of rows share each load of x and of u.
  for (let i = n & 2; i < n; i += 4) {
    const r0 = rowAt(matrix, i);
    const r1 = at(r0, i + 2);
    const r2 = at(r1, i + 2);
    const r3 = at(r2, i + 4);
    const x0 = v128.load64_splat(at(x, i));
    const x1 = v128.load64_splat(at(x, i), 8);
    const x2 = v128.load64_splat(at(x, i), 16);
    const x3 = v128.load64_splat(at(x, i), 24);
    let s0 = zero;
    let s1 = zero;
    let s2 = zero;
    let s3 = zero;
    const end = (<usize>i) << 3;
    for (let j: usize = 0; j < end; j += 16) {
      const xj = v128.load(x + j);
      const a = v128.load(r0 + j);
      const b = v128.load(r1 + j);
      s0 = mulAdd(s0, a, xj);
      s1 = mulAdd(s1, b, xj);
      const half = mulAdd(mulAdd(v128.load(u + j), a, x0), b, x1);
      const c = v128.load(r2 + j);
      const d = v128.load(r3 + j);
      s2 = mulAdd(s2, c, xj);
      s3 = mulAdd(s3, d, xj);
      v128.store(u + j, mulAdd(mulAdd(half, c, x2), d, x3));
    }
    projectPair(matrix, i, end, s0, s1, x, u);
    projectPair(matrix, i + 2, end, s2, s3, x, u);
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
  // Going backwards starts on the rows that `symmetricProject` left in the cache, and leaves those that it starts on.
  for (let i = n - 2; i >= 0; i -= 2) {
    const upper = rowAt(matrix, i);
    const lower = at(upper, i + 2);
    const f0 = f64x2.splat(factor * get(u, i));
    const f1 = f64x2.splat(factor * get(u, i + 1));
    set(upper, i, get(upper, i) * margin);
    set(lower, i + 1, get(lower, i + 1) * margin);
    const end = (<usize>(i + 2)) << 3;
    let j: usize = 0;
    for (; j + 64 <= end; j += 64) {
      const a = upper + j;
      const b = lower + j;
      const from = u + j;
      const u0 = v128.load(from, 0);
      const u1 = v128.load(from, 16);
      const u2 = v128.load(from, 32);
      const u3 = v128.load(from, 48);
      v128.store(a, mulAdd(v128.load(a, 0), f0, u0), 0);
      v128.store(a, mulAdd(v128.load(a, 16), f0, u1), 16);
      v128.store(a, mulAdd(v128.load(a, 32), f0, u2), 32);
      v128.store(a, mulAdd(v128.load(a, 48), f0, u3), 48);
      v128.store(b, mulAdd(v128.load(b, 0), f1, u0), 0);
      v128.store(b, mulAdd(v128.load(b, 16), f1, u1), 16);
      v128.store(b, mulAdd(v128.load(b, 32), f1, u2), 32);
      v128.store(b, mulAdd(v128.load(b, 48), f1, u3), 48);
    }
    for (; j < end; j += 16) {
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
