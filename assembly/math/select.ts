// Choosing the largest values.
import { get, getInt, setInt } from "./access";

// @inline
function ranksBelow(values: usize, a: i32, b: i32): bool {
  return get(values, a) < get(values, b) || (get(values, a) === get(values, b) && a > b);
}

/** Puts `index` into a heap whose root ranks lowest, starting from a hole at `hole`. */
function sink(heap: usize, size: i32, values: usize, hole: i32, index: i32): void {
  for (let child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
    if (child + 1 < size && ranksBelow(values, getInt(heap, child + 1), getInt(heap, child))) child++;
    if (!ranksBelow(values, getInt(heap, child), index)) break;
    setInt(heap, hole, getInt(heap, child));
    hole = child;
  }
  setInt(heap, hole, index);
}

/** Writes the int32 indices of the k <= n largest values, largest first and ties by index. With k = n it sorts. */
export function topK(out: usize, k: i32, values: usize, n: i32): void {
  if (k <= 0) return;
  for (let i = k - 1; i >= 0; i--) sink(out, k, values, i, i);
  for (let i = k; i < n; i++) if (ranksBelow(values, getInt(out, 0), i)) sink(out, k, values, 0, i);
  for (let size = k - 1; size > 0; size--) {
    const lowest = getInt(out, 0);
    sink(out, size, values, 0, getInt(out, size));
    setInt(out, size, lowest);
  }
}
