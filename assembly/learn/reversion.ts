// Strategies that expect prices to turn back (Salas's thesis, sections 3.3 and 6.3).
import { add, at, get, set } from "../math/access";
import { projectSimplex } from "../math/simplex";
import { addScaled, dot, scale, sum } from "../math/vector";
import { center } from "./trading";

/** A forecast that a collapsing price would otherwise overflow. */
const LARGEST: f64 = 1e100;

/**
 * Eq. 6.17: z = the mean of the last `known` prices over today's. `past` has `lags` rows of earlier prices over today's,
 * which start as 0. Its rows and z are `stride` values long, an even number.
 */
export function simpleForecast(z: usize, past: usize, lags: i32, stride: i32, known: f64, x: usize, n: i32): void {
  const ones = f64x2.splat(1);
  const largest = f64x2.splat(LARGEST);
  for (let i = 0; i < n; i += 2) {
    const inverse = f64x2.div(ones, i + 1 < n ? v128.load(at(x, i)) : v128.load64_splat(at(x, i)));
    let total = ones;
    let newer = ones;
    for (let lag = 0, cell = at(past, i); lag < lags; lag++, cell = at(cell, stride)) {
      const ratio = f64x2.pmin(largest, f64x2.mul(newer, inverse));
      newer = v128.load(cell);
      v128.store(cell, ratio);
      total = f64x2.add(total, ratio);
    }
    v128.store(at(z, i), f64x2.div(total, f64x2.splat(known)));
  }
}

/** Eq. 6.18. */
export function exponentialForecast(z: usize, smoothing: f64, x: usize, n: i32): void {
  for (let i = 0; i < n; i++) set(z, i, min(smoothing + ((1 - smoothing) * get(z, i)) / get(x, i), LARGEST));
}

/**
 * The passive-aggressive step that takes b.v up to `goal` (sign 1, OLMAR) or down to it (sign -1, PAMR), and then back
 * to the simplex. Its length is min(cap, loss / (squared norm + slack)).
 */
export function revert(b: usize, v: usize, n: i32, sign: f64, goal: f64, cap: f64, slack: f64, work: usize): void {
  const loss = sign * (goal - dot(b, v, n));
  const norm = center(work, v, n);
  if (!(loss > 0 && norm > 0)) return;
  addScaled(b, sign * min(cap, loss / (norm + slack)), work, n);
  projectSimplex(b, n);
}

/** The largest of 0 and the real roots of a L^2 + k L + c. */
function largestRoot(a: f64, k: f64, c: f64): f64 {
  const half = -0.5 * (k + copysign(sqrt(k * k - 4 * a * c), k));
  let root: f64 = 0;
  if (isFinite(half / a)) root = max(root, half / a);
  if (isFinite(c / half)) root = max(root, c / half);
  return root;
}

/** One day of CWMR, with the variances s, in its deviation or its variance form. */
export function revertWithConfidence(b: usize, s: usize, x: usize, n: i32, phi: f64, goal: f64, deviation: i32): void {
  const mean = dot(s, x, n) / sum(s, n);
  const shortfall = goal - dot(b, x, n);
  let variance: f64 = 0;
  let spread: f64 = 0;
  for (let i = 0; i < n; i++) {
    variance += get(s, i) * get(x, i) * get(x, i);
    spread += get(s, i) * (get(x, i) - mean) * (get(x, i) - mean);
  }
  const width = phi * phi * variance;
  const lambda = deviation
    ? largestRoot(spread * (spread + width), shortfall * (2 * spread + width), shortfall * shortfall - width)
    : largestRoot(2 * phi * variance * spread, spread + 2 * phi * variance * shortfall, shortfall - phi * variance);
  // When the relatives are equal, all that is left of their spread is rounding, by which the step would be divided.
  if (spread <= 1e-28 * variance) return;
  // The printed form of the deviation's gain subtracts two nearly equal numbers in a denominator; this one does not.
  const push = lambda * phi * variance;
  const gain = lambda * phi * (deviation ? (push + sqrt(push * push + 4 * variance)) / (2 * variance) : 2);
  for (let i = 0; i < n; i++) {
    add(b, i, -min(lambda, LARGEST) * get(s, i) * (get(x, i) - mean));
    const shrunk = 1 / (1 / get(s, i) + min(gain, LARGEST) * get(x, i) * get(x, i));
    set(s, i, shrunk + (deviation ? f64.EPSILON : 1e-200));
  }
  scale(s, 1 / (<f64>n * sum(s, n)), s, n);
  projectSimplex(b, n);
}

/** For each of n series that lie `stride` apart, writes its `window` values centred and of norm 1 (or 0), and their sum. */
export function unitWindows(out: usize, sums: usize, series: usize, stride: i32, n: i32, window: i32): void {
  for (let i = 0; i < n; i++) {
    const row = at(out, i * window);
    const norm = center(row, at(series, i * stride), window);
    scale(row, norm > 0 ? 1 / sqrt(norm) : 0, row, window);
    set(sums, i, sum(at(series, i * stride), window));
  }
}

/**
 * Anticor's transfers, all at once. Row i of `correlation` is asset i's older window against each newer one, and `sums`
 * the newer log returns. `work` holds 3n + 1 values.
 */
export function transferClaims(b: usize, correlation: usize, sums: usize, n: i32, work: usize): void {
  const bonus = at(work, n);
  const claims = at(bonus, n);
  memory.fill(work, 0, (<usize>n) << 3);
  for (let i = 0; i < n; i++) set(bonus, i, max(0, -get(correlation, i * n + i)));
  for (let i = 0; i < n; i++) {
    if (get(b, i) < 1e-200) continue;
    // A last lane beyond n lands in the spare room of `claims`, and is never summed.
    for (let j = 0; j < n; j += 2) {
      const r = v128.load(at(correlation, i * n + j));
      const behind = f64x2.le(v128.load(at(sums, j)), v128.load64_splat(at(sums, i)));
      const claim = f64x2.add(f64x2.add(r, v128.load64_splat(at(bonus, i))), v128.load(at(bonus, j)));
      v128.store(at(claims, j), v128.and(claim, v128.and(behind, f64x2.gt(r, f64x2.splat(0)))));
    }
    const total = sum(claims, n);
    if (total > 0) addScaled(work, get(b, i) / total, claims, n);
    else add(work, i, get(b, i));
  }
  scale(b, 1 / sum(work, n), work, n);
}
