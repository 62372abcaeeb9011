import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { variationalOptions as options, VariationalFilter, variationalState } from "./variational-filter.js";

/**
 * BYPASS: a linear regressor with drifting weights, which infers its drift and its noise on each row. Its noise has a
 * scale of 1 built in, so standardise the rows and wrap it in `TargetScaler`. A row costs the square of the width.
 *
 * Salas, Roberts and Osborne, "A Variational Bayesian State-Space Approach to Online Passive-Aggressive Regression".
 *
 * @example
 * ```js
 * import { VariationalPassiveAggressiveRegressor } from "freshet-ml";
 * const model = new VariationalPassiveAggressiveRegressor();
 * for (let i = 0; i < 500; i++) model.learn([i % 3], 0.5 * (i % 3));
 * model.predictInterval([2]); // lower and upper, around 1
 * ```
 */
export class VariationalPassiveAggressiveRegressor extends VariationalFilter<typeof options> {
  static readonly spec: Spec = {
    name: "VariationalPassiveAggressiveRegressor",
    task: "regression",
    summary: "A regressor with drifting weights that infers its own drift and noise, and gives intervals.",
    citation:
      'Salas, Roberts and Osborne, "A Variational Bayesian State-Space Approach to Online Passive-Aggressive Regression"',
    options,
  };

  readonly state = variationalState(this.options);

  protected override update(row: Row, target: number): void {
    const { head } = this.state;
    this.filter(row, target - head.margin(row), head.work());
  }
}
