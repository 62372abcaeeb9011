import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { intercept } from "../linear/options.js";
import { DriftingRegressor } from "./drifting-regressor.js";

const options = {
  noiseVariance: positive(0.3, "The variance of the target about the line."),
  priorVariance: positive(1, "The variance of each weight at the start."),
  intercept: intercept(),
};

/** A shorter row says nothing of how far the weights moved. */
const LEAST_LENGTH = 1e-12;

/**
 * A Kalman filter over weights that drift. Whatever part of the last squared error it had not expected becomes the
 * next drift, so it follows a sudden change at once, and chases noise. A row costs the square of the width.
 *
 * Jazwinski, "Adaptive Filtering".
 *
 * @example
 * ```js
 * import { AdaptiveKalmanRegressor } from "freshet-ml";
 * const model = new AdaptiveKalmanRegressor({ noiseVariance: 0.01 });
 * for (let i = 0; i < 500; i++) model.learn([i % 3], 0.5 * (i % 3));
 * model.predictInterval([2]); // lower and upper, around 1
 * ```
 */
export class AdaptiveKalmanRegressor extends DriftingRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "AdaptiveKalmanRegressor",
    task: "regression",
    summary: "A Kalman filter over drifting weights, which takes the size of the drift from its last error.",
    citation: 'Jazwinski, "Adaptive Filtering"',
    options,
  };

  readonly state = {
    head: new GaussianHead("full", this.options.priorVariance, +this.options.intercept * this.options.priorVariance),
    processNoise: 0,
  };

  get processNoise(): number {
    return this.state.processNoise;
  }

  protected get noiseVariance(): number {
    return this.options.noiseVariance;
  }

  protected override update(row: Row, target: number): void {
    const { state, noiseVariance } = this;
    const { head } = state;
    const residual = target - head.margin(row);
    const length = this.squaredLength(row);
    const work = head.work();
    this.drift();
    const variance = head.variance(row, work);
    head.step(row, work, variance, residual / (variance + noiseVariance), 1 / noiseVariance);
    const expected = Math.max(variance - state.processNoise * length, 0) + noiseVariance;
    state.processNoise = length > LEAST_LENGTH ? Math.max(residual * residual - expected, 0) / length : 0;
  }
}
