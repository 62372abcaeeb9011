// Sums of e e' over rows e = (1, x), as a lower triangle packed row after row, which grows by appending.
// The shared rank-one kernel will not do here: it pads the diagonal, so that a row could not be taken out exactly.
import { add, at, get, set } from "../math/access";
import { addScaled } from "../math/vector";

/** Adds weight * e e' for a dense x. */
export function addOuterProduct(triangle: usize, weight: f64, x: usize, width: i32): void {
  add(triangle, 0, weight);
  for (let i = 1, row = at(triangle, 1); i <= width; row = at(row, ++i)) {
    const factor = weight * get(x, i - 1);
    if (factor === 0) continue;
    add(row, 0, factor);
    addScaled(at(row, 1), factor, x, i);
  }
}

/** Writes a A + b B to the lower triangle of a square matrix of size n, and the first column of a A - b B to `side`. */
export function blendTriangles(square: usize, side: usize, n: i32, a: f64, first: usize, b: f64, second: usize): void {
  for (let i = 0; i < n; i++, first = at(first, i), second = at(second, i)) {
    set(side, i, a * get(first, 0) - b * get(second, 0));
    for (let j = 0; j <= i; j++) set(square, i * n + j, a * get(first, j) + b * get(second, j));
  }
}
