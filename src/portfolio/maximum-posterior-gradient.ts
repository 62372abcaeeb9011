import type { DenseRow } from "../core/data.js";
import { flag } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { domainOptions, squaredNorm } from "./domain.js";
import { LONGEST_STEP, Optimizer, stepOption } from "./optimizer.js";
import { SALAS } from "./portfolio.js";

const options = {
  ...domainOptions,
  maxLearningRate: stepOption(LONGEST_STEP, "The cap on the step."),
  lazy: flag(false, "Step from the first point by the sum of the gradients (Eq. 5.69)."),
};

/**
 * MAPGRAD: gradient descent whose step is the dimensions over the squared norm of the summed gradients. The step grows
 * without limit when gradients are small or cancel, so keep to a bounded domain or cap it. A round costs a pass over
 * the dimensions and a projection.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 8.
 *
 * @example
 * ```js
 * import { MaximumPosteriorGradient } from "freshet-ml";
 * const optimizer = new MaximumPosteriorGradient({ dimensions: 2, domain: "box" });
 * for (let i = 0; i < 100; i++) optimizer.tell(optimizer.ask().map((value) => value - 0.9));
 * ```
 */
export class MaximumPosteriorGradient extends Optimizer<DenseRow, typeof options> {
  static readonly spec: Spec = {
    name: "MaximumPosteriorGradient",
    task: "optimizer",
    summary: "Gradient descent that infers its own step (MAPGRAD).",
    citation: SALAS,
    options,
  };

  readonly state = {
    point: this.domain.project(this.domain.start),
    rounds: 0,
    gradients: new Float64Array(this.domain.dimensions),
  };

  /** The present step, which is also the variance of each coordinate under the posterior (Eq. 5.74). */
  get learningRate(): number {
    return Math.min(this.domain.dimensions / squaredNorm(this.state.gradients), this.options.maxLearningRate);
  }

  /** Takes the gradient of the loss at the point of `ask`. */
  tell(gradient: DenseRow): void {
    const g = this.checked(gradient);
    const { state, domain } = this;
    state.rounds++;
    state.gradients = state.gradients.map((value, i) => value + g[i]);
    if (state.gradients.every((value) => value === 0)) return;
    state.point = this.options.lazy
      ? domain.project(domain.project(domain.start), -this.learningRate, state.gradients)
      : domain.project(state.point, -this.learningRate, g);
  }
}
