// A linear head is an intercept followed by one weight a column. Several heads lie `stride` values apart.
import { add, at, get, set } from "../math/access";
import { addRow, rowDot } from "../math/row";

export function headMargin(head: usize, values: usize, indices: usize, count: i32): f64 {
  return rowDot(at(head, 1), values, indices, count) + get(head, 0);
}

export function headMargins(
  out: usize,
  heads: usize,
  stride: i32,
  headCount: i32,
  values: usize,
  indices: usize,
  count: i32,
): void {
  for (let k = 0; k < headCount; k++) set(out, k, headMargin(at(heads, k * stride), values, indices, count));
}

/** head += step * (1, row), the leading 1 being 0 without an intercept. */
// @inline
export function headStep(head: usize, step: f64, intercept: i32, values: usize, indices: usize, count: i32): void {
  addRow(at(head, 1), step, values, indices, count);
  if (intercept) add(head, 0, step);
}
