import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { fourierOptions, LazyFourier } from "../kernel/lazy-fourier.js";
import { miniBatchOptions, PairwiseHead } from "./pairwise-head.js";
import { DING, Ranker } from "./ranker.js";

const options = { ...fourierOptions, ...miniBatchOptions };

/**
 * Maximises AUC with a Gaussian kernel, through random Fourier features and a reservoir of each class (FOAM). A row
 * costs `components` times its non-zeros plus `budget`.
 *
 * Ding, Liu, Zhao and Hoi, "Large Scale Kernel Methods for Online AUC Maximization".
 *
 * @example
 * ```js
 * import { FourierAucRanker } from "freshet-ml";
 * const model = new FourierAucRanker({ gamma: 2 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.score([1, 0]) > model.score([1, 1]); // true
 * ```
 */
export class FourierAucRanker<const L extends Label = Label> extends Ranker<L, typeof options> {
  static readonly spec: Spec = {
    name: "FourierAucRanker",
    task: "binary",
    summary:
      "Maximises AUC with a Gaussian kernel, through random Fourier features and a reservoir of each class (FOAM).",
    citation: DING,
    options,
  };

  readonly state = { fourier: new LazyFourier(this.options), head: new PairwiseHead(this.options) };
  protected override readonly intake = "unbounded";
  protected override readonly tooWideRemedy = "Use a smaller budget, or fewer components.";

  protected override bytesFor(): number {
    return this.state.head.bytesFor(this.options.components);
  }

  protected override resize(): void {
    this.state.head.resize(this.options.components);
  }

  protected override update(row: Row, y: number): void {
    this.state.head.learn(this.state.fourier.transform(row), y, this.options.learningRate);
  }

  protected margin(row: Row): number {
    return this.state.head.score(this.state.fourier.transform(row));
  }

  protected threshold(): number {
    return this.state.head.midpoint();
  }
}
