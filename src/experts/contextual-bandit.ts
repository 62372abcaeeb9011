import type { Input } from "../core/data.js";
import { Guard, levelOfNumber } from "../core/guard.js";
import { choice, integer, number, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { MAX_MAGNITUDE, type Row, stage } from "../core/row.js";
import { RowModel } from "../core/row-model.js";
import type { Spec } from "../core/spec.js";
import { DataError } from "../errors.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { call, readInt } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { checkObservations, type Observations } from "./observations.js";

const options = {
  arms: integer(2, 1, 65536, "The number of choices."),
  policy: choice(["ucb", "thompson"], "Choose by the most hopeful loss (LinUCB), or by a loss drawn from the belief."),
  exploration: number(
    1,
    "a number from 0 to 1e30",
    (n) => n >= 0 && n <= 1e30,
    "The width of the belief: about the noise of the losses.",
  ),
  regularization: number(
    1,
    "a number from 1e-12 to 1e12",
    (n) => n >= 1e-12 && n <= 1e12,
    "The ridge penalty on each arm's weights.",
  ),
  covariance: choice(
    ["full", "diagonal"],
    "A diagonal one costs only the non-zeros of a context, and suits wide ones.",
  ),
  seed: seed(),
};

/** Twenty bits that differ between contexts, so that choices made between two observations get their own draws. */
function fingerprint({ values, indices, count }: Row): number {
  let hash = 0;
  const mix = (word: number): void => {
    hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
  };
  for (let i = 0; i < 2 * count; i++) mix(readInt(values, i));
  for (let i = 0; i < count && indices; i++) mix(readInt(indices, i));
  return hash >>> 12;
}

/**
 * Chooses the arm with the least expected loss for a context, while exploring the arms that it is unsure of. Each arm
 * is a ridge regression. Choosing costs the arms times the square of the width. For rewards, pass 1 - reward.
 *
 * Li, Chu, Langford and Schapire, "A Contextual-Bandit Approach to Personalized News Article Recommendation"; Agrawal
 * and Goyal, "Thompson Sampling for Contextual Bandits with Linear Payoffs".
 *
 * @example
 * ```js
 * import { ContextualBandit } from "freshet-ml";
 * const bandit = new ContextualBandit({ arms: 2, policy: "thompson" });
 * for (let round = 0; round < 200; round++) {
 *   const context = [round % 2];
 *   const arm = bandit.choose(context);
 *   bandit.observe([[arm, arm === round % 2 ? 0 : 1]], context);
 * }
 * ```
 */
export class ContextualBandit extends RowModel<typeof options> {
  static readonly spec: Spec = {
    name: "ContextualBandit",
    task: "bandit",
    summary: "Chooses an arm for each context, by LinUCB or Thompson sampling.",
    citation:
      'Li, Chu, Langford and Schapire, "A Contextual-Bandit Approach to Personalized News Article Recommendation"; Agrawal and Goyal, "Thompson Sampling for Contextual Bandits with Linear Payoffs"',
    options,
  };

  readonly state = {
    heads: Array.from({ length: this.options.arms }, () => {
      const variance = 1 / this.options.regularization;
      return new GaussianHead(this.options.covariance, variance, variance);
    }),
    lossGuard: new Guard(),
  };
  protected override readonly intake = this.state.heads[0].intake;
  protected override readonly tooWideRemedy = 'Use fewer arms or columns, or covariance: "diagonal".';

  override get outliers(): number {
    return super.outliers + this.state.lossGuard.state.stopped;
  }

  protected override bytesFor(width: number): number {
    return this.options.arms * this.state.heads[0].bytesFor(width);
  }

  protected override resize(width: number): void {
    for (const head of this.state.heads) head.resize(width);
  }

  /** Runs `work` on a checked context in the model's form, which is `undefined` while nothing has been observed. */
  private withContext<T>(context: Input, work: (row: Row | undefined, raw: Row) => T): T {
    return call(() => {
      const row = stage(context, this.staged);
      this.admit(row);
      return work(this.rows > 0 ? this.adapt(row) : undefined, row);
    });
  }

  /** The loss that it expects of each arm, with no exploring. */
  expectedLosses(context: Input): Float64Array {
    return this.withContext(context, (row) =>
      Float64Array.from(this.state.heads, (head) => (row ? head.margin(row) : 0)),
    );
  }

  /** The index of the arm to play. It changes nothing: its draws come from the seed, the row count and the context. */
  choose(context: Input): number {
    const { policy, exploration, arms } = this.options;
    return this.withContext(context, (row, raw) => {
      const random = scratchRandom(this.options.seed, this.rows * 0x100000 + fingerprint(raw));
      const first = core.below(random, arms);
      if (!row) return first;
      const work = this.state.heads[0].work();
      let [best, least] = [first, Number.POSITIVE_INFINITY];
      // Starting from a random arm shares ties out, so that choices made before any loss arrives try different arms.
      for (let k = 0; k < arms; k++) {
        const head = this.state.heads[(first + k) % arms];
        // Arms share no weights, so drawing an arm's loss is the same as drawing all its weights.
        const deviations = exploration * (policy === "ucb" ? 1 : core.normal(random));
        const hope = head.margin(row) - deviations * Math.sqrt(head.variance(row, work));
        if (hope < least) [best, least] = [(first + k) % arms, hope];
      }
      return best;
    });
  }

  /** Learns the losses of the arms that were played in a context, however late they come. A refusal changes nothing. */
  observe(losses: Observations, context: Input): void {
    checkObservations(losses, this.options.arms);
    if (context === undefined) {
      throw new DataError("INVALID_ROW", "The context is missing. Call observe([[arm, loss]], context).");
    }
    call(() => {
      const given = stage(context, this.staged);
      this.admitToLearn(given);
      if (!this.passesGuard(given)) return;
      const row = this.accept(given);
      const work = this.state.heads[0].work();
      for (const [arm, loss] of losses) {
        if (this.shared.guard && !this.state.lossGuard.passes(levelOfNumber(loss))) continue;
        const head = this.state.heads[arm];
        const error = Math.min(Math.max(loss, -MAX_MAGNITUDE), MAX_MAGNITUDE) - head.margin(row);
        const variance = head.variance(row, work);
        head.step(row, work, variance, error / (variance + 1), 1);
      }
      this.shape.state.rows++;
    });
  }
}
