// Online stacking (Wolpert, "Stacked Generalization"; Breiman, "Stacked Regressions").
//
// A stack of n experts is its weights w, a vector b and an n by n matrix A. The two summarise the discounted loss so
// far as w'A w / 2 - b'w. After each row two sweeps of coordinate descent follow its minimum over w >= 0.
import { at, get, set } from "../math/access";
import { addScaled, dot, scale, sum } from "../math/vector";

const SWEEPS = 2;

/** `prior` holds n starting weights and then n precisions; each adds precision * (w - start)^2 / 2 to the loss. */
function descend(stack: usize, n: i32, prior: usize, free: i32): void {
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let e = 0; e < n; e++) {
      const row = at(stack, (2 + e) * n);
      const precision = get(prior, n + e);
      const slope = get(stack, n + e) - dot(row, stack, n) + precision * (get(prior, e) - get(stack, e));
      const weight = get(stack, e) + slope / (get(row, e) + precision);
      set(stack, e, e < free ? weight : max(weight, 0));
    }
  }
}

/** out = the weighted sum of n opinions of `size` values each. */
export function blend(out: usize, weights: usize, opinions: usize, n: i32, size: i32): void {
  for (let k = 0; k < size; k++) {
    let total: f64 = 0;
    for (let e = 0; e < n; e++) total += get(weights, e) * get(opinions, e * size + k);
    set(out, k, total);
  }
}

/**
 * A Newton step on the log loss of the softmax of the blended logits, which gave `probabilities`. The first expert's
 * weight may be negative. `work` holds 2n values.
 */
export function stackClasses(
  stack: usize,
  n: i32,
  prior: usize,
  forgetting: f64,
  opinions: usize,
  classes: i32,
  probabilities: usize,
  label: i32,
  work: usize,
): void {
  const linear = at(stack, n);
  const gaps = at(work, n);
  scale(linear, forgetting, linear, n * (n + 1));
  for (let e = 0; e < n; e++) set(work, e, dot(at(opinions, e * classes), probabilities, classes));
  for (let k = 0; k < classes; k++) {
    // A confident mistake has next to no curvature, and without a floor would throw the weights far.
    const curvature = k === label ? max(get(probabilities, k), 0.1) : get(probabilities, k);
    if (curvature < 1e-4) continue;
    for (let e = 0; e < n; e++) set(gaps, e, get(opinions, e * classes + k) - get(work, e));
    addScaled(linear, curvature * dot(gaps, stack, n) + <f64>(k === label), gaps, n);
    for (let e = 0; e < n; e++) addScaled(at(stack, (2 + e) * n), curvature * get(gaps, e), gaps, n);
  }
  descend(stack, n, prior, 1);
}

/**
 * Adds a row of the experts' `errors` to A. With b = 0 and each precision the inverse of its start, the minimum is,
 * up to its scale, the blend of least squared error whose weights sum to 1.
 */
export function stackNumbers(stack: usize, n: i32, prior: usize, forgetting: f64, errors: usize, weight: f64): void {
  const matrix = at(stack, 2 * n);
  scale(matrix, forgetting, matrix, n * n);
  for (let e = 0; e < n; e++) addScaled(at(matrix, e * n), weight * get(errors, e), errors, n);
  // The scale of the minimum changes with every row, and coordinate descent would be slow to follow it.
  let curvature: f64 = 0;
  for (let e = 0; e < n; e++)
    curvature += get(stack, e) * (dot(at(matrix, e * n), stack, n) + get(prior, n + e) * get(stack, e));
  scale(stack, sum(stack, n) / curvature, stack, n);
  descend(stack, n, prior, 0);
}
