import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { fraction, integer, invalidOption, list, positive, type Resolved } from "../core/options.js";
import type { Row } from "../core/row.js";
import { release, scratchMark } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { budgetOption, Expansion, FULL_BYTES } from "./expansion.js";
import { LEAST_SELF } from "./expansion-classifier.js";
import type { KernelSettings } from "./kernel.js";

export const voteOptions = {
  degrees: list([1, 2, 3], integer(1, 1, 20, ""), "A kernel dot^degree for each."),
  gammas: list(
    [2048, 512, 128, 32, 8, 2, 1 / 2, 1 / 8, 1 / 32, 1 / 128, 1 / 512, 1 / 2048, 1 / 8192],
    positive(1, ""),
    "A kernel exp(-gamma * squared distance) for each.",
  ),
  discount: fraction(0.99, "(0, 1]", "A mistake multiplies a kernel's weight by this."),
  budget: budgetOption("is folded into another. Each kernel has this budget, and its share of the memory"),
};

/** One expansion for each of several kernels, joined by a vote in which each mistake costs weight (Hedge). */
export abstract class KernelVote<L extends Label, S extends typeof voteOptions> extends BinaryClassifier<L, S> {
  private readonly common = this.options as Resolved<typeof voteOptions>;
  protected override readonly intake = "unbounded";

  /** The part of the state that is the vote's. Counting mistakes, unlike multiplying weights, cannot underflow. */
  protected newVote(): { members: Expansion[]; mistakes: number[] } {
    const { degrees, gammas, budget } = this.common;
    const kernels: KernelSettings[] = [
      ...degrees.map((degree) => ({ kernel: "polynomial", degree, gamma: 1, offset: 0 }) as const),
      ...gammas.map((gamma) => ({ gamma })),
    ];
    if (kernels.length === 0) throw invalidOption(this.name, "gammas", 'must not be empty if "degrees" is');
    return {
      members: kernels.map((kernel) => new Expansion({ ...kernel, budget }, FULL_BYTES / kernels.length)),
      mistakes: kernels.map(() => 0),
    };
  }

  abstract override readonly state: { members: Expansion[]; mistakes: number[] };

  /** The size of a member's step for a row with this margin. `standing` is its weight over the largest. */
  protected abstract step(margin: number, self: number, standing: number): number;

  /** Whether a member with this score errs. */
  protected abstract errs(score: number, y: number): boolean;

  /** How many rows are stored, over all kernels. */
  get supportSize(): number {
    return this.state.members.reduce((total, member) => total + member.count, 0);
  }

  /** Each kernel's share of the vote: the `degrees`, and then the `gammas`. */
  get kernelWeights(): number[] {
    const standings = this.standings();
    const total = standings.reduce((sum, standing) => sum + standing);
    return standings.map((standing) => standing / total);
  }

  private standings(): number[] {
    const { mistakes } = this.state;
    const fewest = mistakes.reduce((a, b) => Math.min(a, b));
    const cost = core.log(this.common.discount);
    return mistakes.map((count) => core.exp(cost * (count - fewest)));
  }

  protected override update(row: Row, y: number): void {
    const standings = this.standings();
    const mark = scratchMark();
    for (const [j, member] of this.state.members.entries()) {
      const values = member.values(row);
      const score = member.sum(values);
      const self = member.state.kernel.self(row);
      const step = this.step(y * score, self, standings[j]);
      if (step > 0 && self >= LEAST_SELF) member.add(member.placeFor(values, self, step), row, values, self, y * step);
      if (this.errs(score, y)) this.state.mistakes[j]++;
      release(mark);
    }
  }

  protected margin(row: Row): number {
    const weights = this.kernelWeights;
    const mark = scratchMark();
    let vote = 0;
    for (const [j, member] of this.state.members.entries()) {
      vote += member.sum(member.values(row)) >= 0 ? weights[j] : -weights[j];
      release(mark);
    }
    return vote;
  }
}
