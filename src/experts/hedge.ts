import type { Spec } from "../core/spec.js";
import { ExponentialWeights, weightOptions } from "./exponential-weights.js";
import type { Observations } from "./observations.js";

/**
 * Chooses among experts when every round reveals all their losses. A round costs a pass over the experts.
 *
 * Freund and Schapire, "A Decision-Theoretic Generalization of On-Line Learning and an Application to Boosting".
 *
 * @example
 * ```js
 * import { Hedge } from "freshet-ml";
 * const learner = new Hedge({ experts: 3 });
 * const losses = [0.9, 0.1, 0.5];
 * for (let round = 0; round < 500; round++) {
 *   const chosen = learner.choose();
 *   learner.observe([...losses.entries()]);
 * }
 * learner.weights(); // most on expert 1
 * ```
 */
export class Hedge extends ExponentialWeights<typeof weightOptions> {
  static readonly spec: Spec = {
    name: "Hedge",
    task: "experts",
    summary: "Exponential weights over experts whose losses are all seen.",
    citation:
      'Freund and Schapire, "A Decision-Theoretic Generalization of On-Line Learning and an Application to Boosting"',
    options: weightOptions,
  };

  readonly state = this.fresh;

  protected multipliers(losses: Observations): number[] {
    return losses.map(() => 1);
  }
}
