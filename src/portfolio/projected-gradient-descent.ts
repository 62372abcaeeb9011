import type { DenseRow } from "../core/data.js";
import { choice } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { domainOptions } from "./domain.js";
import { Optimizer, stepOption } from "./optimizer.js";

const options = {
  ...domainOptions,
  learningRate: stepOption(1, "The first step."),
  schedule: choice(["inverseSqrt", "constant"], "Whether the step falls with the root of the rounds."),
};

/**
 * Steps against each gradient, and back into the domain. A round costs a pass over the dimensions and a projection.
 *
 * Zinkevich, "Online Convex Programming and Generalized Infinitesimal Gradient Ascent".
 *
 * @example
 * ```js
 * import { ProjectedGradientDescent } from "freshet-ml";
 * const optimizer = new ProjectedGradientDescent({ dimensions: 2, domain: "box" });
 * for (let i = 0; i < 100; i++) optimizer.tell(optimizer.ask().map((value) => value - 0.5));
 * ```
 */
export class ProjectedGradientDescent extends Optimizer<DenseRow, typeof options> {
  static readonly spec: Spec = {
    name: "ProjectedGradientDescent",
    task: "optimizer",
    summary: "Online gradient descent over a box, ball or simplex.",
    citation: 'Zinkevich, "Online Convex Programming and Generalized Infinitesimal Gradient Ascent"',
    options,
  };

  readonly state = { point: this.domain.project(this.domain.start), rounds: 0 };

  /** Takes the gradient of the loss at the point of `ask`. */
  tell(gradient: DenseRow): void {
    const g = this.checked(gradient);
    const {
      state,
      options: { learningRate, schedule },
    } = this;
    state.rounds++;
    state.point = this.domain.project(
      state.point,
      -learningRate / (schedule === "constant" ? 1 : Math.sqrt(state.rounds)),
      g,
    );
  }
}
