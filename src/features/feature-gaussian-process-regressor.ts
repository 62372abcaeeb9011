import { positive } from "../core/options.js";
import { BayesianRegressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { THESIS } from "./citations.js";
import { checkPairs, FeaturePosterior, posteriorBytes, posteriorOptions } from "./feature-posterior.js";

const options = {
  noiseVariance: positive(0.1, "The variance of a target around the function. A row's weight divides it."),
  ...posteriorOptions,
};

/**
 * An exact Gaussian process whose kernel is the dot product of its rows, which are real or complex features. Put a
 * feature map in front. The order of the rows does not matter, and each costs the square of the width.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", appendix B.3.
 *
 * @example
 * ```js
 * import { FeatureGaussianProcessRegressor, OrthogonalFourierFeatures, pipeline } from "freshet-ml";
 * const model = pipeline(new OrthogonalFourierFeatures(), new FeatureGaussianProcessRegressor({ noiseVariance: 0.01 }));
 * model.learnMany([[0], [1], [2]], [0, 0.8, 0.9]);
 * model.predictDistribution([1.5]);
 * ```
 */
export class FeatureGaussianProcessRegressor extends BayesianRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "FeatureGaussianProcessRegressor",
    task: "regression",
    summary: "An exact Gaussian process on real or complex features, a row at a time.",
    citation: THESIS,
    options,
  };

  readonly state = { posterior: new FeaturePosterior(this.options) };
  override readonly weighted = true;
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = "Use a feature map with fewer components.";

  override admit(row: Row): void {
    super.admit(row);
    checkPairs(this.name, this.options.complex, row);
  }

  protected override bytesFor(width: number): number {
    return posteriorBytes(width);
  }

  protected override resize(width: number): void {
    this.state.posterior.resize(width);
  }

  protected override update(row: Row, target: number, weight: number): void {
    this.state.posterior.learn(row, target, this.options.noiseVariance / weight);
  }

  protected mean(row: Row): number {
    return this.state.posterior.mean(row);
  }

  protected variance(row: Row): number {
    return this.state.posterior.variance(row) + this.options.noiseVariance;
  }
}
