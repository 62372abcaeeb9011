import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianClassifier } from "../linear/gaussian-classifier.js";
import { classificationLossOptions, lossOf } from "../linear/losses.js";
import { core } from "../wasm/modules.js";
import { learnAnyLoss, posteriorOptions } from "./expected-loss.js";

const options = { ...classificationLossOptions, ...posteriorOptions };

/**
 * A linear classifier that keeps a Gaussian posterior over its weights under any convex loss. With the default loss it
 * is Bayesian logistic regression, whose probabilities allow for what it does not know. It completes a sketch in
 * section 8.1.1 of the thesis. A row costs about a hundred evaluations of the loss, and the square of the width or,
 * with a diagonal covariance, its non-zeros.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { BayesianGeneralizedPassiveAggressiveClassifier } from "freshet-ml";
 * const model = new BayesianGeneralizedPassiveAggressiveClassifier();
 * model.learnMany([[1, 0], [0, 1]], [false, true]);
 * model.predictProba([0, 1]).true; // above 0.5
 * ```
 */
export class BayesianGeneralizedPassiveAggressiveClassifier<const L extends Label = Label> extends GaussianClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "BayesianGeneralizedPassiveAggressiveClassifier",
    task: "binary",
    summary: "A linear classifier that keeps a Gaussian posterior over its weights under any convex loss.",
    citation: 'Salas, "Bayesian Online Learning for Online Portfolio Selection"',
    options,
  };

  override readonly weighted = true;
  override readonly probabilistic = this.options.loss === "logistic";
  private readonly loss = lossOf(this.options);

  protected override update(row: Row, y: number, weight: number): void {
    learnAnyLoss(this.state.head, this.loss, this.options.C * weight, row, y);
  }

  /** MacKay's approximation to the mean of the sigmoid under the posterior. */
  protected override probability(margin: number, row: Row): number {
    return core.sigmoid(margin / Math.sqrt(1 + (Math.PI / 8) * this.state.head.variance(row)));
  }
}
