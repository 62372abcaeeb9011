import type { Label } from "../core/labels.js";
import { fraction } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DJURIC } from "./citations.js";
import { HyperplaneMachine, machineOptions } from "./hyperplane-machine.js";

const options = {
  ...machineOptions,
  pruneThreshold: { ...machineOptions.pruneThreshold, default: 50 },
  // Algorithm 6 prints frozen ties, which triple the error on the thesis's own checkerboards.
  assignment: { ...machineOptions.assignment, default: "online" as "frozen" | "online" },
  copyChance: fraction(0.2, "[0, 1]", "The chance that a hyperplane is copied before it steps."),
  copyDecay: fraction(0.99, "[0, 1]", "Each copy multiplies that chance by this."),
};

/**
 * A multi-hyperplane classifier that also grows by copying hyperplanes, and so fits intricate boundaries (GAMM). A row
 * costs its non-zeros times the hyperplanes.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning".
 *
 * @example
 * ```js
 * import { GrowingMultiHyperplaneClassifier } from "freshet-ml";
 * const model = new GrowingMultiHyperplaneClassifier({ regularization: 0.01 });
 * for (let i = 0; i < 400; i++) model.learn([i & 1 ? 1 : -1, i & 2 ? 1 : -1], (i & 1) ^ ((i >> 1) & 1));
 * model.predict([1, -1]); // 1
 * ```
 */
export class GrowingMultiHyperplaneClassifier<const L extends Label = Label> extends HyperplaneMachine<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "GrowingMultiHyperplaneClassifier",
    task: "multiclass",
    summary:
      "A multi-hyperplane classifier that also grows by copying hyperplanes, and so fits intricate boundaries (GAMM).",
    citation: DJURIC,
    options,
  };
}
