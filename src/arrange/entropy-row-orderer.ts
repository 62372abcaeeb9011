import { choice, integer, positive } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { copyOut, heap, release, scratch, scratchBytes, scratchMark, scratchOf } from "../wasm/memory.js";
import { arrange } from "../wasm/modules.js";
import { clusterPath, pathOptions } from "./cluster-path.js";
import { DJURIC, type Points, standardize } from "./points.js";
import { RowOrderer } from "./row-orderer.js";

const options = {
  ...pathOptions,
  iterations: integer(5, 1, 1000, "The number of orderings, each with the column weights of the one before."),
  residuals: choice(["gaussian", "laplace"], "How steps between neighbours are spread. Laplace minds outliers less."),
  scaling: choice(
    ["hard", "soft"],
    "Whether a column that the order does not predict is dropped, or only weighs less.",
  ),
  dropRatio: positive(1.152, "The size of a column's steps, in its own deviations, above which hard scaling drops it."),
};

/** The least step size, in deviations. A column of few values can be ordered perfectly, and would take all the weight. */
const LEAST_STEP = 0.05;

/**
 * EM-ordering: orders rows so that each predicts the next, and in turn weighs each column by how well the order
 * predicts it, so that columns of noise drop out. Units do not matter. Each iteration costs n log n times the width.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning", Algorithm 1.
 *
 * @example
 * ```js
 * import { EntropyRowOrderer } from "freshet-ml";
 * new EntropyRowOrderer().fit([[0, 0], [9, 8], [1, 1], [8, 8], [2, 1]]).order();
 * ```
 */
export class EntropyRowOrderer extends RowOrderer<typeof options> {
  static readonly spec: Spec = {
    name: "EntropyRowOrderer",
    task: "batch-ordering",
    summary: "Orders rows so that neighbours are alike, and learns which columns matter (EM-ordering).",
    citation: DJURIC,
    options,
  };

  readonly state = { order: new Int32Array(0) as Int32Array, weights: new Float64Array(0) as Float64Array };

  /** The thesis compares entropies, which depend on units; on standard columns its test is this ratio. */
  private reweigh(steps: Float64Array, spreads: Float64Array): Float64Array {
    const { scaling, dropRatio } = this.options;
    const keeps = (limit: number): Float64Array =>
      steps.map((step, j) => (spreads[j] > 0 && step <= limit ? 1 / Math.max(step, LEAST_STEP) : 0));
    const kept = keeps(dropRatio);
    return scaling === "hard" && kept.some((weight) => weight > 0) ? kept : keeps(Number.POSITIVE_INFINITY);
  }

  protected arrange(points: Points): void {
    const { values, count, width } = points;
    const manhattan = this.options.residuals === "laplace";
    const spreads = standardize(points, manhattan);
    const scaled = { values: scratch(count * width), count, width };
    const random = scratchRandom(this.options.seed, 0);
    let weights: Float64Array = spreads.map(Math.sign);
    let { order } = this.state;
    const mark = scratchMark();
    for (let iteration = 0; iteration < this.options.iterations; iteration++) {
      arrange.scaleColumns(scaled.values, values, scratchOf(weights), count, width);
      ({ order } = clusterPath(scaled, this.options.depth, manhattan, random));
      const [places, steps] = [scratchBytes(4 * count), scratch(width)];
      heap.i32.set(order, places >> 2);
      arrange.stepSizes(steps, values, width, places, count, Number(manhattan));
      weights = this.reweigh(copyOut(steps, width), spreads);
      release(mark);
    }
    Object.assign(this.state, { order, weights });
  }

  /** For each column, its deviation over the size of its steps in `order()`; 0 if it is constant or dropped. */
  columnWeights(): Float64Array {
    return this.state.weights.slice();
  }
}
