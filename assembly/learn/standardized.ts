// A standard scaler and a first-order learner in one call, so that a pipeline enters the module once a row.
//
// The row is a batch of one, whose first `numbers` entries are standardised in place; the rest are indicators.
import { getInt } from "../math/access";
import { magnitudeLevel } from "../math/vector";
import { headMargins } from "./heads";
import { learnLogistic } from "./logistic";
import { addMoments, standardize } from "./moments";
import { learnHinge, learnInsensitive, learnRivalHinge } from "./passive-aggressive";

// As in RULES of src/linear/record-line.ts.
const LOGISTIC = 0;
const INSENSITIVE = 2;
/** Every column of the row has moments. */
const ANY_WIDTH = i32.MAX_VALUE;

export function standardizedMargins(
  out: usize,
  heads: usize,
  stride: i32,
  headCount: i32,
  moments: usize,
  clip: f64,
  values: usize,
  indices: usize,
  numbers: i32,
  count: i32,
): void {
  standardize(values, moments, ANY_WIDTH, 1, clip, values, indices, numbers);
  headMargins(out, heads, stride, headCount, values, indices, count);
}

/** Adds the row to the moments if `gathering`, learns it, and returns its `magnitudeLevel` once standardised. */
export function learnStandardized(
  rule: i32,
  settings: usize,
  heads: usize,
  squares: usize,
  stride: i32,
  headCount: i32,
  work: usize,
  moments: usize,
  gathering: i32,
  clip: f64,
  values: usize,
  indices: usize,
  numbers: i32,
  offsets: usize,
  target: usize,
): i32 {
  if (gathering) addMoments(moments, values, indices, numbers);
  standardize(values, moments, ANY_WIDTH, 1, clip, values, indices, numbers);
  if (rule === LOGISTIC)
    learnLogistic(settings, heads, squares, stride, headCount, work, values, indices, offsets, 1, target, 0);
  else if (rule === INSENSITIVE) learnInsensitive(settings, heads, values, indices, offsets, 1, target, 0);
  else if (headCount === 1) learnHinge(settings, heads, values, indices, offsets, 1, target, 0);
  else learnRivalHinge(settings, heads, stride, headCount, values, indices, offsets, 1, target, 0);
  return magnitudeLevel(values, getInt(offsets, 1));
}
