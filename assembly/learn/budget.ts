// Choosing what a full set of support vectors gives up.
import { at, get, set } from "../math/access";

/**
 * The slot whose term changes the function least when it is projected onto a new row: the least a^2 (k_rr - k_rx^2 /
 * k_xx), as in Wang and Vucetic, "Online Passive-Aggressive Algorithms on a Budget". That cost is written to `out`.
 */
export function cheapestToProject(
  out: usize,
  coefficients: usize,
  selves: usize,
  values: usize,
  self: f64,
  n: i32,
): i32 {
  let best = 0;
  set(out, 0, Infinity);
  for (let i = 0; i < n; i++) {
    const cost =
      get(coefficients, i) * get(coefficients, i) * (get(selves, i) - (get(values, i) * get(values, i)) / self);
    if (cost >= get(out, 0)) continue;
    set(out, 0, cost);
    best = i;
  }
  return best;
}

/** The slot onto which a new row projects best: the largest k_rx^2 / k_rr. */
export function closestInKernel(selves: usize, values: usize, n: i32): i32 {
  let best = 0;
  let most: f64 = 0;
  for (let i = 0; i < n; i++) {
    if (get(values, i) * get(values, i) <= most * get(selves, i)) continue;
    most = (get(values, i) * get(values, i)) / get(selves, i);
    best = i;
  }
  return best;
}

/** The dot product of two slots' coefficients, which lie in `classes` planes. */
// @inline
function overlap(planes: usize, stride: i32, classes: i32, i: i32, j: i32): f64 {
  let total: f64 = 0;
  for (let c = 0; c < classes; c++) total += get(at(planes, c * stride), i) * get(at(planes, c * stride), j);
  return total;
}

/** The first slot with the least |A|^2 k(z, z). */
export function lightest(planes: usize, stride: i32, classes: i32, selves: usize, n: i32): i32 {
  let best = 0;
  let least = Infinity;
  for (let i = 0; i < n; i++) {
    const weight = overlap(planes, stride, classes, i, i) * abs(get(selves, i));
    if (weight >= least) continue;
    least = weight;
    best = i;
  }
  return best;
}

/**
 * The loss of merging a light point into a heavier one at the Gaussian exponent u. Writes the light point's share h of
 * the position, and the factors of both coefficients. Setting the slope of |A_z|^2 to 0 gives a fixed point in h, which
 * climbs from 0 to the peak nearer the heavy point, the higher of at most two.
 */
function mergeLoss(out: usize, light: f64, heavy: f64, both: f64, u: f64): f64 {
  let h: f64 = 0;
  let a = Math.exp(-u);
  let b: f64 = 1;
  const apart = light + heavy + 2 * a * both;
  for (let round = 0; round < 40; round++) {
    const towardLight = a * (light * a + both * b);
    const next = towardLight / (towardLight + b * (heavy * b + both * a));
    if (!(next - h > 1e-7)) break;
    h = next;
    a = Math.exp(-u * (1 - h) * (1 - h));
    b = Math.exp(-u * h * h);
  }
  set(out, 0, h);
  set(out, 1, a);
  set(out, 2, b);
  return apart - (light * a * a + heavy * b * b + 2 * both * a * b);
}

/**
 * The best partner to merge the lightest point with, or -1 if all oppose it; Wang, Crammer and Vucetic, "Breaking the
 * Curse of Kernelization". `out` holds 6 values, and gets what `mergeLoss` writes for that partner.
 */
export function bestPartner(
  out: usize,
  planes: usize,
  stride: i32,
  classes: i32,
  distances: usize,
  gamma: f64,
  point: i32,
  n: i32,
): i32 {
  const light = overlap(planes, stride, classes, point, point);
  let nearest = -1;
  for (let i = 0; i < n; i++) {
    if (nearest >= 0 && get(distances, i) >= get(distances, nearest)) continue;
    if (i !== point && overlap(planes, stride, classes, point, i) >= 0) nearest = i;
  }
  let best = -1;
  let least = Infinity;
  let reach = Infinity;
  for (let turn = -1; turn < n && nearest >= 0; turn++) {
    const i = turn < 0 ? nearest : turn;
    const u = gamma * get(distances, i);
    if (u > reach || i === point || turn === nearest) continue;
    const both = overlap(planes, stride, classes, point, i);
    if (both < 0) continue;
    const loss = mergeLoss(at(out, 3), light, overlap(planes, stride, classes, i, i), both, u);
    if (!(loss < least)) continue;
    memory.copy(out, at(out, 3), 24);
    least = loss;
    best = i;
    // No partner does better than a twin, which loses 2 |A|^2 (1 - e^(-u/2))^2 up to u = 2. That rules out far ones.
    const gap = sqrt(max(least, 0) / (2 * light));
    if (gap < 0.632) reach = -2 * Math.log(1 - gap);
  }
  return best;
}
