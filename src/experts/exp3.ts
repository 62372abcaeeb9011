import type { Spec } from "../core/spec.js";
import { ExponentialWeights, explorationOption, weightOptions } from "./exponential-weights.js";
import type { Observations } from "./observations.js";

const options = { ...weightOptions, ...explorationOption };

/**
 * Chooses among experts when a round reveals only the loss of the chosen one; any other loss is passed over. A round
 * costs a pass over the experts.
 *
 * Auer, Cesa-Bianchi, Freund and Schapire, "The Nonstochastic Multiarmed Bandit Problem".
 *
 * @example
 * ```js
 * import { Exp3 } from "freshet-ml";
 * const learner = new Exp3({ experts: 3 });
 * const losses = [0.9, 0.1, 0.5];
 * for (let round = 0; round < 500; round++) {
 *   const chosen = learner.choose();
 *   learner.observe([[chosen, losses[chosen]]]);
 * }
 * learner.weights(); // most on expert 1
 * ```
 */
export class Exp3 extends ExponentialWeights<typeof options> {
  static readonly spec: Spec = {
    name: "Exp3",
    task: "experts",
    summary: "Exponential weights for bandits: only the chosen expert's loss is seen.",
    citation: 'Auer, Cesa-Bianchi, Freund and Schapire, "The Nonstochastic Multiarmed Bandit Problem"',
    options,
  };

  readonly state = this.fresh;

  protected override explored(): Float64Array {
    return this.even;
  }

  protected multipliers(losses: Observations, probabilities: Float64Array, chosen: number): number[] {
    return losses.map(([expert]) => (expert === chosen ? 1 / (this.experts * probabilities[chosen]) : 0));
  }
}
