import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GeneralizedHead, generalizedOptions } from "./generalized-head.js";
import { lossOf, regressionLossOptions } from "./losses.js";

const options = { ...regressionLossOptions, ...generalizedOptions };

/**
 * A linear regressor that takes passive-aggressive steps on any loss: absolute, squared, Huber, quantile, or one from
 * `defineLoss`. To settle on a quantile it needs a `C` well below the noise. A row costs its non-zeros.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { GeneralizedPassiveAggressiveRegressor } from "freshet-ml";
 * const model = new GeneralizedPassiveAggressiveRegressor({ loss: "quantile", quantile: 0.9, C: 0.01 });
 * for (let i = 0; i < 5000; i++) model.learn([1], (i * 0.618) % 1);
 * model.predict([1]); // about 0.9
 * ```
 */
export class GeneralizedPassiveAggressiveRegressor extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "GeneralizedPassiveAggressiveRegressor",
    task: "regression",
    summary: "A linear regressor that takes passive-aggressive steps on any loss, such as that of a quantile.",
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

  protected mean(row: Row): number {
    return this.state.head.margin(row);
  }
}
