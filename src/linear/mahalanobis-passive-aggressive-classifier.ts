import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { linear } from "../wasm/modules.js";
import { GaussianClassifier } from "./gaussian-classifier.js";
import { covariance, intercept, VARIANTS, variant } from "./options.js";

const options = {
  C: positive(1, "How far one row may move the weights. Values that suit the plain classifier are too timid here."),
  variant: variant("squared"),
  covariance: covariance(),
  intercept: intercept(),
};

/**
 * A passive-aggressive classifier that measures its step in the metric of the rows that it has learnt from, so that it
 * bears badly scaled columns. Its steps only shrink, so it does not follow drift. A row costs the square of the width,
 * or its non-zeros with a diagonal covariance.
 *
 * Nguyen, Chang and Hui, "Distribution-Aware Online Classifiers".
 *
 * @example
 * ```js
 * import { MahalanobisPassiveAggressiveClassifier } from "freshet-ml";
 * const model = new MahalanobisPassiveAggressiveClassifier();
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class MahalanobisPassiveAggressiveClassifier<const L extends Label = Label> extends GaussianClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "MahalanobisPassiveAggressiveClassifier",
    task: "binary",
    summary:
      "A passive-aggressive classifier whose steps are measured by the rows so far, so that it bears bad scaling.",
    citation: 'Nguyen, Chang and Hui, "Distribution-Aware Online Classifiers"',
    options,
  };

  override readonly weighted = true;
  private readonly slack = VARIANTS.indexOf(this.options.variant);

  /** Algorithm 1. A row without loss changes neither the weights nor the metric. */
  protected override update(row: Row, y: number, weight: number): void {
    const { head } = this.state;
    const loss = 1 - y * head.margin(row);
    if (loss <= 0) return;
    const work = head.work();
    const variance = head.variance(row, work);
    head.step(row, work, variance, y * linear.slackStep(this.slack, loss, variance, this.options.C * weight), weight);
  }
}
