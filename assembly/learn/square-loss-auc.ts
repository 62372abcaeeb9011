// Natole, "Fast Optimization Algorithms for AUC Maximization", chapters 3 and 4.
//
// The printed steps diverge on long rows, and the average never recovers. So a step of the weights is at most 1 over
// the largest squared norm so far, which leaves rows of unit length with a learning rate up to 1 as they were.
import { add, get, set } from "../math/access";
import { batchCount, batchIndices, batchValues } from "../math/row";
import {
  accumulate,
  CENTRE,
  classScore,
  countRow,
  DUAL,
  foldScale,
  moveWeights,
  NORM,
  oppositeShare,
  project,
  REACH,
  ROWS,
  SCALE,
  shrinkWeights,
} from "./averaged-ranker";

// @inline
function clip(value: f64, bound: f64): f64 {
  return min(max(value, -bound), bound);
}

/** regSOLAM, Algorithm 18. `settings` holds zeta, lambda and the radius. */
function saddlePointStep(
  settings: usize,
  state: usize,
  width: i32,
  dots: usize,
  y: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  const side = <i32>(y > 0);
  const radius = get(settings, 2);
  const rate = get(settings, 0) / sqrt(get(state, ROWS));
  const step = min(rate, 1 / (get(state, REACH) + get(settings, 1)));
  const dualStep = min(rate, 1);
  const share = oppositeShare(state, side);
  const score = get(state, SCALE) * get(dots, 0);
  const residual = score - get(state, CENTRE + side);
  const dual = get(state, DUAL);
  accumulate(state, dualStep);
  // Shrinking may fold the scale into v, so the row's product with v is made again from its score.
  const factor = 1 - step * get(settings, 1);
  shrinkWeights(state, width, factor);
  set(dots, 0, (score * factor) / get(state, SCALE));
  moveWeights(state, dots, -step * 2 * share * (residual - y * (1 + dual)), values, indices, count);
  const length = get(state, SCALE) * sqrt(max(get(state, NORM), 0));
  if (length > radius) shrinkWeights(state, width, radius / length);
  const bound = radius * sqrt(get(state, REACH));
  set(state, CENTRE + side, clip(get(state, CENTRE + side) + 2 * dualStep * share * residual, bound));
  // The dual variable ascends; Algorithm 10 prints the opposite sign.
  set(state, DUAL, clip(dual - 2 * dualStep * share * (y * score + (1 - share) * dual), 2 * bound));
}

/** SPAM, Algorithm 20. `settings` holds C, the L2 penalty and the L1 penalty. */
function proximalStep(
  settings: usize,
  state: usize,
  width: i32,
  dots: usize,
  y: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  const side = <i32>(y > 0);
  const step = min(get(settings, 0) / sqrt(get(state, ROWS)), 1 / max(get(state, REACH), 1e-100));
  const residual = get(state, SCALE) * get(dots, 0) - classScore(state, 0, 1 - side) - y;
  moveWeights(state, dots, -step * 2 * oppositeShare(state, side) * residual, values, indices, count);
  if (get(settings, 2) > 0) foldScale(state, width, step * get(settings, 2));
  shrinkWeights(state, width, 1 / (1 + step * get(settings, 1)));
  accumulate(state, 1);
}

/** `phases` has bit 0 to count the rows in their classes, and bit 1 to learn from them. `dots` holds 5 values. */
export function learnSquareLoss(
  settings: usize,
  proximal: i32,
  phases: i32,
  state: usize,
  width: i32,
  dots: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    const count = batchCount(offsets, i);
    const y = get(targets, i);
    // With no mass outstanding, a step that the L1 penalty undoes leaves no rounding in the average.
    if (proximal && get(settings, 2) > 0) foldScale(state, width, 0);
    project(dots, state, x, columns, count);
    if (phases & 1) countRow(state, dots, <i32>(y > 0), x, columns, count);
    if (!(phases & 2)) continue;
    add(state, ROWS, 1);
    set(state, REACH, max(get(state, REACH), get(dots, 4)));
    if (proximal) proximalStep(settings, state, width, dots, y, x, columns, count);
    else saddlePointStep(settings, state, width, dots, y, x, columns, count);
  }
}
