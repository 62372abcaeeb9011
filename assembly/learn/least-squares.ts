// Recursive least squares with exponential forgetting.
import { get, set } from "../math/access";
import { batchCount, batchValues, batchWeight } from "../math/row";
import { symmetricInflate } from "../math/symmetric";
import { gaussianStep, marginVariance } from "./gaussian";
import { headMargin } from "./heads";

/**
 * Takes dense rows. `settings` holds the forgetting factor and the largest variance that forgetting may produce.
 * `noise` holds the discounted sum of squared, standardised errors and the discounted number of rows.
 */
export function learnLeastSquares(
  settings: usize,
  noise: usize,
  mean: usize,
  spread: usize,
  n: i32,
  work: usize,
  values: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  const forgetting = get(settings, 0);
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const count = batchCount(offsets, i);
    const weight = batchWeight(weights, i);
    if (forgetting < 1) symmetricInflate(spread, n, 1 / forgetting, get(settings, 1), work);
    const error = get(targets, i) - headMargin(mean, x, 0, count);
    const variance = marginVariance(spread, n, 0, work, x, 0, count);
    const step = error / (variance + 1 / weight);
    gaussianStep(mean, spread, n, 0, work, variance, step, weight, x, 0, count);
    set(noise, 0, forgetting * get(noise, 0) + error * step);
    set(noise, 1, forgetting * get(noise, 1) + 1);
  }
}
