import type { Label } from "../core/labels.js";
import { fraction, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { LU } from "./citations.js";
import { KernelVote, voteOptions } from "./kernel-vote.js";
import { checkSampling, sampledStep, samplingOptions } from "./sampled-step.js";

const options = {
  ...voteOptions,
  ...samplingOptions(3),
  exploration: fraction(0.001, "(0, 1]", "The share of its chances to store a row that even the worst kernel keeps."),
  seed: seed(),
};

/**
 * A vote of sparse kernel classifiers, in which the kernels that err least get the weight and the support vectors. It
 * needs no choice of kernel. A row costs its non-zeros times all the support vectors.
 *
 * Lu, Sahoo, Zhao and Hoi, "Sparse Passive-Aggressive Learning for Bounded Online Kernel Methods".
 *
 * @example
 * ```js
 * import { SparsePassiveAggressiveMultiKernelClassifier } from "freshet-ml";
 * const model = new SparsePassiveAggressiveMultiKernelClassifier({ degrees: [1], gammas: [0.5, 4] });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.kernelWeights; // the linear kernel has the least
 * ```
 */
export class SparsePassiveAggressiveMultiKernelClassifier<const L extends Label = Label> extends KernelVote<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "SparsePassiveAggressiveMultiKernelClassifier",
    task: "binary",
    summary:
      "A vote of sparse kernel classifiers, in which the kernels that err least get the weight and the support vectors.",
    citation: LU,
    options,
  };

  readonly state = { ...this.newVote(), random: new Random(this.options.seed) };

  constructor(given?: ConstructorParameters<typeof KernelVote<L, typeof options>>[0]) {
    super(given);
    checkSampling(this.name, this.options);
  }

  /** Equation 6: the kernel's standing thins its rows, but does not enter the step. */
  protected step(margin: number, self: number, standing: number): number {
    const { exploration } = this.options;
    const draw = this.state.random.uniform() / ((1 - exploration) * standing + exploration);
    return sampledStep(this.options, 1 - margin, self, draw);
  }

  /** Algorithm 2 excuses a score of 0, which would give the vote to a Gaussian so narrow that it underflows. */
  protected errs(score: number, y: number): boolean {
    return score >= 0 !== y > 0;
  }
}
