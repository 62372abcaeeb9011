// Crammer, Dekel, Keshet, Shalev-Shwartz and Singer, "Online Passive-Aggressive Algorithms".
import { at, get } from "../math/access";
import { batchCount, batchIndices, batchValues, batchWeight } from "../math/row";
import { dot } from "../math/vector";
import { headMargin, headStep } from "./heads";

const HARD = 0;
const LINEAR = 1;

/** The step of PA, PA-I or PA-II, for a row of squared length `norm`. A row's weight multiplies `c`. */
export function slackStep(variant: i32, loss: f64, norm: f64, c: f64): f64 {
  if (variant !== HARD && variant !== LINEAR) return loss / (norm + 0.5 / c);
  // A row too short to square cannot be fitted by any finite step.
  if (norm < 1e-200) return 0;
  return variant === HARD ? loss / norm : min(c, loss / norm);
}

// In each loop `settings` holds the variant, C, whether there is an intercept, and epsilon.

// @inline
function stepFor(settings: usize, loss: f64, norm: f64, weight: f64): f64 {
  return slackStep(<i32>get(settings, 0), loss, norm, get(settings, 1) * weight);
}

/** Two classes, with targets of -1 and +1. */
export function learnHinge(
  settings: usize,
  head: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    const count = batchCount(offsets, i);
    const y = get(targets, i);
    const loss = 1 - y * headMargin(head, x, columns, count);
    if (loss <= 0) continue;
    const step = stepFor(settings, loss, dot(x, x, count), batchWeight(weights, i));
    headStep(head, y * step, <i32>get(settings, 2), x, columns, count);
  }
}

/** Regression, with the epsilon-insensitive loss. */
export function learnInsensitive(
  settings: usize,
  head: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    const count = batchCount(offsets, i);
    const error = get(targets, i) - headMargin(head, x, columns, count);
    const loss = abs(error) - get(settings, 3);
    if (loss <= 0) continue;
    const step = stepFor(settings, loss, dot(x, x, count), batchWeight(weights, i));
    headStep(head, copysign(step, error), <i32>get(settings, 2), x, columns, count);
  }
}

/** Many classes, with class indices as targets: the true class steps away from its strongest rival. */
export function learnRivalHinge(
  settings: usize,
  heads: usize,
  stride: i32,
  classes: i32,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    const count = batchCount(offsets, i);
    const own = at(heads, <i32>get(targets, i) * stride);
    let rival = own;
    let rivalMargin = -Infinity;
    for (let k = 0; k < classes; k++) {
      const head = at(heads, k * stride);
      if (head === own) continue;
      const margin = headMargin(head, x, columns, count);
      if (margin <= rivalMargin) continue;
      rival = head;
      rivalMargin = margin;
    }
    const loss = 1 - headMargin(own, x, columns, count) + rivalMargin;
    if (loss <= 0) continue;
    const step = stepFor(settings, loss, 2 * dot(x, x, count), batchWeight(weights, i));
    headStep(own, step, <i32>get(settings, 2), x, columns, count);
    headStep(rival, -step, <i32>get(settings, 2), x, columns, count);
  }
}
