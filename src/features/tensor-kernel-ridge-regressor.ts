import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { copyOut, scratchOf } from "../wasm/memory.js";
import { TENSOR } from "./citations.js";
import { meanAndDeviation, TensorRidge, tensorOptions } from "./tensor-ridge.js";

/**
 * Gaussian kernel ridge regression on all products of sines of the inputs, with the weights held as a tensor of low
 * rank. An epoch costs twice the width times the rows times (`frequencies` times `rank`) squared; a prediction, the width
 * times `frequencies` times `rank`. It scales inputs and targets itself, and suits up to a few dozen inputs.
 *
 * Wesel and Batselier, "Large-Scale Learning with Fourier Features and Tensor Decompositions".
 *
 * @example
 * ```js
 * import { TensorKernelRidgeRegressor } from "freshet-ml";
 * const X = Array.from({ length: 100 }, (_, i) => [i % 10, Math.floor(i / 10)]);
 * const model = new TensorKernelRidgeRegressor({ rank: 2 }).fit(X, X.map(([a, b]) => a * b));
 * model.predict([2.5, 4]); // about 10
 * ```
 */
export class TensorKernelRidgeRegressor extends Regressor<typeof tensorOptions> {
  static readonly spec: Spec = {
    name: "TensorKernelRidgeRegressor",
    task: "batch-regression",
    summary: "Gaussian kernel ridge regression with the weights held as a tensor of low rank.",
    citation: TENSOR,
    options: tensorOptions,
  };

  readonly state = { tensor: new TensorRidge(this.options), mean: 0, deviation: 0 };

  protected override fitSample(sample: Sample): void {
    const targets = copyOut(sample.targets, sample.count);
    const [mean, deviation] = meanAndDeviation(targets);
    Object.assign(this.state, { mean, deviation });
    const standard = scratchOf(targets.map((y) => (y - mean) / (deviation || 1)));
    this.state.tensor.fit(sample, standard, true, this.shared.guard);
  }

  protected mean(row: Row): number {
    return this.state.mean + this.state.deviation * this.state.tensor.predict(row);
  }
}
