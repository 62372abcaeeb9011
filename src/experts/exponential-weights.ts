import { Model } from "../core/model.js";
import { fraction, integer, number, optional, type Resolved, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { call } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { drawFrom, type Graph, MAX_NODES, normalize } from "./choices.js";
import { checkObservations, type Observations } from "./observations.js";

export const weightOptions = {
  experts: optional(integer(2, 1, MAX_NODES, "The number of experts. By default that of the graph, or 2.")),
  learningRate: number(
    0.5,
    "a number above 0, up to 1e6",
    (n) => n > 0 && n <= 1e6,
    "The step, before it is divided by the root of `horizon`.",
  ),
  horizon: optional(
    integer(1, 1, Number.MAX_SAFE_INTEGER, "The number of rounds, which fixes the step. By default the rounds so far."),
  ),
  seed: seed(),
};

export const explorationOption = {
  exploration: optional(fraction(0, "[0, 1]", "The share of the draws that ignore the weights. By default the step.")),
};

type Settings = Resolved<typeof weightOptions & typeof explorationOption> & { readonly graph?: Graph };

/** Picks one of several experts each round, by weights that fall exponentially with their losses. */
export abstract class ExponentialWeights<S extends typeof weightOptions> extends Model<S> {
  private readonly settings = this.options as unknown as Settings;
  /** The number of experts. */
  readonly experts: number = this.settings.experts ?? Math.min(this.settings.graph?.length || 2, MAX_NODES);
  /** The part of `state` that all subclasses have. */
  protected readonly fresh = { logWeights: new Vector(this.experts), rounds: 0 };
  abstract override readonly state: { logWeights: Vector; rounds: number };

  /** Equal probabilities for all the experts. */
  protected readonly even: Float64Array = new Float64Array(this.experts).fill(1 / this.experts);
  private readonly chances = new Float64Array(this.experts);

  /** The number of rounds observed. */
  get rounds(): number {
    return this.state.rounds;
  }

  /** The step of this round. */
  protected get step(): number {
    return this.settings.learningRate / Math.sqrt(this.settings.horizon ?? this.rounds + 1);
  }

  /** Where exploring draws go, as probabilities, in a method that makes any. */
  protected explored(): Float64Array | undefined {
    return undefined;
  }

  /** The factor on each of the losses, given the probabilities of this round and what it chose. */
  protected abstract multipliers(losses: Observations, probabilities: Float64Array, chosen: number): number[];

  /** The share of the weight that each expert has. */
  weights(): Float64Array {
    return call(() => normalize(new Float64Array(this.experts), this.state.logWeights));
  }

  /** The probability of each expert being chosen in this round. */
  probabilities(): Float64Array {
    return call(() => this.distribution(new Float64Array(this.experts)));
  }

  /** Writes the probabilities of this round. */
  protected distribution(out: Float64Array): Float64Array {
    normalize(out, this.state.logWeights);
    const explored = this.explored();
    const rate = this.settings.exploration ?? Math.min(this.step, 1);
    for (let i = 0; explored && i < out.length; i++) out[i] = (1 - rate) * out[i] + rate * explored[i];
    return out;
  }

  private draw(probabilities: Float64Array): number {
    return drawFrom(probabilities, core.uniform(scratchRandom(this.settings.seed, this.rounds)));
  }

  /** The index of this round's expert. It changes nothing, and so stays the same until `observe` ends the round. */
  choose(): number {
    return call(() => this.draw(this.distribution(this.chances)));
  }

  /** Ends the round with the losses that it revealed, if any. They are clipped to [0, 1]. A refusal changes nothing. */
  observe(losses: Observations): void {
    checkObservations(losses, this.experts);
    call(() => {
      const { state, step } = this;
      const probabilities = this.distribution(this.chances);
      const multipliers = this.multipliers(losses, probabilities, this.draw(probabilities));
      for (const [k, [expert, loss]] of losses.entries()) {
        const estimate = Math.min(multipliers[k], 1e100) * Math.min(Math.max(loss, 0), 1);
        state.logWeights.set(expert, state.logWeights.get(expert) - step * estimate);
      }
      state.rounds++;
    });
  }
}
