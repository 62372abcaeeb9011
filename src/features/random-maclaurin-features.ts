import { choice, positive, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Spec } from "../core/spec.js";
import { drawIndex, runningTotals } from "./draws.js";
import { coefficients, sampleBudget, seriesOptions, seriesPlan } from "./maclaurin-series.js";
import { components, sketchOutput } from "./options.js";
import { type Plan, PlannedMap } from "./planned-map.js";
import { productBytes } from "./product-plan.js";
import { power } from "./sketch-variance.js";

const options = {
  components: components(256),
  gamma: positive(1, "The kernel's scale."),
  ...seriesOptions,
  weights: choice(
    ["rademacher", "gaussian", "stacked"],
    "Random signs, normal weights or stacked Hadamard transforms.",
  ),
  output: sketchOutput("real"),
  seed: seed(),
};

/**
 * A kernel's power series, with the degree of each output drawn at random. It is unbiased for the series up to
 * `maxDegree`, and is the baseline that `OptimizedMaclaurinFeatures` improves on. A row costs about twice its width
 * times `components`. Only the seed is saved.
 *
 * Kar and Karnick, "Random Feature Maps for Dot Product Kernels".
 *
 * @example
 * ```js
 * import { RandomMaclaurinFeatures } from "freshet-ml";
 * new RandomMaclaurinFeatures({ kernel: "polynomial", degree: 3 }).transform([0.6, 0.8]);
 * ```
 */
export class RandomMaclaurinFeatures extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "RandomMaclaurinFeatures",
    task: "transformer",
    summary: "A kernel's power series, with the degree of each output drawn at random.",
    citation: 'Kar and Karnick, "Random Feature Maps for Dot Product Kernels"',
    options,
  };

  readonly state = {};
  private readonly budget = sampleBudget(this.name, this.options);

  protected override bytesFor(width: number): number {
    const degree = this.options.maxDegree;
    return degree * productBytes({ ...this.options, degree }, width);
  }

  protected makePlan(): Plan {
    const terms = coefficients(this.options);
    // Each degree is half as likely as the one before, among those that the kernel has.
    const odds = terms.map((term, j) => (j > 0 && term > 0 ? power(0.5, j) : 0));
    const totals = runningTotals(odds);
    const counts = terms.map(() => 0);
    const random = scratchRandom(this.options.seed, 0);
    for (let k = 0; k < this.budget; k++) counts[drawIndex(random, totals)]++;
    const expected = odds.map((odd) => (this.budget * odd) / totals[totals.length - 1]);
    const weighted = terms.map((term, j) => (counts[j] > 0 ? (term * counts[j]) / expected[j] : term));
    return seriesPlan(this.options, weighted, counts, this.width);
  }
}
