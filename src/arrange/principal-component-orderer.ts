import type { Spec } from "../core/spec.js";
import { requireMemory, scratch } from "../wasm/memory.js";
import { algebra } from "../wasm/modules.js";
import { intsOut, type Points, standardize } from "./points.js";
import { RowOrderer } from "./row-orderer.js";

/**
 * Sorts rows along the first principal component of their standardised columns: the usual baseline. It costs the rows
 * times the square of the width, plus its cube.
 *
 * @example
 * ```js
 * import { PrincipalComponentOrderer } from "freshet-ml";
 * new PrincipalComponentOrderer().fit([[0, 0], [9, 8], [1, 1], [8, 8], [2, 1]]).order();
 * ```
 */
export class PrincipalComponentOrderer extends RowOrderer {
  static readonly spec: Spec = {
    name: "PrincipalComponentOrderer",
    task: "batch-ordering",
    summary: "Sorts rows by their first principal component.",
    options: {},
  };

  readonly state = { order: new Int32Array(0) };

  protected arrange(points: Points): void {
    const { values, count, width } = points;
    requireMemory(8 * width * width, `${this.name} on ${width} columns`, "Use EntropyRowOrderer.");
    standardize(points, false);
    const [columns, axes, scores, order] = [count * width, width * width, count, count].map(scratch);
    algebra.transpose(columns, values, count, width);
    algebra.gram(axes, columns, width, count);
    algebra.symmetricEigen(axes, width, scratch(width), scratch(2 * width));
    algebra.matrixVector(scores, values, axes, count, width);
    algebra.topK(order, count, scores, count);
    this.state.order = intsOut(order, count);
  }
}
