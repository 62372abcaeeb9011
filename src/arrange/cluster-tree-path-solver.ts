import { choice } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { clusterPath, pathOptions } from "./cluster-path.js";
import { DJURIC, type Points } from "./points.js";
import { RowOrderer } from "./row-orderer.js";

const options = {
  ...pathOptions,
  metric: choice(["euclidean", "manhattan"], "The distance between rows."),
};

/**
 * TSP-means: finds a short path through many rows, by splitting them into a tree of clusters and ordering each node's
 * children between its neighbours. It costs n log n times the width. Columns count in their own units.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning", Algorithms 2 and 3.
 *
 * @example
 * ```js
 * import { ClusterTreePathSolver } from "freshet-ml";
 * new ClusterTreePathSolver().fit([[0, 0], [9, 8], [1, 1], [8, 8], [2, 1]]).order();
 * ```
 */
export class ClusterTreePathSolver extends RowOrderer<typeof options> {
  static readonly spec: Spec = {
    name: "ClusterTreePathSolver",
    task: "batch-ordering",
    summary: "Finds a short path through many rows, by a tree of clusters (TSP-means).",
    citation: DJURIC,
    options,
  };

  readonly state = { order: new Int32Array(0) as Int32Array, levels: [] as Int32Array[] };

  protected arrange(points: Points): void {
    const { depth, metric } = this.options;
    Object.assign(this.state, clusterPath(points, depth, metric === "manhattan", scratchRandom(this.options.seed, 0)));
  }

  /** The coarse orderings, coarsest first: for each, the places in `order()` at which its clusters start. */
  levels(): Int32Array[] {
    return this.state.levels.map((starts) => starts.slice());
  }
}
