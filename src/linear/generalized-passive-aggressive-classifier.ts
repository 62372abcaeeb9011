import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GeneralizedHead, generalizedOptions } from "./generalized-head.js";
import { classificationLossOptions, lossOf } from "./losses.js";

const options = { ...classificationLossOptions, ...generalizedOptions };

/**
 * A linear classifier that takes passive-aggressive steps on any loss: logistic, hinge, squared hinge, or one from
 * `defineLoss`. A row costs its non-zeros.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { GeneralizedPassiveAggressiveClassifier } from "freshet-ml";
 * const model = new GeneralizedPassiveAggressiveClassifier({ loss: "logistic" });
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class GeneralizedPassiveAggressiveClassifier<const L extends Label = Label> extends BinaryClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "GeneralizedPassiveAggressiveClassifier",
    task: "binary",
    summary: "A linear classifier that takes passive-aggressive steps on any loss.",
    citation: 'Salas, "Bayesian Online Learning for Online Portfolio Selection"',
    options,
  };

  readonly state = { head: new GeneralizedHead(this.options, lossOf(this.options)) };
  override readonly weighted = true;
  protected override readonly intake = "sparse";

  protected override resize(width: number): void {
    this.state.head.state.weights.resize(width + 1);
  }

  protected override update(row: Row, target: number, weight: number): void {
    this.state.head.update(row, target, weight);
  }

  protected override linearHead(): number {
    return this.state.head.state.weights.ptr;
  }

  protected margin(row: Row): number {
    return this.state.head.margin(row);
  }
}
