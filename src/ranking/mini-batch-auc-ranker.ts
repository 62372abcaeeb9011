import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { miniBatchOptions as options, PairwiseHead } from "./pairwise-head.js";
import { PairwiseRanker } from "./pairwise-ranker.js";
import { DING } from "./ranker.js";

/**
 * Maximises AUC by the mean hinge gradient of a row's pairs with a reservoir of the opposite class. It suits any
 * feature map in front. A row costs the width times `budget`.
 *
 * Ding, Liu, Zhao and Hoi, "Large Scale Kernel Methods for Online AUC Maximization".
 *
 * @example
 * ```js
 * import { MiniBatchAucRanker } from "freshet-ml";
 * const model = new MiniBatchAucRanker({ learningRate: 1 });
 * model.learnMany([[1, 0], [0, 1]], [1, -1]);
 * model.weights; // 0.5, -0.5
 * ```
 */
export class MiniBatchAucRanker<const L extends Label = Label> extends PairwiseRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "MiniBatchAucRanker",
    task: "binary",
    summary: "Maximises AUC by the mean hinge gradient of a row's pairs with a reservoir of the opposite class.",
    citation: DING,
    options,
  };

  readonly state = { head: new PairwiseHead(this.options) };

  protected override update(row: Row, y: number): void {
    this.state.head.learn(row, y, this.options.learningRate);
  }
}
