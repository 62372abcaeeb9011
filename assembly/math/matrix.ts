// Products of row-major float64 matrices. An output never overlaps an input.
import { add, at, get, lanes, mulAdd, set } from "./access";
import { addScaled, dot } from "./vector";

/** out = A x, for A of `rows` by `columns`. */
export function matrixVector(out: usize, a: usize, x: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) set(out, i, dot(at(a, i * columns), x, columns));
}

/** out = A' x, for A of `rows` by `columns`. */
export function transposedVector(out: usize, a: usize, x: usize, rows: i32, columns: i32): void {
  memory.fill(out, 0, (<usize>columns) << 3);
  for (let i = 0; i < rows; i++) addScaled(out, get(x, i), at(a, i * columns), columns);
}

/** out = A', for A of `rows` by `columns`. */
export function transpose(out: usize, a: usize, rows: i32, columns: i32): void {
  for (let first = 0; first < rows; first += 16) {
    const end = min(first + 16, rows);
    for (let j = 0; j < columns; j++) for (let i = first; i < end; i++) set(out, j * rows + i, get(a, i * columns + j));
  }
}

/** The nine dot products of three rows of `a` with three of `b`, held in registers. */
function tile(out: usize, outStride: i32, a: usize, b: usize, depth: i32): void {
  const stride = (<usize>depth) << 3;
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s02 = s00;
  let s10 = s00;
  let s11 = s00;
  let s12 = s00;
  let s20 = s00;
  let s21 = s00;
  let s22 = s00;
  for (const end = at(a, depth & ~1); a < end; a += 16, b += 16) {
    const b0 = v128.load(b);
    const b1 = v128.load(b + stride);
    const b2 = v128.load(b + 2 * stride);
    let ai = v128.load(a);
    s00 = mulAdd(s00, ai, b0);
    s01 = mulAdd(s01, ai, b1);
    s02 = mulAdd(s02, ai, b2);
    ai = v128.load(a + stride);
    s10 = mulAdd(s10, ai, b0);
    s11 = mulAdd(s11, ai, b1);
    s12 = mulAdd(s12, ai, b2);
    ai = v128.load(a + 2 * stride);
    s20 = mulAdd(s20, ai, b0);
    s21 = mulAdd(s21, ai, b1);
    s22 = mulAdd(s22, ai, b2);
  }
  storeThree(out, s00, s01, s02);
  storeThree(at(out, outStride), s10, s11, s12);
  storeThree(at(out, 2 * outStride), s20, s21, s22);
  if (!(depth & 1)) return;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) add(out, i * outStride + j, get(a, i * depth) * get(b, j * depth));
  }
}

// @inline
function storeThree(out: usize, first: v128, second: v128, third: v128): void {
  set(out, 0, lanes(first));
  set(out, 1, lanes(second));
  set(out, 2, lanes(third));
}

function product(out: usize, a: usize, b: usize, m: i32, n: i32, depth: i32, lowerOnly: bool): void {
  // Rows of B are taken in panels of about 256 kB, which stay in cache while A passes by.
  const panel = 3 * max(1, 11000 / max(depth, 1));
  for (let first = 0; first < n; first += panel) {
    for (let i = lowerOnly ? first : 0; i < m; i += 3) {
      const end = min(min(first + panel, n), lowerOnly ? i + 3 : n);
      for (let j = first; j < end; j += 3) {
        if (i + 3 <= m && j + 3 <= n) {
          tile(at(out, i * n + j), n, at(a, i * depth), at(b, j * depth), depth);
          continue;
        }
        for (let p = i; p < min(i + 3, m); p++) {
          for (let q = j; q < min(j + 3, n); q++) set(out, p * n + q, dot(at(a, p * depth), at(b, q * depth), depth));
        }
      }
    }
  }
}

/** out = A B', for A of m by `depth` and B of n by `depth`. For A B, transpose B first. */
export function multiplyTransposed(out: usize, a: usize, b: usize, m: i32, n: i32, depth: i32): void {
  product(out, a, b, m, n, depth, false);
}

/** out = A A', for A of n by `depth`; exactly symmetric. */
export function gram(out: usize, a: usize, n: i32, depth: i32): void {
  product(out, a, a, n, n, depth, true);
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) set(out, j * n + i, get(out, i * n + j));
}

export function addDiagonal(a: usize, n: i32, amount: f64): void {
  for (let i = 0; i < n; i++) add(a, i * n + i, amount);
}
