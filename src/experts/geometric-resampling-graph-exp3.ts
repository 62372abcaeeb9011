import { fraction } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { algebra, core } from "../wasm/modules.js";
import { drawFrom, GHARI } from "./choices.js";
import type { Observations } from "./observations.js";
import { SampledGraphExp3, sampledOptions } from "./sampled-graph-exp3.js";

const options = {
  ...sampledOptions,
  leastProbability: fraction(
    0.25,
    "(0, 1]",
    "For `doubling`, a lower bound on the chance that an edge reveals its loss.",
  ),
};

/**
 * Exp3-GR: chooses among experts when each edge reveals a loss with an unknown probability. It weighs a loss by the
 * number of replayed rounds that it takes to reveal it. A round costs up to `samples` times the experts.
 *
 * Ghari, "Scalable Online Decision Making: Algorithm Design and Fundamental Limits", Algorithm 9.
 *
 * @example
 * ```js
 * import { GeometricResamplingGraphExp3 } from "freshet-ml";
 * const learner = new GeometricResamplingGraphExp3({ graph: [[0], [1], [2]] });
 * const losses = [0.9, 0.1, 0.5];
 * for (let round = 0; round < 500; round++) {
 *   const chosen = learner.choose();
 *   learner.observe(round % 2 ? [] : [[chosen, losses[chosen]]]);
 * }
 * learner.weights(); // most on expert 1
 * ```
 */
export class GeometricResamplingGraphExp3 extends SampledGraphExp3<typeof options> {
  static readonly spec: Spec = {
    name: "GeometricResamplingGraphExp3",
    task: "experts",
    summary: "Exponential weights that replay past rounds to weigh what is revealed (Exp3-GR).",
    citation: GHARI,
    options,
  };

  readonly state = {
    ...this.fresh,
    plays: new Float64Array(this.experts),
    /** For each expert, what its last plays revealed, oldest first, as bit masks of `words` words. */
    patterns: Array.from({ length: this.experts }, () => new Int32Array(0)),
  };
  private readonly words = Math.ceil(this.experts / 32);

  protected override get step(): number {
    if (!this.options.doubling) return super.step;
    // The printed schedule starts above 1, which is no probability of exploring.
    return Math.min(Math.sqrt((this.experts * core.log(this.experts)) / algebra.pow(2, this.epoch + 1)), 1);
  }

  protected scheduledSamples(): number {
    if (this.experts === 1) return 1;
    const need = (this.epoch + 1) * Math.sqrt(algebra.pow(2, this.epoch - 1)) * this.layout.explorers.length * Math.LN2;
    return need / (this.options.leastProbability * Math.sqrt(this.experts * core.log(this.experts)));
  }

  protected override recorded(expert: number): number {
    return this.state.patterns[expert].length / this.words;
  }

  protected estimate(losses: Observations, probabilities: Float64Array): number[] {
    const { samples, words } = this;
    const random = scratchRandom(this.options.seed, -1 - this.rounds);
    const counts = losses.map(() => samples);
    // One shuffle for each expert, made as it is read, has the same effect as the thesis's one for each edge.
    const used: number[][] = [];
    for (let trial = 1, waiting = losses.length; trial < samples && waiting > 0; trial++) {
      const played = drawFrom(probabilities, core.uniform(random));
      used[played] ??= [];
      let record: number;
      do record = core.below(random, this.recorded(played));
      while (used[played].includes(record));
      used[played].push(record);
      for (const [k, [expert]] of losses.entries()) {
        if (
          counts[k] < samples ||
          !((this.state.patterns[played][record * words + (expert >> 5)] >> (expert & 31)) & 1)
        )
          continue;
        counts[k] = trial;
        waiting--;
      }
    }
    return counts;
  }

  protected record(losses: Observations, chosen: number): void {
    const before = this.state.patterns[chosen];
    const kept = Math.min(before.length, (this.samples - 1) * this.words);
    const after = new Int32Array(kept + this.words);
    after.set(before.subarray(before.length - kept));
    for (const [expert] of losses) after[kept + (expert >> 5)] |= 1 << (expert & 31);
    this.state.patterns[chosen] = after;
  }
}
