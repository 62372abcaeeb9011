import { fraction, positive, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { call, copyOut, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { domainOptions, squaredNorm } from "./domain.js";
import { Optimizer } from "./optimizer.js";
import { SALAS } from "./portfolio.js";

const options = {
  ...domainOptions,
  exploration: fraction(0.1, "(0, 1)", "How far from the pivot it plays, as a share of the domain's inner radius."),
  epsilon: positive(0.05, "The loss that is good enough. Far below the losses seen, the pivot only wanders."),
  seed: seed(),
};

/**
 * PACO: needs only the value of the loss. It plays a random point near a pivot, and moves the pivot away from it if the
 * loss is above `epsilon`. The thesis needs a domain that holds the unit ball; here the largest ball that fits stands
 * in for it. A round costs a pass over the dimensions and a projection.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection", Algorithm 9.
 *
 * @example
 * ```js
 * import { PassiveAggressiveBanditOptimizer } from "freshet-ml";
 * const optimizer = new PassiveAggressiveBanditOptimizer({ dimensions: 2 });
 * for (let i = 0; i < 2000; i++) {
 *   const [a, b] = optimizer.ask();
 *   optimizer.tell((a - 0.6) ** 2 + b ** 2);
 * }
 * ```
 */
export class PassiveAggressiveBanditOptimizer extends Optimizer<number, typeof options> {
  static readonly spec: Spec = {
    name: "PassiveAggressiveBanditOptimizer",
    task: "optimizer",
    summary: "Minimises from loss values alone, by passive-aggressive steps (PACO).",
    citation: SALAS,
    options,
  };

  readonly state = { point: this.projectPivot(this.domain.start), rounds: 0 };

  /** The centre of the points that it plays: its estimate of the minimiser. */
  pivot(): Float64Array {
    return super.ask();
  }

  /** Projects onto the domain shrunk about its centre, from which every played point stays inside. */
  private projectPivot(point: Float64Array): Float64Array {
    const { center } = this.domain;
    const keep = 1 - this.options.exploration;
    const widened = point.map((value, i) => center[i] + (value - center[i]) / keep);
    return this.domain.project(widened).map((value, i) => center[i] + keep * (value - center[i]));
  }

  /** The pivot, moved by a multiple of this round's offset, which is uniform on a sphere within the domain's plane. */
  private offsetBy(multiple: number): Float64Array {
    const { dimensions, innerRadius } = this.domain;
    const draws = call(() => {
      const out = scratch(dimensions);
      core.fillNormal(scratchRandom(this.options.seed, this.rounds), out, dimensions, 1);
      return copyOut(out, dimensions);
    });
    const mean = this.options.domain === "simplex" ? draws.reduce((sum, value) => sum + value) / dimensions : 0;
    const direction = draws.map((value) => value - mean);
    const length = (multiple * this.options.exploration * innerRadius) / (Math.sqrt(squaredNorm(direction)) || 1);
    return this.state.point.map((value, i) => value + length * direction[i]);
  }

  override ask(): Float64Array {
    // The projection only undoes rounding.
    return this.domain.project(this.offsetBy(1));
  }

  /** Takes the loss of the point of `ask`, which must be 0 or more. */
  tell(loss: number): void {
    if (!(Number.isFinite(loss) && loss >= 0)) {
      const problem = `The loss of ${this.name} must be a finite number, 0 or more, not ${describe(loss)}.`;
      throw new DataError("INVALID_LABEL", problem);
    }
    const { epsilon, domain } = this.options;
    const freedom = Math.max(this.domain.dimensions - Number(domain === "simplex"), 1);
    // Eq. 5.97, with the loss cancelled.
    if (loss > epsilon) this.state.point = this.projectPivot(this.offsetBy(-(1 - epsilon / loss) / freedom));
    this.state.rounds++;
  }
}
