// Comparing the latest days with the days that came before each day of a history.
import { add, at, get, set, setInt } from "../math/access";
import { squaredDistance, sum } from "../math/vector";

/**
 * Lengthens every window to `lag` days, and writes how close the one before each day from `lag` on is to the latest:
 * minus the squared distance, or the correlation. `totals` starts as zeros, and holds three values for each day and
 * three more: the squared distance to the latest window, and the sum and the sum of squares of the net returns.
 * `own` holds those two sums for each single day, and is filled when `lag` is 1.
 */
export function compareWindows(
  closeness: usize,
  totals: usize,
  own: usize,
  history: usize,
  days: i32,
  assets: i32,
  lag: i32,
  correlate: i32,
): void {
  const latest = at(history, (days - lag) * assets);
  for (let d = 0; d < days && correlate && lag === 1; d++) {
    const x = at(history, d * assets);
    let squares: f64 = 0;
    for (let i = 0; i < assets; i++) squares += (get(x, i) - 1) * (get(x, i) - 1);
    set(own, 2 * d, sum(x, assets) - <f64>assets);
    set(own, 2 * d + 1, squares);
  }
  const size = <f64>(lag * assets);
  const now = at(totals, 3 * days);
  for (let d = days; d >= lag; d--) {
    const then = at(totals, 3 * d);
    add(then, 0, squaredDistance(at(history, (d - lag) * assets), latest, assets));
    if (!correlate) {
      set(closeness, d, -get(then, 0));
      continue;
    }
    add(then, 1, get(own, 2 * (d - lag)));
    add(then, 2, get(own, 2 * (d - lag) + 1));
    const spread = get(then, 2) - (get(then, 1) * get(then, 1)) / size;
    const spreadNow = get(now, 2) - (get(now, 1) * get(now, 1)) / size;
    const product = (get(then, 2) + get(now, 2) - get(then, 0)) / 2 - (get(then, 1) * get(now, 1)) / size;
    const varies = spread > 1e-10 * get(then, 2) && spreadNow > 1e-10 * get(now, 2);
    set(closeness, d, varies ? product / sqrt(spread * spreadNow) : 0);
  }
}

/** Lists, as int32, the indices of the values that reach `least`, and returns how many there are. */
export function listReaching(out: usize, values: usize, n: i32, least: f64): i32 {
  let count = 0;
  for (let i = 0; i < n; i++) {
    setInt(out, count, i);
    count += <i32>(get(values, i) >= least);
  }
  return count;
}
