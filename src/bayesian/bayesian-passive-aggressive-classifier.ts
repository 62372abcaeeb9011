import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianClassifier } from "../linear/gaussian-classifier.js";
import { covariance, intercept } from "../linear/options.js";
import { read, scratch } from "../wasm/memory.js";
import { bayesian } from "../wasm/modules.js";

const options = {
  C: positive(1, "The weight of a row's hinge loss against what was learnt before."),
  covariance: covariance(),
  intercept: intercept(),
};

/**
 * A linear classifier that keeps a Gaussian posterior over its weights, with exp(-C times the hinge loss) as the
 * likelihood of a row. It completes a sketch in section 8.1.2 of the thesis. A row costs the square of the width, or
 * its non-zeros with a diagonal covariance.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { BayesianPassiveAggressiveClassifier } from "freshet-ml";
 * const model = new BayesianPassiveAggressiveClassifier();
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class BayesianPassiveAggressiveClassifier<const L extends Label = Label> extends GaussianClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "BayesianPassiveAggressiveClassifier",
    task: "binary",
    summary: "A linear classifier that keeps a Gaussian posterior over its weights under the hinge loss.",
    citation: 'Salas, "Bayesian Online Learning for Online Portfolio Selection"',
    options,
  };

  override readonly weighted = true;

  protected override update(row: Row, y: number, weight: number): void {
    const { head } = this.state;
    const work = head.work();
    const out = scratch(2);
    const variance = head.variance(row, work);
    bayesian.inferHinge(out, Math.max(this.options.C * weight, 1e-100), y * head.margin(row), variance);
    head.step(row, work, variance, y * read(out, 0), read(out, 1));
  }
}
