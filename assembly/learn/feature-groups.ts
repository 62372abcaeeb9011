// The two weightings of Wu et al., "Classifying Imbalanced Data Streams via Dynamic Feature Group Weighting with
// Importance Sampling".
import { add, at, get, set } from "../math/access";
import { sigmoid, softmax } from "../math/scalar";
import { addScaled, dot } from "../math/vector";

/**
 * The Hellinger distance, from 0 to sqrt 2, between n values at `a` and m at `b`, which lie `stride` apart. The bins
 * cover their joint range. `work` holds 2 * bins values.
 */
export function hellinger(a: usize, n: i32, b: usize, m: i32, stride: i32, bins: i32, work: usize): f64 {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < n + m; i++) {
    const value = i < n ? get(a, i * stride) : get(b, (i - n) * stride);
    low = min(low, value);
    high = max(high, value);
  }
  if (high === low) return 0;
  memory.fill(work, 0, (<usize>bins) << 4);
  for (let i = 0; i < n + m; i++) {
    const value = i < n ? get(a, i * stride) : get(b, (i - n) * stride);
    add(work, min(<i32>(((value - low) / (high - low)) * <f64>bins), bins - 1) + (i < n ? 0 : bins), 1);
  }
  let total: f64 = 0;
  for (let k = 0; k < bins; k++) {
    const gap = sqrt(get(work, k) / <f64>n) - sqrt(get(work, bins + k) / <f64>m);
    total += gap * gap;
  }
  return sqrt(min(total, 2));
}

/**
 * Eq. 3.1: the weights on the simplex that minimise the sum of cost * log(1 + exp(-weights . margins)), by 200
 * exponentiated gradient steps of size 4. `margins` is `rows` by n, the costs add up to 1, and `work` holds n values.
 */
export function fitSimplexWeights(weights: usize, margins: usize, costs: usize, rows: i32, n: i32, work: usize): void {
  memory.fill(work, 0, (<usize>n) << 3);
  for (let i = 0; i < n; i++) set(weights, i, 1 / <f64>n);
  for (let step = 0; step < 200; step++) {
    for (let r = 0; r < rows; r++) {
      const row = at(margins, r * n);
      addScaled(work, 4 * get(costs, r) * sigmoid(-dot(weights, row, n)), row, n);
    }
    memory.copy(weights, work, (<usize>n) << 3);
    softmax(weights, n);
  }
}
