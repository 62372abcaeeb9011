// Scaling by a column's range, or by a row's length.
import { at, get, set } from "../math/access";
import { columnOf } from "../math/row";
import { dot, scale } from "../math/vector";

/** Widens the columns' ranges to hold a row. A column is three values: whether it was seen, its least and its most. */
export function addRange(columns: usize, values: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const column = at(columns, 3 * columnOf(indices, i));
    const x = get(values, i);
    const seen = get(column, 0) !== 0;
    set(column, 0, 1);
    set(column, 1, seen ? min(get(column, 1), x) : x);
    set(column, 2, seen ? max(get(column, 2), x) : x);
  }
}

/**
 * Maps each range onto [low, high] if `shifted`; else divides by the column's largest magnitude, so that zero stays
 * zero. With `clip`, values outside the range are moved to its edge.
 */
export function scaleToRange(
  out: usize,
  columns: usize,
  width: i32,
  shifted: i32,
  low: f64,
  high: f64,
  clip: i32,
  values: usize,
  indices: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const index = columnOf(indices, i);
    const least = index < width ? get(columns, 3 * index + 1) : 0;
    const most = index < width ? get(columns, 3 * index + 2) : 0;
    const span = shifted ? most - least : max(abs(least), abs(most));
    let share = span > 1e-150 ? (get(values, i) - (shifted ? least : 0)) / span : 0;
    if (clip) share = min(max(share, shifted ? 0 : -1), 1);
    set(out, i, shifted ? low + (high - low) * share : share);
  }
}

/** Divides by the L1 norm (order 1), the L2 norm (2) or the largest magnitude (0). A zero row stays zero. */
export function normalize(out: usize, order: i32, values: usize, count: i32): void {
  let norm: f64 = 0;
  if (order === 2) norm = sqrt(dot(values, values, count));
  else for (let i = 0; i < count; i++) norm = order === 1 ? norm + abs(get(values, i)) : max(norm, abs(get(values, i)));
  scale(out, norm > 1e-300 ? 1 / norm : 1, values, count);
}
