import type { Label } from "../core/labels.js";
import { choice, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { ranking } from "../wasm/modules.js";
import { PairwiseHead, reservoirOptions } from "./pairwise-head.js";
import { PairwiseRanker } from "./pairwise-ranker.js";
import { sideOf } from "./ranker.js";

const options = {
  step: choice(["sequential", "gradient"], "A passive-aggressive step for each pair in turn, or one step for all."),
  C: positive(1 / 1024, "The weight of a pair's loss."),
  ...reservoirOptions,
};

/**
 * Maximises AUC by hinge steps against a reservoir of the opposite class, weighted by the rows that it stands for
 * (OAM). A row costs the width times `budget`.
 *
 * Zhao, Hoi, Jin and Yang, "Online AUC Maximization".
 *
 * @example
 * ```js
 * import { ReservoirAucRanker } from "freshet-ml";
 * const model = new ReservoirAucRanker({ step: "gradient" });
 * model.learnMany([[1, 0], [0, 1]], [0, 1]);
 * model.predict([0, 1]); // 1
 * ```
 */
export class ReservoirAucRanker<const L extends Label = Label> extends PairwiseRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "ReservoirAucRanker",
    task: "binary",
    summary:
      "Maximises AUC by hinge steps against a reservoir of the opposite class, weighted by the rows that it stands for (OAM).",
    citation: 'Zhao, Hoi, Jin and Yang, "Online AUC Maximization"',
    options,
  };

  readonly state = { head: new PairwiseHead(this.options) };

  protected override update(row: Row, y: number): void {
    const { head } = this.state;
    const { C, budget } = this.options;
    head.offer(row, y);
    const step = (C * Math.max(1, head.state.sums.count(sideOf(-y)) / budget)) / 2;
    const { ptr, stride, rows } = head.opposite(y);
    if (this.options.step === "gradient") head.step(row, y, step, true);
    else ranking.sequentialSteps(this.direction(), row.count, row.values, y, ptr, stride, rows, step);
  }
}
