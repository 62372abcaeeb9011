// Crammer, Kulesza and Dredze, "Adaptive Regularization of Weight Vectors".
import { get } from "../math/access";
import { batchCount, batchIndices, batchValues, batchWeight } from "../math/row";
import { gaussianStep, marginVariance } from "./gaussian";
import { headMargin } from "./heads";

/** `settings` holds the regularisation r, and whether only mistakes cause an update. */
export function learnArow(
  settings: usize,
  mean: usize,
  spread: usize,
  n: i32,
  diagonal: i32,
  work: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    const count = batchCount(offsets, i);
    const y = get(targets, i);
    const margin = y * headMargin(mean, x, columns, count);
    if (get(settings, 1) !== 0 ? margin > 0 : margin >= 1) continue;
    const gain = batchWeight(weights, i) / get(settings, 0);
    const variance = marginVariance(spread, n, diagonal, work, x, columns, count);
    gaussianStep(
      mean,
      spread,
      n,
      diagonal,
      work,
      variance,
      (y * (1 - margin)) / (variance + 1 / gain),
      gain,
      x,
      columns,
      count,
    );
  }
}
