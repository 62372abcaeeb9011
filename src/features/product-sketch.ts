import { choice, type Given, seed } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { THESIS } from "./citations.js";
import { components, polynomial, sketchOutput } from "./options.js";
import { type Plan, PlannedMap } from "./planned-map.js";
import { productBytes, productPlan, samplesOf } from "./product-plan.js";

const options = {
  components: components(256),
  ...polynomial(),
  weights: choice(["rademacher", "gaussian"], "Random signs, which have the least variance, or normal weights."),
  output: sketchOutput(),
  seed: seed(),
};

/**
 * Products of dense random projections, whose dot products estimate a polynomial kernel without bias. A row costs its
 * non-zeros times `degree` times `components`. Only the seed is saved.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", sections 3.1 to 3.3 and 4.1.
 *
 * @example
 * ```js
 * import { ProductSketch } from "freshet-ml";
 * new ProductSketch({ components: 512, degree: 3, offset: 1 }).transform([0.6, 0.8]);
 * ```
 */
export class ProductSketch extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "ProductSketch",
    task: "transformer",
    summary: "Products of dense random projections, which estimate a polynomial kernel.",
    citation: THESIS,
    options,
  };

  readonly state = {};
  protected override readonly intake = "unbounded";

  constructor(given?: Given<typeof options>) {
    super(given);
    samplesOf(this.name, this.options);
  }

  protected override bytesFor(width: number): number {
    return productBytes(this.options, width);
  }

  protected makePlan(): Plan {
    return productPlan(this.options, this.width);
  }
}
