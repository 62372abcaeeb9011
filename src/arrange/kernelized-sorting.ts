import { fraction, integer, optional, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { read, scratch, scratchBytes, write } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { climbDependence } from "./dependence.js";
import { Matcher, matcherOptions } from "./matcher.js";
import { intsOut } from "./points.js";

const options = {
  ...matcherOptions,
  iterations: integer(100, 1, 1e9, "The most assignments to solve."),
  power: optional(fraction(1, "(0, 1]", "KS-p: smooths each kernel by this power of its entries. By default not.")),
  seed: seed(),
};

/** Raises the entries to a power, gives the rows norm 1, and multiplies by the transpose. */
function smoothed(kernel: number, n: number, power: number): number {
  for (let cell = 0; cell < n * n; cell++) {
    write(kernel, cell, Math.sign(read(kernel, cell)) * algebra.pow(Math.abs(read(kernel, cell)), power));
  }
  for (let row = kernel; row < kernel + 8 * n * n; row += 8 * n)
    core.scale(row, 1 / Math.sqrt(core.dot(row, row, n)), row, n);
  const product = scratch(n * n);
  algebra.gram(product, kernel, n, n);
  return product;
}

/**
 * Pairs two sets by climbing, from a random matching, to one under which their kernels agree. It stops at the first
 * local best, which `ConvexKernelMatcher` avoids. An iteration costs the cube of the objects.
 *
 * Quadrianto, Song and Smola, "Kernelized Sorting".
 *
 * @example
 * ```js
 * import { KernelizedSorting } from "freshet-ml";
 * const cities = [[0, 0], [1, 0], [5, 0], [5, 9]];
 * new KernelizedSorting().fit(cities, cities.map(([x, y]) => [-y, x]).reverse()).matching();
 * ```
 */
export class KernelizedSorting extends Matcher<typeof options> {
  static readonly spec: Spec = {
    name: "KernelizedSorting",
    task: "batch-matching",
    summary: "Pairs two sets by local search on the agreement of their kernels.",
    citation: 'Quadrianto, Song and Smola, "Kernelized Sorting"',
    options,
  };

  readonly state = { matching: new Int32Array(0) };

  protected match(first: number, second: number, n: number): void {
    const { power, iterations } = this.options;
    const [K, L] = [first, second].map((kernel) => (power ? smoothed(kernel, n, power) : kernel));
    const matching = scratchBytes(4 * n);
    core.permutation(scratchRandom(this.options.seed, 0), matching, n);
    climbDependence(matching, K, L, n, iterations);
    this.state.matching = intsOut(matching, n);
  }
}
