import type { Batch } from "../core/batch.js";
import type { Label } from "../core/labels.js";
import { choice, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { gaussian } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { GaussianClassifier } from "./gaussian-classifier.js";
import { covariance, intercept } from "./options.js";

const options = {
  regularization: positive(1, "The paper's r. Larger values take smaller steps, and suit noisier labels."),
  covariance: covariance(),
  updateOn: choice(["margin", "mistake"], "Learn from rows with a margin below 1, or only from mistakes."),
  intercept: intercept(),
};

/**
 * A linear classifier that keeps a covariance of its weights, and so steps boldly where it has seen little. It needs no
 * scaling and bears label noise. A row costs the square of the width, or its non-zeros with a diagonal covariance.
 *
 * Crammer, Kulesza and Dredze, "Adaptive Regularization of Weight Vectors".
 *
 * @example
 * ```js
 * import { ArowClassifier } from "freshet-ml";
 * const model = new ArowClassifier({ covariance: "diagonal" });
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class ArowClassifier<const L extends Label = Label> extends GaussianClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "ArowClassifier",
    task: "binary",
    summary: "A linear classifier that keeps a covariance of its weights, and steps boldly where it has seen little.",
    citation: 'Crammer, Kulesza and Dredze, "Adaptive Regularization of Weight Vectors"',
    options,
  };

  override readonly weighted = true;
  private readonly settings = Vector.of([this.options.regularization, Number(this.options.updateOn === "mistake")]);

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    const { head } = this.state;
    const { mean, spread } = head.state;
    gaussian.learnArow(
      this.settings.ptr,
      mean.ptr,
      spread.ptr,
      head.size,
      head.diagonal,
      head.work(),
      values,
      indices,
      offsets,
      rows,
      targets,
      weights,
    );
  }
}
