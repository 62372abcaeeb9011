import type { Batch } from "../core/batch.js";
import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { choice, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { linear } from "../wasm/linear.js";
import { Vector } from "../wasm/store.js";
import { GaussianHead } from "./gaussian-head.js";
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
export class ArowClassifier<const L extends Label = Label> extends BinaryClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "ArowClassifier",
    task: "binary",
    summary: "A linear classifier that keeps a covariance of its weights, and steps boldly where it has seen little.",
    citation: 'Crammer, Kulesza and Dredze, "Adaptive Regularization of Weight Vectors"',
    options,
  };

  readonly state = { head: new GaussianHead(this.options.covariance, 1, +this.options.intercept) };
  override readonly weighted = true;
  protected override readonly intake = this.state.head.intake;
  protected override readonly tooWideRemedy = 'Use the option covariance: "diagonal".';
  private readonly settings = Vector.of([this.options.regularization, Number(this.options.updateOn === "mistake")]);

  protected override bytesFor(width: number): number {
    return this.state.head.bytesFor(width);
  }

  protected override resize(width: number): void {
    this.state.head.resize(width);
  }

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    const { head } = this.state;
    const { mean, spread } = head.state;
    linear.learnArow(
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

  protected margin(row: Row): number {
    return this.state.head.margin(row);
  }

  protected override linearHead(): number {
    return this.state.head.state.mean.ptr;
  }
}
