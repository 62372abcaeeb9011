import type { Batch } from "../core/batch.js";
import { fraction, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { gaussian } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { GaussianHead } from "./gaussian-head.js";
import { GaussianRegressor } from "./gaussian-regressor.js";
import { intercept } from "./options.js";

const options = {
  regularization: positive(1, "The ridge penalty on the weights."),
  forgetting: fraction(
    1,
    "(0, 1]",
    "What each row keeps of its weight when the next arrives; 0.99 remembers about 100.",
  ),
  intercept: intercept(),
};

/** The intercept's prior variance, and the most to which forgetting raises any, in units of a weight's prior. */
const VAGUE = 1e6;

/**
 * Exact ridge regression, a row at a time, which can forget old rows. The intercept bears a millionth of the penalty.
 * A row costs the square of the width.
 *
 * Plackett, "Some Theorems in Least Squares".
 *
 * @example
 * ```js
 * import { RecursiveLeastSquares } from "freshet-ml";
 * const model = new RecursiveLeastSquares({ regularization: 0.001 });
 * model.learnMany([[1], [2], [3]], [12, 14, 16]);
 * model.predictDistribution([4]).mean; // about 18
 * ```
 */
export class RecursiveLeastSquares extends GaussianRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "RecursiveLeastSquares",
    task: "regression",
    summary: "Exact ridge regression, a row at a time, which can forget old rows.",
    citation: 'Plackett, "Some Theorems in Least Squares"',
    options,
  };

  readonly state = {
    head: new GaussianHead(
      "full",
      1 / this.options.regularization,
      (+this.options.intercept * VAGUE) / this.options.regularization,
    ),
    noise: new Vector(2),
  };
  override readonly weighted = true;
  private readonly settings = Vector.of([this.options.forgetting, VAGUE / this.options.regularization]);

  protected override updateBatch({ values, offsets, rows, targets, weights }: Batch): void {
    const { head, noise } = this.state;
    const { mean, spread } = head.state;
    gaussian.learnLeastSquares(
      this.settings.ptr,
      noise.ptr,
      mean.ptr,
      spread.ptr,
      head.size,
      head.work(),
      values,
      offsets,
      rows,
      targets,
      weights,
    );
  }

  protected variance(row: Row): number {
    const { head, noise } = this.state;
    return Math.max(noise.get(0) / noise.get(1), 1e-300) * (1 + head.variance(row));
  }
}
