// Platt, "Probabilistic Outputs for Support Vector Machines", with the Newton method of Lin, Lin and Weng,
// "A Note on Platt's Probabilistic Outputs for Support Vector Machines".
import { get, set } from "../math/access";

/** Returns the log-loss of sigmoid(slope * z + bias), and writes its Newton step for both and the decrement. */
function measure(out: usize, slope: f64, bias: f64, z: usize, targets: usize, weights: usize, n: i32): f64 {
  let loss: f64 = 0;
  let bySlope: f64 = 0;
  let byBias: f64 = 0;
  let slopeSlope: f64 = 1e-9;
  let slopeBias: f64 = 0;
  let biasBias: f64 = 1e-9;
  for (let i = 0; i < n; i++) {
    const logit = slope * get(z, i) + bias;
    const small = Math.exp(-abs(logit));
    const p = (logit >= 0 ? 1 : small) / (1 + small);
    const weight = get(weights, i);
    const residual = weight * (p - get(targets, i));
    const curvature = weight * p * (1 - p);
    loss += weight * (max(logit, 0) - get(targets, i) * logit + Math.log(1 + small));
    bySlope += residual * get(z, i);
    byBias += residual;
    slopeSlope += curvature * get(z, i) * get(z, i);
    slopeBias += curvature * get(z, i);
    biasBias += curvature;
  }
  const determinant = slopeSlope * biasBias - slopeBias * slopeBias;
  set(out, 0, (biasBias * bySlope - slopeBias * byBias) / determinant);
  set(out, 1, (slopeSlope * byBias - slopeBias * bySlope) / determinant);
  set(out, 2, get(out, 0) * bySlope + get(out, 1) * byBias);
  return loss;
}

/**
 * Refits `line`, a slope and a bias, to scores with labels of 1 or 0. It starts from the line's present values if they
 * beat a flat line. The slope stays above 0, so that the order of scores is kept. `work` holds 3n + 4 values.
 */
export function fitSigmoid(line: usize, scores: usize, labels: usize, weights: usize, n: i32, work: usize): void {
  const z = work + 32;
  const targets = z + ((<usize>n) << 3);
  const shares = targets + ((<usize>n) << 3);
  let total: f64 = 0;
  let centre: f64 = 0;
  for (let i = 0; i < n; i++) total += get(weights, i);
  let positives: f64 = 0;
  for (let i = 0; i < n; i++) {
    set(shares, i, (get(weights, i) / total) * <f64>n);
    positives += get(shares, i) * get(labels, i);
    centre += (get(weights, i) / total) * get(scores, i);
  }
  let spread: f64 = 0;
  for (let i = 0; i < n; i++) spread += (get(shares, i) * abs(get(scores, i) - centre)) / <f64>n;
  if (spread <= 1e-12 * abs(centre) + 1e-100) spread = 1;
  const negatives = max(<f64>n - positives, 0);
  for (let i = 0; i < n; i++) {
    set(z, i, (get(scores, i) - centre) / spread);
    set(targets, i, get(labels, i) > 0 ? (positives + 1) / (positives + 2) : 1 / (negatives + 2));
  }
  const flat = Math.log((positives + 1) / (negatives + 1));
  let slope = get(line, 0) * spread;
  let bias = get(line, 1) + get(line, 0) * centre;
  let loss = measure(work, slope, bias, z, targets, shares, n);
  if (!(loss < <f64>n * Math.log(1 + Math.exp(flat)) - positives * flat)) {
    slope = 0;
    bias = flat;
    loss = measure(work, slope, bias, z, targets, shares, n);
  }
  // The decrement is twice the loss still to gain; sampling noise alone is worth about 1.
  for (let round = 0; round < 30 && get(work, 2) > 1e-3; round++) {
    const bySlope = get(work, 0);
    const byBias = get(work, 1);
    let step: f64 = 1;
    let next = measure(work, slope - bySlope, bias - byBias, z, targets, shares, n);
    while (!(next < loss) && step > 1e-6) {
      step /= 4;
      next = measure(work, slope - step * bySlope, bias - step * byBias, z, targets, shares, n);
    }
    if (!(next < loss)) break;
    slope -= step * bySlope;
    bias -= step * byBias;
    loss = next;
  }
  if (!(slope > 1e-3)) {
    slope = 1e-3;
    bias = flat;
  }
  set(line, 0, slope / spread);
  set(line, 1, bias - (slope / spread) * centre);
}
