import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { TENSOR } from "./citations.js";
import { TensorRidge, tensorOptions } from "./tensor-ridge.js";

/**
 * `TensorKernelRidgeRegressor` on labels of -1 and +1, at the same cost. With many inputs its scores can be tiny, so
 * read only their sign.
 *
 * Wesel and Batselier, "Large-Scale Learning with Fourier Features and Tensor Decompositions", section 4.
 *
 * @example
 * ```js
 * import { TensorKernelRidgeClassifier } from "freshet-ml";
 * const model = new TensorKernelRidgeClassifier({ rank: 2 }).fit([[0, 0], [1, 1], [0, 1], [1, 0]], [0, 0, 1, 1]);
 * model.predict([0.1, 0.9]); // 1
 * ```
 */
export class TensorKernelRidgeClassifier<const L extends Label = Label> extends BinaryClassifier<
  L,
  typeof tensorOptions
> {
  static readonly spec: Spec = {
    name: "TensorKernelRidgeClassifier",
    task: "batch-binary",
    summary: "A Gaussian kernel classifier with the weights held as a tensor of low rank.",
    citation: TENSOR,
    options: tensorOptions,
  };

  readonly state = { tensor: new TensorRidge(this.options) };

  protected override fitSample(sample: Sample): void {
    this.state.tensor.fit(sample, sample.targets, false, this.shared.guard);
  }

  protected margin(row: Row): number {
    return this.state.tensor.predict(row);
  }
}
