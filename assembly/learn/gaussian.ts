// A Gaussian over a linear head: the state of every second-order learner.
//
// `mean` is a head of n values, n being even. A full `spread` is a symmetric matrix of that size, and takes dense
// rows; a diagonal one is n variances. Without an intercept its variance is zero, so that it never moves.
import { add, at, get, set } from "../math/access";
import { columnOf } from "../math/row";
import { symmetricProject, symmetricRankOne } from "../math/symmetric";
import { addScaled } from "../math/vector";

/** The variance x'S x of the margin. For a full spread it leaves S x at the start of `work`, which holds 2n values. */
export function marginVariance(
  spread: usize,
  n: i32,
  diagonal: i32,
  work: usize,
  values: usize,
  indices: usize,
  count: i32,
): f64 {
  if (diagonal) {
    let total = get(spread, 0);
    for (let i = 0; i < count; i++) total += get(spread, 1 + columnOf(indices, i)) * get(values, i) * get(values, i);
    return total;
  }
  const x = at(work, n);
  set(x, n - 1, 0);
  set(x, 0, 1);
  memory.copy(at(x, 1), values, (<usize>count) << 3);
  return max(symmetricProject(spread, n, x, work), 0);
}

/**
 * Follows `marginVariance`, which gave `variance` for the same row and `work`. Moves the mean by step * S x, and adds
 * gain * x x' to the inverse of the spread (for a diagonal spread, only the diagonal of that).
 */
export function gaussianStep(
  mean: usize,
  spread: usize,
  n: i32,
  diagonal: i32,
  work: usize,
  variance: f64,
  step: f64,
  gain: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  if (diagonal) {
    diagonalStep(mean, spread, 0, 1, step, gain);
    for (let i = 0; i < count; i++) diagonalStep(mean, spread, 1 + columnOf(indices, i), get(values, i), step, gain);
  } else if (variance > 0) {
    addScaled(mean, step, work, n);
    symmetricRankOne(spread, n, -gain / (1 + gain * variance), work);
  }
}

// @inline
function diagonalStep(mean: usize, spread: usize, column: i32, x: f64, step: f64, gain: f64): void {
  const u = get(spread, column) * x;
  add(mean, column, step * u);
  set(spread, column, get(spread, column) / (1 + gain * u * x));
}
