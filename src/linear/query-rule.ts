import type { Forecast } from "../core/forecast.js";
import { choice, fraction, optional, positive, type Resolved, seed } from "../core/options.js";
import { Part } from "../core/part.js";
import { Random } from "../core/random.js";
import { core } from "../wasm/modules.js";

export const queryOptions = {
  query: choice(["margin", "random"], "Ask for the labels of uncertain rows, or of any row at a fixed rate."),
  curiosity: positive(1, "The paper's delta: the margin rule asks with probability delta / (delta + 1 + margin)."),
  labelShare: optional(
    fraction(
      1,
      "(0, 1]",
      "The share of labels to ask for. The margin rule tunes its curiosity to meet it, and otherwise leaves that fixed; the random rule takes 0.5 by default.",
    ),
  ),
  seed: seed(),
};

/** How far one row's miss of `labelShare` moves the logarithm of the curiosity, in units of that share. */
const TUNING_RATE = 0.02;

/** A shuffle or a generator with the same seed draws from stream 0. Sharing it would tie the requests to the rows. */
const STREAM = 0x61736b;

/** How far the best class leads the next. */
function leadOf({ classes, margins, value }: Forecast): number {
  if (classes.length <= 2) return Math.abs(value);
  let best = -Infinity;
  let second = -Infinity;
  for (let i = 0; i < classes.length; i++) {
    second = Math.max(second, Math.min(best, margins[i]));
    best = Math.max(best, margins[i]);
  }
  return best - second;
}

/** Decides which labels to ask for, from a classifier's forecast with detail. */
export class QueryRule extends Part {
  readonly state: { random: Random; curiosity: number };

  constructor(private readonly options: Resolved<typeof queryOptions>) {
    super();
    this.state = { random: new Random(options.seed, STREAM), curiosity: options.curiosity };
  }

  /** Algorithms 1 and 2 of Liu, Fan, Li and Gao. */
  probability(forecast: Forecast): number {
    const { query, labelShare } = this.options;
    if (query === "random" || labelShare === 1) return labelShare ?? 0.5;
    const { curiosity } = this.state;
    return curiosity / (curiosity + 1 + leadOf(forecast));
  }

  /** Draws the decision. The paper searches for the curiosity that meets a budget; here feedback finds it. */
  decide(forecast: Forecast): boolean {
    const { state } = this;
    const { labelShare } = this.options;
    const probability = this.probability(forecast);
    if (labelShare !== undefined) {
      const change = core.exp(Math.max(TUNING_RATE * (1 - probability / labelShare), -1));
      state.curiosity = Math.min(state.curiosity * change, 1e200);
    }
    return state.random.uniform() < probability;
  }
}
