import { choice, type Given, seed } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { THESIS } from "./citations.js";
import { components, polynomial, sketchOutput } from "./options.js";
import { type Plan, PlannedMap } from "./planned-map.js";
import { productBytes, productPlan, samplesOf } from "./product-plan.js";

const options = {
  components: components(256),
  ...polynomial(),
  weights: choice(
    ["upsampled", "stacked"],
    "Reuse one transform for each factor, or make a new one for each block of outputs.",
  ),
  output: sketchOutput(),
  seed: seed(),
};

/**
 * Products of randomised Hadamard transforms (TensorSRHT), whose dot products estimate a polynomial kernel without
 * bias. A row costs about `degree` times (`components` + width times its logarithm). Only the seed is saved. It works
 * best on rows of unit length.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", section 3.5 and chapter 4.
 *
 * @example
 * ```js
 * import { HadamardProductSketch } from "freshet-ml";
 * new HadamardProductSketch({ components: 512, degree: 3, offset: 1 }).transform([0.6, 0.8]);
 * ```
 */
export class HadamardProductSketch extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "HadamardProductSketch",
    task: "transformer",
    summary: "Products of Hadamard transforms, which estimate a polynomial kernel: the fastest for dense rows.",
    citation: THESIS,
    options,
  };

  readonly state = {};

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
