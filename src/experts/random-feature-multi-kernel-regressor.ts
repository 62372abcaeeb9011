import type { Spec } from "../core/spec.js";
import { MultiKernelRegressor, multiKernelOptions } from "./multi-kernel-regressor.js";

/**
 * Raker: learns a random-feature model for every kernel of a dictionary, and blends them by their losses, so that no
 * kernel width need be chosen. A row costs kernels times `components` times the width.
 *
 * Shen, Chen and Giannakis, "Random Feature-based Online Multi-kernel Learning in Environments with Unknown Dynamics".
 *
 * @example
 * ```js
 * import { RandomFeatureMultiKernelRegressor } from "freshet-ml";
 * const model = new RandomFeatureMultiKernelRegressor({ learningRate: 0.5 });
 * for (let i = 0; i < 500; i++) model.learn([(i % 20) / 20], Math.sin((i % 20) / 7));
 * model.predict([0.5]);
 * ```
 */
export class RandomFeatureMultiKernelRegressor extends MultiKernelRegressor<typeof multiKernelOptions> {
  static readonly spec: Spec = {
    name: "RandomFeatureMultiKernelRegressor",
    task: "regression",
    summary: "Blends random-feature models of many kernels, using all of them for every row (Raker).",
    citation:
      'Shen, Chen and Giannakis, "Random Feature-based Online Multi-kernel Learning in Environments with Unknown Dynamics"',
    options: multiKernelOptions,
  };

  readonly state = { ...this.kernels, count: 0 };
}
