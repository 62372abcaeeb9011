// Sums of outer products, and parts of row-major matrices.
import { add, at, get, mulAdd } from "./access";
import { addScaled } from "./vector";

/** out += factor * A'B, for A of `rows` by m and B of `rows` by n. Unlike a tiled product, it is fast for few rows. */
export function addOuterProducts(out: usize, factor: f64, a: usize, b: usize, rows: i32, m: i32, n: i32): void {
  const stride = (<usize>n) << 3;
  let row = 0;
  // Four rows at a time, which passes over `out` a quarter as often.
  for (; row + 4 <= rows; row += 4) {
    for (let i = 0; i < m; i++) {
      const f0 = f64x2.splat(factor * get(a, row * m + i));
      const f1 = f64x2.splat(factor * get(a, (row + 1) * m + i));
      const f2 = f64x2.splat(factor * get(a, (row + 2) * m + i));
      const f3 = f64x2.splat(factor * get(a, (row + 3) * m + i));
      let to = at(out, i * n);
      let from = at(b, row * n);
      for (const end = at(to, n & ~1); to < end; to += 16, from += 16) {
        const half = mulAdd(mulAdd(v128.load(to), f0, v128.load(from)), f1, v128.load(from + stride));
        v128.store(to, mulAdd(mulAdd(half, f2, v128.load(from + 2 * stride)), f3, v128.load(from + 3 * stride)));
      }
      for (let k = 0; k < 4 * (n & 1); k++) add(to, 0, factor * get(a, (row + k) * m + i) * get(from, k * n));
    }
  }
  for (; row < rows; row++) {
    for (let i = 0; i < m; i++) addScaled(at(out, i * n), factor * get(a, row * m + i), at(b, row * n), n);
  }
}

/** Copies a block of `rows` by `columns` between matrices whose rows lie so many values apart. */
export function copyBlock(to: usize, toStride: i32, from: usize, fromStride: i32, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) memory.copy(at(to, i * toStride), at(from, i * fromStride), (<usize>columns) << 3);
}
