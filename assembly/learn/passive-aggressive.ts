// Crammer, Dekel, Keshet, Shalev-Shwartz and Singer, "Online Passive-Aggressive Algorithms".
import { add, at, get } from "../math/access";
import { addRow, batchCount, batchIndices, batchValues, batchWeight, rowDot } from "../math/row";
import { addScaled, dot } from "../math/vector";
import { headMargin, headStep } from "./heads";
import { checkAndMeasure, stepAndMeasure } from "./step-and-measure";

const HARD = 0;
const LINEAR = 1;
/** Not a kind of slack: the block loops then take a step of C on each mistake. */
const PERCEPTRON = 3;
/** The norm leaves the intercept out, so on short rows an uncapped step overshoots, and would grow until it overflowed. */
const LONGEST: f64 = 1e100;

/** The step of PA, PA-I or PA-II, for a row of squared length `norm`. A row's weight multiplies `c`. */
export function slackStep(variant: i32, loss: f64, norm: f64, c: f64): f64 {
  const squared = variant !== HARD && variant !== LINEAR;
  // A row too short to square cannot be fitted by any finite step.
  if (!squared && norm < 1e-200) return 0;
  const step = loss / (squared ? norm + 0.5 / c : norm);
  const longest = variant === LINEAR ? c : LONGEST;
  // biome-ignore lint/complexity/useMathMinMax: a comparison is faster than min, which must handle NaN.
  return step < longest ? step : longest;
}

// In each loop `settings` holds the variant, C, whether there is an intercept, and epsilon.

// @inline
function stepFor(settings: usize, loss: f64, norm: f64, weight: f64): f64 {
  const c = get(settings, 1) * weight;
  return <i32>get(settings, 0) === PERCEPTRON ? c : slackStep(<i32>get(settings, 0), loss, norm, c);
}

/** The margin beyond which a row causes no step. */
// @inline
function wantedMargin(settings: usize): f64 {
  return <f64>(<i32>get(settings, 0) !== PERCEPTRON);
}

/**
 * One head, with the hinge loss on targets of -1 and +1 or else the epsilon-insensitive loss. On dense rows each step
 * is put off until the pass over the next row, which loads the weights anyway; the result is the same to the bit.
 */
// @inline
function learnHead(
  hinge: bool,
  settings: usize,
  head: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  let owed: f64 = 0;
  let previous = values;
  let count = 0;
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    count = batchCount(offsets, i);
    const sums = indices
      ? f64x2(rowDot(at(head, 1), x, columns, count), dot(x, x, count))
      : stepAndMeasure(at(head, 1), owed, previous, x, count);
    const margin = f64x2.extract_lane(sums, 0) + get(head, 0);
    const y = get(targets, i);
    const loss = hinge ? wantedMargin(settings) - y * margin : abs(y - margin) - get(settings, 3);
    owed = 0;
    if (loss < 0) continue;
    const step = copysign(
      stepFor(settings, loss, f64x2.extract_lane(sums, 1), batchWeight(weights, i)),
      hinge ? y : y - margin,
    );
    if (get(settings, 2) !== 0) add(head, 0, step);
    if (indices) addRow(at(head, 1), step, x, columns, count);
    else owed = step;
    previous = x;
  }
  if (owed !== 0) addScaled(at(head, 1), owed, previous, count);
}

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
  learnHead(true, settings, head, values, indices, offsets, rows, targets, weights);
}

/** `learnHinge` on one dense row that is yet unchecked. Returns 0, and learns nothing, unless it is below `ceiling`. */
export function learnHingeBelow(settings: usize, head: usize, x: usize, count: i32, y: f64, ceiling: f64): i32 {
  const sums = checkAndMeasure(at(head, 1), x, count, ceiling);
  const norm = f64x2.extract_lane(sums, 1);
  if (norm < 0) return 0;
  const loss = wantedMargin(settings) - y * (f64x2.extract_lane(sums, 0) + get(head, 0));
  if (loss < 0) return 1;
  const step = copysign(stepFor(settings, loss, norm, 1), y);
  if (get(settings, 2) !== 0) add(head, 0, step);
  if (step !== 0) addScaled(at(head, 1), step, x, count);
  return 1;
}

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
  learnHead(false, settings, head, values, indices, offsets, rows, targets, weights);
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
    const loss = wantedMargin(settings) - headMargin(own, x, columns, count) + rivalMargin;
    if (loss < 0) continue;
    const step = stepFor(settings, loss, 2 * dot(x, x, count), batchWeight(weights, i));
    headStep(own, step, <i32>get(settings, 2), x, columns, count);
    headStep(rival, -step, <i32>get(settings, 2), x, columns, count);
  }
}
