import { Batch } from "../core/batch.js";
import { type Block, blockLength } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { flag, nonNegative, positive } from "../core/options.js";
import { forEachRow } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { DataError, UsageError } from "../errors.js";
import { call } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import { AveragedRanker, COUNT, LEARN } from "./averaged-ranker.js";
import { NATOLE } from "./ranker.js";

const options = {
  learningRate: positive(1, "The step at row t is this over the square root of t."),
  regularization: nonNegative(1e-4, "The L2 penalty."),
  l1Regularization: nonNegative(0, "The L1 penalty, which makes it an elastic net. A row then costs the width."),
  average: flag(
    true,
    "Score with the average of the weights. The zeros that l1Regularization makes are only in the last ones.",
  ),
};

/**
 * Maximises AUC by proximal steps against the mean of the opposite class (SPAM). The thesis takes the class means as
 * known; here they are estimated on the stream, unless `fixStatistics` gives them. A row costs its non-zeros.
 *
 * Natole, "Fast Optimization Algorithms for AUC Maximization".
 *
 * @example
 * ```js
 * import { ProximalAucRanker } from "freshet-ml";
 * const model = new ProximalAucRanker({ regularization: 0.001 });
 * model.learnMany([[1, 0], [0, 1], [1, 0], [0, 1]], ["fine", "fraud", "fine", "fraud"]);
 * model.predict([0, 1]); // "fraud"
 * ```
 */
export class ProximalAucRanker<const L extends Label = Label> extends AveragedRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "ProximalAucRanker",
    task: "binary",
    summary: "Maximises AUC by proximal steps against the mean of the opposite class (SPAM).",
    citation: NATOLE,
    options,
  };

  readonly state = { cells: new Vector(), fixed: false };
  protected readonly averaged: number = +this.options.average;
  protected readonly settings = Vector.of([
    this.options.learningRate,
    this.options.regularization,
    this.options.l1Regularization,
  ]);

  protected override updateBatch(batch: Batch): void {
    this.run(true, this.state.fixed ? LEARN : COUNT | LEARN, batch);
  }

  /** Takes the share and the mean of each class from a sample, for good. Call it before learning. */
  fixStatistics(X: Block, y: ArrayLike<L>): this {
    if (this.rows > 0 || this.state.fixed)
      throw new UsageError(
        "UNSUPPORTED",
        `${this.name} has class statistics already. Call fixStatistics on a new model.`,
      );
    const count = (): void => {
      this.admitTargets(blockLength(X), y, undefined);
      this.admitBlock(X);
      const batch = new Batch();
      const seen = new Set<L>();
      forEachRow(X, (row, i) => {
        if (!this.passesGuard(row)) return;
        seen.add(y[i]);
        this.run(true, COUNT, batch.setRow(this.accept(row), this.acceptTarget(y[i]), 1));
      });
      if (seen.size < 2) throw new DataError("INVALID_LABEL", "fixStatistics needs rows of both classes.");
      this.state.fixed = true;
    };
    call(() => this.atomically(count));
    return this;
  }
}
