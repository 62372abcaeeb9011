import { flag, integer, nonNegative, number } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { copyOut, scratch, scratchBytes } from "../wasm/memory.js";
import { arrange, core } from "../wasm/modules.js";
import { climbDependence } from "./dependence.js";
import { Matcher, matcherOptions } from "./matcher.js";
import { DJURIC, intsOut } from "./points.js";
import { RelaxedMatching } from "./relaxed-matching.js";

const options = {
  ...matcherOptions,
  C: number(
    10,
    "a number from 1e-6 to 1e12",
    (n) => n >= 1e-6 && n <= 1e12,
    "The penalty on weights that do not sum to 1.",
  ),
  iterations: integer(2000, 1, 1e9, "The most gradient steps."),
  tolerance: nonNegative(1e-6, "The fall of the objective in one step at which it stops."),
  polish: flag(false, "Follow with kernelized sorting. Use it for grids, whose symmetries the soft matching averages."),
  balance: flag(false, "Scale the weights by Sinkhorn's method, so that columns as well as rows sum to 1."),
};

const POLISH_ITERATIONS = 100;

/**
 * Convex kernelized sorting: pairs two sets by the soft matching under which their kernels agree best, and rounds it.
 * The thesis centres the kernels, which makes its starting point a minimum that it never leaves; here they stay
 * uncentred. An iteration costs the cube of the objects, so it suits a few hundred.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning", section 3.3.
 *
 * @example
 * ```js
 * import { ConvexKernelMatcher } from "freshet-ml";
 * const cities = [[0, 0], [1, 0], [5, 0], [5, 9]];
 * new ConvexKernelMatcher().fit(cities, cities.map(([x, y]) => [-y, x]).reverse()).matching(); // 3, 2, 1, 0
 * ```
 */
export class ConvexKernelMatcher extends Matcher<typeof options> {
  static readonly spec: Spec = {
    name: "ConvexKernelMatcher",
    task: "batch-matching",
    summary: "Pairs two sets by a convex relaxation of the agreement of their kernels (CKS).",
    citation: DJURIC,
    options,
  };

  readonly state = { matching: new Int32Array(0), weights: new Float64Array(0) as Float64Array };

  protected match(K: number, L: number, n: number): void {
    const { C, iterations, tolerance, polish, balance } = this.options;
    const weights = new RelaxedMatching(K, L, n, C).solve(iterations, tolerance);
    // No row or column may be all zeros, since they are divided by their sums.
    core.clamp(weights, n * n, 1e-12, Number.POSITIVE_INFINITY);
    if (balance) arrange.balance(weights, n, scratch(2 * n));
    const matching = scratchBytes(4 * n);
    arrange.assign(matching, weights, n, scratch(5 * n));
    if (polish) climbDependence(matching, K, L, n, POLISH_ITERATIONS);
    Object.assign(this.state, { matching: intsOut(matching, n), weights: copyOut(weights, n * n) });
  }

  /** For a row of the first set, the weight of each row of the second as its partner. They sum to 1. */
  weights(row: number): Float64Array {
    const n = this.matching().length;
    if (!Number.isInteger(row) || row < 0 || row >= n) {
      throw new DataError("INVALID_ROW", `The row must be a whole number from 0 to ${n - 1}, not ${describe(row)}.`);
    }
    const weights = this.state.weights.slice(row * n, (row + 1) * n);
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  }

  /** For a row of the first set, the rows of the second from the likeliest partner down. */
  ranking(row: number): Int32Array {
    const weights = this.weights(row);
    return Int32Array.from(weights.keys()).sort((a, b) => weights[b] - weights[a] || a - b);
  }
}
