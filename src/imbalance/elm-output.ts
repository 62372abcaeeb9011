import { Row } from "../core/row.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { copy, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import type { RowBuffer } from "./row-buffer.js";

/** The output weights of an online extreme learning machine: weighted recursive least squares, with no intercept. */
export class ElmOutput extends GaussianHead {
  private readonly hidden = new Row();

  constructor(regularization: number) {
    super("full", 1 / regularization, 0);
  }

  /** The score of the hidden outputs at a pointer. */
  score(hidden: number): number {
    return this.margin(this.hidden.setDense(hidden, this.state.width));
  }

  /** Eq. 15 for one row, written with the matrix from before the row. `work` is from `work()`. */
  learn(hidden: number, target: number, weight: number, work: number): void {
    const error = target - this.score(hidden);
    const variance = this.variance(this.hidden, work);
    this.step(this.hidden, work, variance, error / (variance + 1 / weight), weight);
  }

  /** Multiplies the weight of every row so far, and of the penalty. */
  discount(factor: number): void {
    const { spread } = this.state;
    core.scale(spread.ptr, 1 / factor, spread.ptr, spread.length);
  }

  /** The share of right answers on the rows of hidden outputs with this target. */
  recall(rows: RowBuffer, target: number): number {
    let total = 0;
    let right = 0;
    for (let i = 0; i < rows.count; i++) {
      if (rows.target(i) !== target) continue;
      total++;
      if (target * this.score(rows.row(i)) > 0) right++;
    }
    return right / total;
  }

  /** Returns a function that puts the present state back. It lasts until the call ends. */
  checkpoint(): () => void {
    const { mean, spread } = this.state;
    const kept = scratch(mean.length + spread.length);
    copy(kept, mean.ptr, mean.length);
    copy(kept + 8 * mean.length, spread.ptr, spread.length);
    return () => {
      copy(mean.ptr, kept, mean.length);
      copy(spread.ptr, kept + 8 * mean.length, spread.length);
    };
  }
}
