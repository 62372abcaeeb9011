import { choice } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { GraphExp3, graphOptions } from "./graph-exp3.js";
import type { Observations } from "./observations.js";

const options = {
  ...graphOptions,
  explore: choice(["all", "dominating", "none"], "Whom to explore: all (Exp3.G), `explorers` (-DOM) or none (-SET)."),
};

/**
 * Exp3.G, Exp3-DOM and Exp3-SET: chooses among experts when each choice is sure to reveal the losses of its out-
 * neighbours. A round costs a pass over the edges.
 *
 * Alon, Cesa-Bianchi, Gentile, Mannor, Mansour and Shamir, "Nonstochastic Multi-Armed Bandits with Graph-Structured
 * Feedback".
 *
 * @example
 * ```js
 * import { FeedbackGraphExp3 } from "freshet-ml";
 * const learner = new FeedbackGraphExp3({ graph: [[0], [1], [2]] });
 * const losses = [0.9, 0.1, 0.5];
 * for (let round = 0; round < 500; round++) {
 *   const chosen = learner.choose();
 *   learner.observe([[chosen, losses[chosen]]]);
 * }
 * learner.weights(); // most on expert 1
 * ```
 */
export class FeedbackGraphExp3 extends GraphExp3<typeof options> {
  static readonly spec: Spec = {
    name: "FeedbackGraphExp3",
    task: "experts",
    summary: "Exponential weights with a certain feedback graph (Exp3.G, Exp3-DOM, Exp3-SET).",
    citation:
      'Alon, Cesa-Bianchi, Gentile, Mannor, Mansour and Shamir, "Nonstochastic Multi-Armed Bandits with Graph-Structured Feedback"',
    options,
  };

  readonly state = this.fresh;

  protected override explored(): Float64Array | undefined {
    if (this.options.explore === "dominating") return super.explored();
    return this.options.explore === "all" ? this.even : undefined;
  }

  protected multipliers(losses: Observations, probabilities: Float64Array, chosen: number): number[] {
    this.checkRevealed(losses, chosen);
    return losses.map(([expert]) => 1 / this.exposure(expert, probabilities, () => 1));
  }
}
