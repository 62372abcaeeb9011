import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { GaussianRegressor } from "../linear/gaussian-regressor.js";
import { lossOf, regressionLossOptions } from "../linear/losses.js";
import { learnAnyLoss, posteriorOptions } from "./expected-loss.js";

const options = { ...regressionLossOptions, ...posteriorOptions };

/**
 * A linear regressor that keeps a Gaussian posterior over its weights under any convex loss; with the quantile loss it
 * settles on a quantile without a step size. Its variance is that of the line plus the mean squared error that the
 * line leaves. It completes a sketch in section 8.1.1 of the thesis. A row costs about a hundred evaluations of the
 * loss, and the square of the width or, with a diagonal covariance, its non-zeros.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { BayesianGeneralizedPassiveAggressiveRegressor } from "freshet-ml";
 * const model = new BayesianGeneralizedPassiveAggressiveRegressor({ loss: "quantile", quantile: 0.9 });
 * for (let i = 0; i < 1000; i++) model.learn([1], (i * 0.618) % 1);
 * model.predict([1]); // about 0.9
 * ```
 */
export class BayesianGeneralizedPassiveAggressiveRegressor extends GaussianRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "BayesianGeneralizedPassiveAggressiveRegressor",
    task: "regression",
    summary: "A linear regressor that keeps a Gaussian posterior over its weights under any convex loss.",
    citation: 'Salas, "Bayesian Online Learning for Online Portfolio Selection"',
    options,
  };

  /** The errors start with one imagined row of unit size. */
  readonly state = { head: new GaussianHead(this.options.covariance, 1, +this.options.intercept), squaredErrors: 1 };
  override readonly weighted = true;
  private readonly loss = lossOf(this.options);

  protected override update(row: Row, target: number, weight: number): void {
    const { state } = this;
    const residual = target - state.head.margin(row);
    const move = learnAnyLoss(state.head, this.loss, this.options.C * weight, row, target);
    // The error before the step overstates the noise by the factor by which that after it understates it.
    state.squaredErrors += Math.abs(residual * (residual - move));
  }

  protected variance(row: Row): number {
    return this.state.head.variance(row) + this.state.squaredErrors / (this.rows + 1);
  }
}
