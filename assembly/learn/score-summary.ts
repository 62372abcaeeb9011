// A summary of one class's scores in bounded memory: (score, count) points, highest score first.
// Only the order of scores is ever used, so AUC and average precision do not depend on their scale.
import { add, at, get, set } from "../math/access";

/** Merges `freshCount` scores, sorted upwards, into a summary. Writes the result to `out` and returns its size. */
export function absorbScores(out: usize, points: usize, size: i32, fresh: usize, freshCount: i32): i32 {
  let written = 0;
  for (let i = 0, j = freshCount - 1; i < size || j >= 0; ) {
    const old = j < 0 || (i < size && get(points, 2 * i) >= get(fresh, j));
    const score = old ? get(points, 2 * i) : get(fresh, j--);
    const count = old ? get(points, 2 * i++ + 1) : 1;
    if (written > 0 && get(out, 2 * written - 2) === score) {
      add(out, 2 * written - 1, count);
    } else {
      set(out, 2 * written, score);
      set(out, 2 * written++ + 1, count);
    }
  }
  return written;
}

/**
 * Joins neighbours, in place, up to `most` rows a point, and returns the new size. Near the top, where precision is
 * decided, a point holds at most 1 in 256 of the rows above it. The heavier neighbour gives its score; ties alternate,
 * so that joining moves rows up as often as down.
 */
export function coarsenScores(points: usize, size: i32, most: f64): i32 {
  let written = 0;
  let above: f64 = 0;
  let ties = 0;
  for (let i = 0; i < size; i++) {
    const count = get(points, 2 * i + 1);
    const last = at(points, 2 * written - 2);
    if (written > 0 && get(last, 1) + count <= min(most, above / 256)) {
      if (count > get(last, 1) || (count === get(last, 1) && (ties++ & 1) === 1)) set(last, 0, get(points, 2 * i));
      add(last, 1, count);
    } else {
      v128.store(at(points, 2 * written++), v128.load(at(points, 2 * i)));
    }
    above += count;
  }
  return written;
}

/**
 * Sweeps a threshold down through both summaries. Writes to `out` the true and false positives at each distinct score,
 * and to `areas` the AUC and the average precision. Returns the number of thresholds.
 */
export function sweepScores(
  out: usize,
  areas: usize,
  positives: usize,
  positiveSize: i32,
  negatives: usize,
  negativeSize: i32,
): i32 {
  let hits: f64 = 0;
  let alarms: f64 = 0;
  let ordered: f64 = 0;
  let precisions: f64 = 0;
  let steps = 0;
  for (let i = 0, j = 0; i < positiveSize || j < negativeSize; steps++) {
    const score = max(
      i < positiveSize ? get(positives, 2 * i) : -Infinity,
      j < negativeSize ? get(negatives, 2 * j) : -Infinity,
    );
    const newHits = i < positiveSize && get(positives, 2 * i) === score ? get(positives, 2 * i++ + 1) : 0;
    const newAlarms = j < negativeSize && get(negatives, 2 * j) === score ? get(negatives, 2 * j++ + 1) : 0;
    ordered += newAlarms * (hits + newHits / 2);
    hits += newHits;
    alarms += newAlarms;
    precisions += (newHits * hits) / (hits + alarms);
    set(out, 2 * steps, hits);
    set(out, 2 * steps + 1, alarms);
  }
  set(areas, 0, ordered / (hits * alarms));
  set(areas, 1, precisions / hits);
  return steps;
}
