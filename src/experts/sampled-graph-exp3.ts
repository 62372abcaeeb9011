import { integer, type Resolved } from "../core/options.js";
import type { Vector } from "../wasm/store.js";
import { doublingOption, GraphExp3, graphOptions } from "./graph-exp3.js";
import type { Observations } from "./observations.js";

/** The doubling schedules ask for ever more plays. This many keeps the memory bounded. */
const MOST_SAMPLES = 4096;

export const sampledOptions = {
  ...graphOptions,
  ...doublingOption,
  samples: integer(25, 1, MOST_SAMPLES, "How often each expert is played, in turn, to see its edges before learning."),
};

/** A method that learns from its own plays how often the edges fire. */
export abstract class SampledGraphExp3<S extends typeof sampledOptions> extends GraphExp3<S> {
  protected readonly sampling = this.options as Resolved<typeof sampledOptions>;
  abstract override readonly state: { logWeights: Vector; rounds: number; plays: Float64Array };

  /** The plays that the doubling schedule asks of each expert now. */
  protected abstract scheduledSamples(): number;

  /** The factors on the losses, from the plays before this one. */
  protected abstract estimate(losses: Observations, probabilities: Float64Array): number[];

  /** Takes note of the edges that fired. */
  protected abstract record(losses: Observations, chosen: number): void;

  /** The plays that each expert needs now. */
  protected get samples(): number {
    const { doubling, samples } = this.sampling;
    return doubling ? Math.min(Math.max(Math.ceil(this.scheduledSamples()), 1), MOST_SAMPLES) : samples;
  }

  /** How many of an expert's plays are on record. */
  protected recorded(expert: number): number {
    return this.state.plays[expert];
  }

  /** The expert with the fewest plays on record, if it has too few; otherwise -1. */
  private get due(): number {
    let least = 0;
    for (let expert = 1; expert < this.experts; expert++)
      if (this.recorded(expert) < this.recorded(least)) least = expert;
    return this.recorded(least) < this.samples ? least : -1;
  }

  protected override distribution(out: Float64Array): Float64Array {
    const { due } = this;
    return due < 0 ? super.distribution(out) : out.fill(0).fill(1, due, due + 1);
  }

  protected multipliers(losses: Observations, probabilities: Float64Array, chosen: number): number[] {
    this.checkRevealed(losses, chosen);
    // Algorithm 8 also learns while it plays in turn, where its probabilities are undefined; Algorithm 9 does not.
    const multipliers = this.due < 0 ? this.estimate(losses, probabilities) : losses.map(() => 0);
    this.record(losses, chosen);
    this.state.plays[chosen]++;
    return multipliers;
  }
}
