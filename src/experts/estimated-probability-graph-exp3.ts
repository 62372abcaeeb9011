import { nonNegative } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { algebra, core } from "../wasm/modules.js";
import { GHARI } from "./choices.js";
import type { Observations } from "./observations.js";
import { SampledGraphExp3, sampledOptions } from "./sampled-graph-exp3.js";

const options = {
  ...sampledOptions,
  optimism: nonNegative(1, "What is added to each edge's estimate, before it is divided by the root of `samples`."),
};

/**
 * Exp3-UP: chooses among experts when each edge reveals a loss with an unknown probability, which it estimates by
 * counting. A round costs a pass over the edges.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", Algorithm 8.
 *
 * @example
 * ```js
 * import { EstimatedProbabilityGraphExp3 } from "freshet-ml";
 * const learner = new EstimatedProbabilityGraphExp3({ graph: [[0], [1], [2]] });
 * const losses = [0.9, 0.1, 0.5];
 * for (let round = 0; round < 500; round++) {
 *   const chosen = learner.choose();
 *   learner.observe(round % 2 ? [] : [[chosen, losses[chosen]]]);
 * }
 * learner.weights(); // most on expert 1
 * ```
 */
export class EstimatedProbabilityGraphExp3 extends SampledGraphExp3<typeof options> {
  static readonly spec: Spec = {
    name: "EstimatedProbabilityGraphExp3",
    task: "experts",
    summary: "Exponential weights that count how often each edge reveals a loss (Exp3-UP).",
    citation: GHARI,
    options,
  };

  readonly state = {
    ...this.fresh,
    plays: new Float64Array(this.experts),
    /** For each expert, how often it revealed each expert. */
    hits: new Float64Array(this.experts * this.experts),
  };

  protected override get step(): number {
    return this.options.doubling ? Math.sqrt(core.log(this.experts) / algebra.pow(2, this.epoch + 1)) : super.step;
  }

  protected scheduledSamples(): number {
    return algebra.pow(2, (2 * (this.epoch + 1)) / 3) / Math.sqrt(this.experts) + core.log(4 * this.experts);
  }

  private get optimism(): number {
    if (!this.options.doubling) return this.options.optimism;
    const root = Math.sqrt(this.experts);
    return (
      (2 * Math.sqrt(root) + Math.sqrt(4 * root + 1)) * Math.sqrt(core.log(this.experts) + (this.epoch + 3) * Math.LN2)
    );
  }

  protected estimate(losses: Observations, probabilities: Float64Array): number[] {
    const { hits, plays } = this.state;
    const bonus = this.optimism / Math.sqrt(this.samples);
    return losses.map(
      ([expert]) =>
        1 / this.exposure(expert, probabilities, (from) => hits[from * this.experts + expert] / plays[from] + bonus),
    );
  }

  protected record(losses: Observations, chosen: number): void {
    for (const [expert] of losses) this.state.hits[chosen * this.experts + expert]++;
  }
}
