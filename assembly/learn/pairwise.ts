// Class reservoirs, and the hinge step over a row's pairs with the opposite one.
import { add, at, get, getInt, lanes, mulAdd, set, setInt } from "../math/access";
import { below, uniform } from "../math/random";
import { addScaled, dot, squaredDistance } from "../math/vector";

/**
 * The slot of a reservoir for its class's row number `seen`, counted from 1; or -1 to leave the row out. Vitter,
 * "Random Sampling with a Reservoir", Algorithm R.
 */
export function reservoirSlot(random: usize, seen: f64, capacity: i32): i32 {
  if (seen <= <f64>capacity) return <i32>seen - 1;
  return uniform(random) * seen < <f64>capacity ? below(random, capacity) : -1;
}

/** Writes the scores of four rows. They share each load of the weights. */
// @inline
function scoreFour(out: usize, weights: usize, a: usize, b: usize, c: usize, d: usize, n: i32): void {
  let sa = f64x2.splat(0);
  let sb = sa;
  let sc = sa;
  let sd = sa;
  for (let j: usize = 0, end = (<usize>(n & ~3)) << 3; j < end; j += 32) {
    const w0 = v128.load(weights + j);
    const w1 = v128.load(weights + j, 16);
    sa = f64x2.add(sa, mulAdd(f64x2.mul(w0, v128.load(a + j)), w1, v128.load(a + j, 16)));
    sb = f64x2.add(sb, mulAdd(f64x2.mul(w0, v128.load(b + j)), w1, v128.load(b + j, 16)));
    sc = f64x2.add(sc, mulAdd(f64x2.mul(w0, v128.load(c + j)), w1, v128.load(c + j, 16)));
    sd = f64x2.add(sd, mulAdd(f64x2.mul(w0, v128.load(d + j)), w1, v128.load(d + j, 16)));
  }
  set(out, 0, lanes(sa));
  set(out, 1, lanes(sb));
  set(out, 2, lanes(sc));
  set(out, 3, lanes(sd));
  for (let k = n & ~3; k < n; k++) {
    add(out, 0, get(weights, k) * get(a, k));
    add(out, 1, get(weights, k) * get(b, k));
    add(out, 2, get(weights, k) * get(c, k));
    add(out, 3, get(weights, k) * get(d, k));
  }
}

/** weights += factor * the sum of the rows whose addresses are listed. Twelve columns at a time stay in registers. */
function addRows(weights: usize, factor: f64, addresses: usize, rows: i32, n: i32): void {
  const f = f64x2.splat(factor);
  let k = 0;
  for (; k + 12 <= n; k += 12) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let i = 0; i < rows; i++) {
      const cells = at(getInt(addresses, i), k);
      s0 = f64x2.add(s0, v128.load(cells));
      s1 = f64x2.add(s1, v128.load(cells, 16));
      s2 = f64x2.add(s2, v128.load(cells, 32));
      s3 = f64x2.add(s3, v128.load(cells, 48));
      s4 = f64x2.add(s4, v128.load(cells, 64));
      s5 = f64x2.add(s5, v128.load(cells, 80));
    }
    const w = at(weights, k);
    v128.store(w, mulAdd(v128.load(w), f, s0));
    v128.store(w, mulAdd(v128.load(w, 16), f, s1), 16);
    v128.store(w, mulAdd(v128.load(w, 32), f, s2), 32);
    v128.store(w, mulAdd(v128.load(w, 48), f, s3), 48);
    v128.store(w, mulAdd(v128.load(w, 64), f, s4), 64);
    v128.store(w, mulAdd(v128.load(w, 80), f, s5), 80);
  }
  for (; k + 4 <= n; k += 4) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    for (let i = 0; i < rows; i++) {
      s0 = f64x2.add(s0, v128.load(at(getInt(addresses, i), k)));
      s1 = f64x2.add(s1, v128.load(at(getInt(addresses, i), k), 16));
    }
    v128.store(at(weights, k), mulAdd(v128.load(at(weights, k)), f, s0));
    v128.store(at(weights, k), mulAdd(v128.load(at(weights, k), 16), f, s1), 16);
  }
  for (; k < n; k += 2) {
    let sum = f64x2.splat(0);
    for (let i = 0; i < rows; i++) sum = f64x2.add(sum, v128.load(at(getInt(addresses, i), k)));
    add(weights, k, factor * f64x2.extract_lane(sum, 0));
    if (k + 1 < n) add(weights, k + 1, factor * f64x2.extract_lane(sum, 1));
  }
}

/**
 * weights += step * y * (x - b), summed over the stored rows b whose pair has a margin below 1 under the old weights.
 * With `closed`, a margin of exactly 1 counts too. `work` holds 2 * rows + 4 values.
 */
export function pairwiseStep(
  weights: usize,
  n: i32,
  x: usize,
  y: f64,
  stored: usize,
  stride: i32,
  rows: i32,
  step: f64,
  closed: i32,
  work: usize,
): void {
  const score = dot(weights, x, n);
  const limit = closed ? 1 + f64.EPSILON : 1;
  const addresses = at(work, rows + 4);
  const last = at(stored, (rows - 1) * stride);
  let active = 0;
  for (let first = 0; first < rows; first += 4) {
    const a = at(stored, first * stride);
    scoreFour(
      at(work, first),
      weights,
      a,
      min(at(a, stride), last),
      min(at(a, 2 * stride), last),
      min(at(a, 3 * stride), last),
      n,
    );
  }
  // Judging the scores in a loop of their own keeps the one above free of stores that it must wait for.
  for (let i = 0; i < rows; i++) {
    setInt(addresses, active, <i32>at(stored, i * stride));
    active += <i32>(y * (score - get(work, i)) < limit);
  }
  if (active === 0) return;
  addRows(weights, -step * y, addresses, active, n);
  addScaled(weights, step * y * <f64>active, x, n);
}

/** One passive-aggressive step for each pair in turn, of at most `cap`. */
export function sequentialSteps(
  weights: usize,
  n: i32,
  x: usize,
  y: f64,
  stored: usize,
  stride: i32,
  rows: i32,
  cap: f64,
): void {
  let score = dot(weights, x, n);
  for (let i = 0; i < rows; i++) {
    const other = at(stored, i * stride);
    const loss = 1 - y * (score - dot(weights, other, n));
    if (loss <= 0) continue;
    const distance = squaredDistance(x, other, n);
    if (distance === 0) continue;
    const step = y * min(cap, loss / distance);
    addScaled(weights, step, x, n);
    addScaled(weights, -step, other, n);
    score = dot(weights, x, n);
  }
}
