// Optimisation over the simplex: weights that are 0 or more and sum to 1.
import { add, at, get, getInt, lanes, set, setInt } from "./access";
import { addScaled, argMax, dot } from "./vector";

/** Replaces v with the nearest point of the simplex, by Michelot's rising threshold. */
export function projectSimplex(v: usize, n: i32): void {
  const end = at(v, n & ~1);
  let tops = v128.load64_splat(at(v, n - 1));
  for (let p = v; p < end; p += 16) tops = f64x2.pmax(tops, v128.load(p));
  // Measuring from the largest value keeps the digits that matter after a huge step, and puts the threshold above -1.
  const top = max(f64x2.extract_lane(tops, 0), f64x2.extract_lane(tops, 1));
  tops = f64x2.splat(top);
  const last = n & 1 ? get(v, n - 1) - top : -1;
  let threshold: f64 = -1;
  for (let before = n + 1; ; ) {
    const thresholds = f64x2.splat(threshold);
    let sums = f64x2.splat(0);
    let counts = i64x2.splat(0);
    for (let p = v; p < end; p += 16) {
      const value = f64x2.sub(v128.load(p), tops);
      const kept = f64x2.gt(value, thresholds);
      sums = f64x2.add(sums, v128.and(value, kept));
      counts = i64x2.sub(counts, kept);
    }
    const count = i32x4.extract_lane(counts, 0) + i32x4.extract_lane(counts, 2) + <i32>(last > threshold);
    if (count >= before) break;
    threshold = (lanes(sums) + (last > threshold ? last : 0) - 1) / <f64>count;
    before = count;
  }
  const thresholds = f64x2.splat(threshold);
  for (let p = v; p < end; p += 16) {
    v128.store(p, f64x2.pmax(f64x2.splat(0), f64x2.sub(f64x2.sub(v128.load(p), tops), thresholds)));
  }
  if (n & 1) set(v, n - 1, max(last - threshold, 0));
}

/**
 * Minimises a convex quadratic from the feasible b, by moving weight between the two assets whose slopes differ most.
 * `slope` is the gradient at b, and is kept so. It stops when the slopes in use are within `tolerance` of the least.
 */
export function minimizeQuadratic(b: usize, slope: usize, hessian: usize, n: i32, tolerance: f64): void {
  for (let step = 0; step < 1000 + 200 * n; step++) {
    let to = 0;
    let from = -1;
    for (let i = 0; i < n; i++) {
      if (get(slope, i) < get(slope, to)) to = i;
      if (get(b, i) > 0 && (from < 0 || get(slope, i) > get(slope, from))) from = i;
    }
    const gap = get(slope, from) - get(slope, to);
    if (!(gap > tolerance)) return;
    const curvature = get(hessian, to * n + to) + get(hessian, from * n + from) - 2 * get(hessian, to * n + from);
    const amount = curvature * get(b, from) > gap ? gap / curvature : get(b, from);
    add(b, to, amount);
    set(b, from, max(get(b, from) - amount, 0));
    addScaled(slope, amount, at(hessian, to * n), n);
    addScaled(slope, -amount, at(hessian, from * n), n);
  }
}

/** One damped Newton step of `maximizeGrowth` among the k assets in `active`. `work` holds k * (k + 3) values. */
function newtonStep(
  b: usize,
  history: usize,
  assets: i32,
  days: usize,
  count: i32,
  gradient: usize,
  inverses: usize,
  active: usize,
  k: i32,
  work: usize,
): void {
  const next = at(work, k);
  const slope = at(next, k);
  const hessian = at(slope, k);
  memory.fill(hessian, 0, (<usize>(k * k)) << 3);
  for (let d = 0; d < count; d++) {
    const x = at(history, getInt(days, d) * assets);
    // Steps sum to 0, so taking 1 from each ratio changes nothing but the rounding.
    for (let i = 0; i < k; i++) {
      const ratio = get(x, getInt(active, i)) * get(inverses, d) - 1;
      set(work, i, ratio);
      for (let j = 0; j <= i; j++) add(hessian, i * k + j, ratio * get(work, j));
    }
  }
  for (let i = 0; i < k; i++) {
    for (let j = 0; j < i; j++) set(hessian, j * k + i, get(hessian, i * k + j));
    set(next, i, get(b, getInt(active, i)));
    set(slope, i, <f64>count - get(gradient, getInt(active, i)));
  }
  minimizeQuadratic(next, slope, hessian, k, 1e-11 * <f64>count);
  for (let i = 0; i < k; i++) set(work, i, get(next, i) - get(b, getInt(active, i)));
  let decrement: f64 = 0;
  for (let i = 0; i < k; i++) decrement += get(work, i) * dot(at(hessian, i * k), work, k);
  // A sum of logarithms is self-concordant, so this length always gains, with no line search.
  const length = decrement < 0.25 ? 1 : 1 / (1 + sqrt(decrement));
  for (let i = 0; i < k; i++) add(b, getInt(active, i), length * get(work, i));
}

/**
 * Finds the constant mix b that maximises the sum of log(b.x) over the `count` rows of `history` that `days` lists.
 * With `warm` it starts from b. `work` holds count + assets * (assets + 5) values.
 */
export function maximizeGrowth(
  b: usize,
  history: usize,
  assets: i32,
  days: usize,
  count: i32,
  warm: i32,
  work: usize,
): void {
  const gradient = at(work, count);
  const active = at(gradient, assets);
  for (let round = warm; round < 200 + assets; round++) {
    memory.fill(gradient, 0, (<usize>assets) << 3);
    let k = 0;
    for (let i = 0; i < assets && round > 0; i++) if (get(b, i) > 0) setInt(active, k++, i);
    for (let d = 0; d < count; d++) {
      const x = at(history, getInt(days, d) * assets);
      let growth: f64 = round > 0 ? 0 : 1;
      for (let i = 0; i < k; i++) growth += get(b, getInt(active, i)) * get(x, getInt(active, i));
      set(work, d, 1 / growth);
    }
    for (let d = 0; d < count; d++) addScaled(gradient, get(work, d), at(history, getInt(days, d) * assets), assets);
    const best = argMax(gradient, assets);
    if (round === 0) {
      // The answer seldom holds more than a few assets, so start from one and let the others in one at a time.
      memory.fill(b, 0, (<usize>assets) << 3);
      set(b, best, 1);
      continue;
    }
    // By concavity, this excess bounds the log wealth that is still to be gained.
    if (get(gradient, best) - <f64>count <= 1e-9 * <f64>count) return;
    if (get(b, best) === 0) setInt(active, k++, best);
    newtonStep(b, history, assets, days, count, gradient, work, active, k, at(active, assets));
  }
}
