import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianClassifier } from "./gaussian-classifier.js";
import { covariance, intercept } from "./options.js";

const options = {
  caution: positive(1, "The paper's phi: the margin that each row must reach, as a multiple of its variance."),
  covariance: covariance(),
  intercept: intercept(),
};

/** Noisy labels shrink the covariance geometrically. Below this variance a step could overflow. */
const LEAST_VARIANCE = 1e-200;

/**
 * A linear classifier that moves a Gaussian over its weights just far enough to classify each row with confidence (the
 * variance form). It trusts every label; for noisy ones use `ArowClassifier`. A row costs the square of the width, or
 * its non-zeros with a diagonal covariance.
 *
 * Dredze, Crammer and Pereira, "Confidence-Weighted Linear Classification".
 *
 * @example
 * ```js
 * import { ConfidenceWeightedClassifier } from "freshet-ml";
 * const model = new ConfidenceWeightedClassifier();
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class ConfidenceWeightedClassifier<const L extends Label = Label> extends GaussianClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "ConfidenceWeightedClassifier",
    task: "binary",
    summary: "A linear classifier that moves a Gaussian over its weights until each row is classified with confidence.",
    citation: 'Dredze, Crammer and Pereira, "Confidence-Weighted Linear Classification"',
    options,
  };

  protected override update(row: Row, y: number): void {
    const { head } = this.state;
    const { caution } = this.options;
    const margin = y * head.margin(row);
    const work = head.work();
    const variance = head.variance(row, work);
    const shortfall = caution * variance - margin;
    if (shortfall <= 0 || variance < LEAST_VARIANCE) return;
    // The margin grows by the positive root g of 2 phi g^2 + b g = shortfall, in whichever form does not cancel.
    const b = 1 + 2 * caution * margin;
    const root = Math.sqrt(b * b + 8 * caution * shortfall);
    const step = (b > 0 ? (2 * shortfall) / (b + root) : (root - b) / (4 * caution)) / variance;
    head.step(row, work, variance, y * step, 2 * caution * step);
  }
}
