import type { Batch } from "../core/batch.js";
import type { Label } from "../core/labels.js";
import { nonNegative, optional, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { Vector } from "../wasm/store.js";
import { AveragedRanker, COUNT, LEARN } from "./averaged-ranker.js";
import { NATOLE } from "./ranker.js";

const options = {
  learningRate: positive(1, "The step at row t is this over the square root of t."),
  regularization: nonNegative(1e-4, "The L2 penalty. 0, with a radius, gives the original SOLAM."),
  radius: optional(positive(1, "The largest norm of the weights. By default the square root of 2 / regularization.")),
};

/**
 * Maximises AUC without storing pairs, as a saddle point of the square loss (regSOLAM). It scores with the average of
 * its weights. A row costs its non-zeros.
 *
 * Natole, "Fast Optimization Algorithms for AUC Maximization".
 *
 * @example
 * ```js
 * import { SaddlePointAucRanker } from "freshet-ml";
 * const model = new SaddlePointAucRanker();
 * model.learnMany([[1, 0], [0, 1], [1, 0], [0, 1]], [0, 1, 0, 1]);
 * model.score([0, 1]) > model.score([1, 0]); // true
 * ```
 */
export class SaddlePointAucRanker<const L extends Label = Label> extends AveragedRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "SaddlePointAucRanker",
    task: "binary",
    summary: "Maximises AUC without storing pairs, as a saddle point of the square loss (regSOLAM).",
    citation: NATOLE,
    options,
  };

  readonly state = { cells: new Vector() };
  protected readonly averaged = 1;
  protected readonly settings = Vector.of([
    this.options.learningRate,
    this.options.regularization,
    this.options.radius ?? Math.min(Math.sqrt(2 / this.options.regularization), 1e50),
  ]);

  protected override updateBatch(batch: Batch): void {
    this.run(false, COUNT | LEARN, batch);
  }
}
