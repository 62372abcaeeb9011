import type { Label } from "../core/labels.js";
import type { Spec } from "../core/spec.js";
import { DJURIC } from "./citations.js";
import { HyperplaneMachine, machineOptions as options } from "./hyperplane-machine.js";

/**
 * A classifier that scores each class by the best of several hyperplanes, which it adds and prunes as it learns (AMM).
 * `learn` is the online method and `fit` the batch one. A row costs its non-zeros times the hyperplanes.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning".
 *
 * @example
 * ```js
 * import { MultiHyperplaneClassifier } from "freshet-ml";
 * const model = new MultiHyperplaneClassifier({ regularization: 0.01 });
 * for (let i = 0; i < 400; i++) model.learn([i & 1 ? 1 : -1, i & 2 ? 1 : -1], (i & 1) ^ ((i >> 1) & 1));
 * model.predict([1, -1]); // 1
 * ```
 */
export class MultiHyperplaneClassifier<const L extends Label = Label> extends HyperplaneMachine<L, typeof options> {
  static readonly spec: Spec = {
    name: "MultiHyperplaneClassifier",
    task: "multiclass",
    summary:
      "A classifier that scores each class by the best of several hyperplanes, which it adds and prunes as it learns (AMM).",
    citation: DJURIC,
    options,
  };
}
