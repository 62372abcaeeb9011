import type { DenseRow } from "../core/data.js";
import { integer, nonNegative } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { domainOptions, squaredNorm } from "./domain.js";
import { Optimizer, stepOption } from "./optimizer.js";
import { SALAS } from "./portfolio.js";

const options = {
  ...domainOptions,
  learningRate: stepOption(0.1, "The step of the inner descent: at most 1 over the largest curvature of the loss."),
  tolerance: nonNegative(1e-9, "The length of move at which the inner descent has settled."),
  iterations: integer(1000, 1, 1e9, "The most steps of the inner descent."),
};

type GradientFunction = (point: Float64Array) => DenseRow;

/**
 * Plays the minimiser of the last loss, which it finds by projected gradient descent from the point before. A round
 * costs up to `iterations` gradients.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 7.
 *
 * @example
 * ```js
 * import { FollowLastMinimizer } from "freshet-ml";
 * const optimizer = new FollowLastMinimizer({ domain: "simplex" });
 * optimizer.tell(([a, b]) => [a - 0.8, b - 0.2]);
 * optimizer.ask(); // about 0.8, 0.2
 * ```
 */
export class FollowLastMinimizer extends Optimizer<GradientFunction, typeof options> {
  static readonly spec: Spec = {
    name: "FollowLastMinimizer",
    task: "optimizer",
    summary: "Plays the minimiser of the last loss.",
    citation: SALAS,
    options,
  };

  readonly state = { point: this.domain.project(this.domain.start), rounds: 0 };

  /** Takes the whole loss, as a function from any point to the gradient there. */
  tell(gradientAt: GradientFunction): void {
    if (typeof gradientAt !== "function") {
      const problem = `${this.name} must be told a function from a point to its gradient, not ${describe(gradientAt)}.`;
      throw new DataError("INVALID_ROW", problem);
    }
    const { learningRate, tolerance, iterations } = this.options;
    let { point } = this.state;
    for (let step = 0; step < iterations; step++) {
      const before = point;
      point = this.domain.project(before, -learningRate, this.checked(gradientAt(before.slice())));
      // The thesis stops on a small loss, which never comes when the minimum is not 0.
      if (Math.sqrt(squaredNorm(point.map((value, i) => value - before[i]))) <= tolerance) break;
    }
    this.state.point = point;
    this.state.rounds++;
  }
}
