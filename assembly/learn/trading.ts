// What a day does to a portfolio. x is the day's price relatives: each closing price over the one before.
import { at, get, lanes, mulAdd, set } from "../math/access";
import { dot, scale, sum } from "../math/vector";

/** The index of the first value outside [low, high], or -1. */
export function firstOutside(x: usize, n: i32, low: f64, high: f64): i32 {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  let i = 0;
  for (; i + 1 < n; i += 2) {
    const pair = v128.load(at(x, i));
    if (!i64x2.all_true(v128.and(f64x2.ge(pair, lows), f64x2.le(pair, highs)))) break;
  }
  for (; i < n; i++) if (!(get(x, i) >= low && get(x, i) <= high)) return i;
  return -1;
}

/** Buy and hold: each share grows with its asset. None quite reaches 0, so that any can come back. */
export function hold(shares: usize, x: usize, n: i32): void {
  const inverse = 1 / dot(shares, x, n);
  for (let i = 0; i < n; i++) set(shares, i, max(get(shares, i) * get(x, i) * inverse, 1e-280));
}

/**
 * Trades from `held` to b, and then lets the day pass. Writes the day's growth, and the sum of all that was bought and
 * sold as a share of the wealth. Weights that are all 0 stand for cash.
 */
export function tradeDay(growth: usize, traded: usize, held: usize, b: usize, x: usize, n: i32): void {
  let moved = f64x2.splat(0);
  let earned = moved;
  const end = (<usize>(n & ~1)) << 3;
  for (let i: usize = 0; i < end; i += 16) {
    const weights = v128.load(b + i);
    const values = f64x2.mul(weights, v128.load(x + i));
    moved = f64x2.add(moved, f64x2.abs(f64x2.sub(weights, v128.load(held + i))));
    earned = f64x2.add(earned, values);
    v128.store(held + i, values);
  }
  store<f64>(traded, lanes(moved) + (n & 1 ? abs(get(b, n - 1) - get(held, n - 1)) : 0));
  if (n & 1) set(held, n - 1, get(b, n - 1) * get(x, n - 1));
  const total = lanes(earned) + (n & 1 ? get(held, n - 1) : 0);
  store<f64>(growth, total > 0 ? total : 1);
  scale(held, 1 / load<f64>(growth), held, n);
}

/** The logarithm of the share of the wealth that costs leave, when each day keeps 1 - traded * cost / 2 (Eq. 6.19). */
export function logKept(traded: usize, days: i32, cost: f64): f64 {
  let total: f64 = 0;
  for (let d = 0; d < days; d++) total += Math.log(1 - 0.5 * cost * get(traded, d));
  return total;
}

/**
 * Writes the wealth after each day to `curve`, and to `summary` the final log wealth, the sum of the squared deviations
 * of the daily log returns, and the deepest fall of the log wealth from a peak.
 */
export function accountDays(summary: usize, curve: usize, growth: usize, traded: usize, days: i32, cost: f64): void {
  for (let d = 0; d < days; d++) set(curve, d, Math.log(get(growth, d) * (1 - 0.5 * cost * get(traded, d))));
  const mean = sum(curve, days) / <f64>days;
  let logWealth: f64 = 0;
  let squares: f64 = 0;
  let peak: f64 = 0;
  let fall: f64 = 0;
  for (let d = 0; d < days; d++) {
    const change = get(curve, d);
    squares += (change - mean) * (change - mean);
    logWealth += change;
    peak = max(peak, logWealth);
    fall = max(fall, peak - logWealth);
    set(curve, d, Math.exp(logWealth));
  }
  set(summary, 0, logWealth);
  set(summary, 1, squares);
  set(summary, 2, fall);
}

/** Writes v less its mean, and returns the sum of the squares. Equal values give exactly 0. */
export function center(out: usize, v: usize, n: i32): f64 {
  const first = load<f64>(v);
  const end = (<usize>(n & ~1)) << 3;
  let pair = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) pair = f64x2.add(pair, f64x2.sub(v128.load(v + i), f64x2.splat(first)));
  const mean = first + (lanes(pair) + (n & 1 ? get(v, n - 1) - first : 0)) / <f64>n;
  pair = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) {
    const centred = f64x2.sub(v128.load(v + i), f64x2.splat(mean));
    v128.store(out + i, centred);
    pair = mulAdd(pair, centred, centred);
  }
  if (!(n & 1)) return lanes(pair);
  set(out, n - 1, get(v, n - 1) - mean);
  return lanes(pair) + get(out, n - 1) * get(out, n - 1);
}
