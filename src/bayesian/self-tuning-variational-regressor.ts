import { nonNegative } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { copy, scratch } from "../wasm/memory.js";
import { core, gaussian } from "../wasm/modules.js";
import {
  HYPERPARAMETERS,
  NOISE_PRECISION,
  OFFSET,
  VariationalFilter,
  variationalOptions,
  variationalState,
} from "./variational-filter.js";

const options = {
  ...variationalOptions,
  learningRate: nonNegative(0.001, "The size of the steps of driftShape, driftRate and epsilon."),
};

/** The range of the hyperparameters. The floor is the paper's. */
const LEAST = 1e-8;
const MOST = 1e12;
/** The sensitivity decays geometrically. Below this squared length it is left alone, clear of underflow. */
const NEGLIGIBLE = 1e-120;

/**
 * ADA-BYPASS: `VariationalPassiveAggressiveRegressor` with hyperparameters that follow its errors. On standardised
 * data they move little. A row costs about three times as much.
 *
 * Salas, Roberts and Osborne, "A Variational Bayesian State-Space Approach to Online Passive-Aggressive Regression".
 *
 * @example
 * ```js
 * import { SelfTuningVariationalRegressor } from "freshet-ml";
 * const model = new SelfTuningVariationalRegressor();
 * for (let i = 0; i < 500; i++) model.learn([i % 3], 0.5 * (i % 3));
 * model.predictInterval([2]); // lower and upper, around 1
 * ```
 */
export class SelfTuningVariationalRegressor extends VariationalFilter<typeof options> {
  static readonly spec: Spec = {
    name: "SelfTuningVariationalRegressor",
    task: "regression",
    summary: "The variational regressor, with hyperparameters that follow its errors.",
    citation:
      'Salas, Roberts and Osborne, "A Variational Bayesian State-Space Approach to Online Passive-Aggressive Regression"',
    options,
  };

  /** `sensitivity` holds the derivatives of the weights (psi) and of their covariance (G) in the prior variance. */
  readonly state = {
    ...variationalState(this.options),
    sensitivity: new GaussianHead("full", 1, +this.options.intercept),
  };

  protected override bytesFor(width: number): number {
    return 2 * super.bytesFor(width);
  }

  protected override resize(width: number): void {
    super.resize(width);
    this.state.sensitivity.resize(width);
  }

  /** Algorithm 2. */
  protected override update(row: Row, target: number): void {
    const { head, belief, sensitivity } = this.state;
    const { size } = head;
    const residual = target - head.margin(row);
    const response = sensitivity.margin(row);
    // Eq. 30. The paper has one derivative for all three hyperparameters, so they share an increment.
    const increment =
      this.options.learningRate * belief.get(NOISE_PRECISION) * response * (residual - belief.get(OFFSET));
    for (let i = 0; i < HYPERPARAMETERS && increment !== 0; i++)
      belief.set(i, Math.min(Math.max(belief.get(i) + increment, LEAST), MOST));

    const gain = head.work();
    const total = this.filter(row, residual, gain) + this.noiseVariance;
    core.scale(gain, 1 / total, gain, size);

    // With K = I - g x' and p = G x: G becomes K G K', and psi becomes K psi + (r - mu) (p - g x'p) / F.
    const projected = sensitivity.work();
    const curvature = sensitivity.variance(row, projected);
    const step = (residual - belief.get(OFFSET)) / total;
    const psi = sensitivity.state.mean.ptr;
    core.addScaled(psi, step, projected, size);
    core.addScaled(psi, -response - step * curvature, gain, size);
    core.addScaled(projected, -curvature / 2, gain, size);
    this.subtractPair(gain, projected);
  }

  /** G -= a b' + b a', as the difference of two squares of like size. It overwrites b. */
  private subtractPair(a: number, b: number): void {
    const { size, state } = this.state.sensitivity;
    const lengthA = core.dot(a, a, size);
    const lengthB = core.dot(b, b, size);
    if (lengthA < NEGLIGIBLE || lengthB < NEGLIGIBLE) return;
    const ratio = Math.sqrt(lengthB / lengthA);
    const difference = scratch(size);
    copy(difference, b, size);
    core.addScaled(difference, -ratio, a, size);
    core.addScaled(b, ratio, a, size);
    gaussian.symmetricRankOne(state.spread.ptr, size, 0.5 / ratio, difference);
    gaussian.symmetricRankOne(state.spread.ptr, size, -0.5 / ratio, b);
  }
}
