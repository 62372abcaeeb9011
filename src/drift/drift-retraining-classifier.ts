import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { type AnyClassifier, classifierOption } from "../core/wrapping.js";
import { WrappingClassifier } from "../imbalance/wrapping-classifier.js";
import { LogisticRegression } from "../linear/logistic-regression.js";
import { Adwin } from "./adwin.js";
import { Retraining, retrainingOptions } from "./retraining.js";

const options = {
  model: classifierOption("The untrained classifier to wrap. By default LogisticRegression."),
  ...retrainingOptions,
};

/**
 * Watches a classifier's mistakes. On a warning it starts a fresh copy in the background, and on a drift it swaps that
 * in. A row costs a prediction and an update, or two updates during a warning.
 *
 * Gama, Medas, Castillo and Rodrigues, "Learning with Drift Detection".
 *
 * @example
 * ```js
 * import { ArowClassifier, DriftRetrainingClassifier, evaluate, hyperplaneStream } from "freshet-ml";
 * const model = new DriftRetrainingClassifier({ model: new ArowClassifier() });
 * await evaluate(model, hyperplaneStream({ rows: 6000, driftAt: [3000] }));
 * model.swaps; // 1
 * ```
 */
export class DriftRetrainingClassifier<const L extends Label = Label> extends WrappingClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "DriftRetrainingClassifier",
    task: "multiclass",
    summary: "Trains a replacement for a classifier in the background, and swaps it in on drift.",
    citation: 'Gama, Medas, Castillo and Rodrigues, "Learning with Drift Detection"',
    options,
    uses: [LogisticRegression, Adwin],
  };

  private readonly template: AnyClassifier = this.options.model ?? new LogisticRegression();
  readonly state = { retraining: new Retraining(() => this.copyOf(this.template), this.options) };
  override readonly weighted = this.template.weighted;
  override readonly probabilistic = this.template.probabilistic;

  protected get inner(): AnyClassifier[] {
    return this.state.retraining.state.models;
  }

  /** How many times the classifier was replaced. */
  get swaps(): number {
    return this.state.retraining.state.swaps;
  }

  protected override update(row: Row, target: number, weight: number): void {
    const y = this.labels.classes[target];
    this.state.retraining.learn(row, y, weight, Number(this.inner[0].forecast(row, false).label !== y));
  }
}
