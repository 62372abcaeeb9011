import type { Label } from "../core/labels.js";
import { choice, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { KernelVote, voteOptions } from "./kernel-vote.js";

const options = {
  ...voteOptions,
  rule: choice(["passiveAggressive", "perceptron"], "How each kernel learns."),
  C: positive(0.1, "The largest passive-aggressive step."),
};

/**
 * A vote of kernel classifiers that each learn every row, weighted by their mistakes. A row costs its non-zeros times
 * all the support vectors, of which it keeps far more than its sparse form.
 *
 * Hoi, Jin, Zhao and Yang, "Online Multiple Kernel Classification".
 *
 * @example
 * ```js
 * import { HedgeMultiKernelClassifier } from "freshet-ml";
 * const model = new HedgeMultiKernelClassifier({ degrees: [], gammas: [0.5, 4] });
 * model.learnMany([[0, 0], [0, 1], [1, 1], [1, 0]], [0, 1, 0, 1]);
 * model.supportSize; // 8
 * ```
 */
export class HedgeMultiKernelClassifier<const L extends Label = Label> extends KernelVote<L, typeof options> {
  static readonly spec: Spec = {
    name: "HedgeMultiKernelClassifier",
    task: "binary",
    summary: "A vote of kernel classifiers that each learn every row, weighted by their mistakes.",
    citation: 'Hoi, Jin, Zhao and Yang, "Online Multiple Kernel Classification"',
    options,
  };

  readonly state = this.newVote();

  protected step(margin: number, self: number): number {
    return this.options.rule === "perceptron" ? Number(margin <= 0) : Math.min(this.options.C, (1 - margin) / self);
  }

  protected errs(score: number, y: number): boolean {
    return y * score <= 0;
  }
}
