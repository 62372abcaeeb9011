// The exponential histogram of Bifet and Gavaldà, "Learning from Time-Changing Data with Adaptive Windowing".
//
// A window is an array of levels. Level k holds its number of buckets, then for each bucket, oldest first, the mean and
// the sum of squared deviations of 2^k values. Higher levels are older. The caller keeps one level to spare.
import { at, get, set } from "../math/access";

/** A level that reaches this many buckets merges its oldest two. */
const FULL = 6;
const LEVEL = 1 + 2 * FULL;

function dropOldest(level: usize, count: i32): void {
  const left = <i32>get(level, 0) - count;
  memory.copy(at(level, 1), at(level, 1 + 2 * count), (<usize>left) << 4);
  memory.fill(at(level, 1 + 2 * left), 0, (<usize>count) << 4);
  set(level, 0, left);
}

/** Appends a value, and returns the number of levels that it touched. */
export function adwinAdd(window: usize, value: f64): i32 {
  let mean = value;
  let squares: f64 = 0;
  let touched = 1;
  for (let size: f64 = 1, level = window; ; size *= 2, level = at(level, LEVEL), touched++) {
    const count = <i32>get(level, 0);
    set(level, 1 + 2 * count, mean);
    set(level, 2 + 2 * count, squares);
    set(level, 0, count + 1);
    if (count + 1 < FULL) break;
    const gap = get(level, 1) - get(level, 3);
    mean = (get(level, 1) + get(level, 3)) / 2;
    squares = get(level, 2) + get(level, 4) + (size * gap * gap) / 2;
    dropOldest(level, 2);
  }
  return touched;
}

/** Writes the number of values, their mean and their variance. */
export function adwinMoments(out: usize, window: usize, levels: i32): void {
  let n: f64 = 0;
  let mean: f64 = 0;
  let squares: f64 = 0;
  for (let k = 0, size: f64 = 1; k < levels; k++, size *= 2) {
    const level = at(window, k * LEVEL);
    for (let b = 0; b < <i32>get(level, 0); b++) {
      const gap = get(level, 1 + 2 * b) - mean;
      const share = size / (n + size);
      squares += get(level, 2 + 2 * b) + gap * gap * n * share;
      mean += gap * share;
      n += size;
    }
  }
  set(out, 0, n);
  set(out, 1, mean);
  set(out, 2, n > 0 ? squares / n : 0);
}

/**
 * Finds the split, with `least` values on each side, whose gap in means is the largest multiple of the bound of
 * Eq. 3.1, and returns that multiple. Writes the number of older values and the newer mean minus the older.
 */
export function adwinBestSplit(out: usize, window: usize, levels: i32, delta: f64, least: f64): f64 {
  adwinMoments(out, window, levels);
  const n = get(out, 0);
  const mean = get(out, 1);
  const variance = get(out, 2);
  if (n < 2 * least) return 0;
  const confidence = Math.log((2 * Math.log(n)) / delta);
  let best: f64 = 0;
  let newer: f64 = 0;
  let excess: f64 = 0;
  for (let k = 0, size: f64 = 1; k < levels; k++, size *= 2) {
    const level = at(window, k * LEVEL);
    for (let b = <i32>get(level, 0) - 1; b >= 0; b--) {
      newer += size;
      excess += size * (get(level, 1 + 2 * b) - mean);
      if (newer < least || n - newer < least) continue;
      const reciprocal = n / (newer * (n - newer));
      const bound = sqrt(2 * reciprocal * variance * confidence) + (2 * reciprocal * confidence) / 3;
      const gap = excess * reciprocal;
      if (abs(gap) <= best * bound) continue;
      best = abs(gap) / bound;
      set(out, 0, n - newer);
      set(out, 1, gap);
    }
  }
  return best;
}

/** Drops the oldest `count` values, which must be whole buckets. */
export function adwinDrop(window: usize, levels: i32, count: f64): void {
  for (let k = levels - 1; k >= 0; k--) {
    const level = at(window, k * LEVEL);
    const size = <f64>((<u64>1) << k);
    const buckets = min(get(level, 0), floor(count / size));
    dropOldest(level, <i32>buckets);
    count -= buckets * size;
  }
}
