// Linear heads for very wide rows, with a variance for each weight, and naive Bayes beside them.
//
// A slot has a cell for each class: three float32 values, the weight, the precision that it has gained, and the sum of
// the positive values seen with that class. With no classes a slot has one cell, for a number.
import { add, at, get, getInt, set } from "../math/access";
import { softmax } from "../math/scalar";
import { moderation } from "./shared-heads";

const CELL = 12;
/** Naive Bayes adds this share of a typical value to every sum. */
const SMOOTHING: f64 = 0.1;

// @inline
function varianceOf(cell: usize, prior: f64): f64 {
  return prior / (1 + prior * <f64>load<f32>(cell, 4));
}

/**
 * Writes three runs of one value a class: the logits or the number, the log-likelihoods of naive Bayes, and the
 * variances. `masses` holds the sum of all values for each class.
 */
export function consultWide(
  out: usize,
  classes: i32,
  cells: usize,
  slotBytes: i32,
  slots: usize,
  values: usize,
  count: i32,
  prior: f64,
  masses: usize,
  typical: f64,
): void {
  const heads = max(classes, 1);
  const bayes = at(out, heads);
  const variances = at(bayes, heads);
  const pseudo = SMOOTHING * typical;
  memory.fill(out, 0, 24 * heads);
  let mass: f64 = 1e-100;
  for (let k = 0; k < classes; k++) mass += get(masses, k);
  for (let i = 0; i < count; i++) {
    const x = get(values, i);
    const first = cells + getInt(slots, i) * slotBytes;
    let seen: f64 = 0;
    for (let k = 0, cell = first; k < heads; k++, cell += CELL) {
      add(out, k, x * <f64>load<f32>(cell));
      add(variances, k, x * x * varianceOf(cell, prior));
      seen += <f64>load<f32>(cell, 8);
    }
    // Each class's rate is smoothed towards the rate in all classes, so that a class with few rows is not favoured.
    for (let k = 0, cell = first; k < classes && x > 0 && seen > 0; k++, cell += CELL) {
      const expected = (seen * get(masses, k)) / mass;
      add(bayes, k, x * Math.log((<f64>load<f32>(cell, 8) + pseudo) / (expected + pseudo)));
    }
  }
  let variance: f64 = 0;
  for (let k = 0; k < classes; k++) variance += get(variances, k) / classes;
  for (let k = 0; k < classes; k++) set(out, k, get(out, k) * moderation(variance));
}

/** One step of assumed-density filtering, given what `consultWide` wrote to `said` (which is overwritten). */
export function teachWide(
  said: usize,
  classes: i32,
  cells: usize,
  slotBytes: i32,
  slots: usize,
  values: usize,
  count: i32,
  prior: f64,
  masses: usize,
  target: f64,
): void {
  const heads = max(classes, 1);
  if (classes) softmax(said, classes);
  for (let k = 0; k < heads; k++) {
    const variance = get(said, 2 * heads + k);
    const p = get(said, k);
    const own = classes !== 0 && k === <i32>target;
    const error = classes ? <f64>own - p : target - p;
    if (classes && !own && p < 1e-3) continue;
    const shrink = classes ? moderation(variance) : 1;
    const curvature = classes ? p * (1 - p) * shrink * shrink : 1;
    const step = (error * shrink) / (1 + curvature * variance);
    for (let i = 0; i < count; i++) {
      const x = get(values, i);
      const cell = cells + getInt(slots, i) * slotBytes + k * CELL;
      const before = varianceOf(cell, prior);
      const others = max(variance - x * x * before, 0);
      store<f32>(cell, load<f32>(cell) + <f32>(step * before * x));
      store<f32>(cell, load<f32>(cell, 4) + <f32>((curvature * x * x) / (1 + curvature * others)), 4);
      if (!own || x <= 0) continue;
      store<f32>(cell, load<f32>(cell, 8) + <f32>x, 8);
      add(masses, k, x);
    }
  }
}
