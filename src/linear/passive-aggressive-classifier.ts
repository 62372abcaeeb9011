import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { HingeClassifier } from "./hinge-classifier.js";
import { intercept, VARIANTS, variant } from "./options.js";

const options = {
  C: positive(1, "How far one row may move the weights."),
  variant: variant("linear"),
  intercept: intercept(),
};

/**
 * A linear classifier that takes the smallest step which gives each row a margin of 1. With three classes or more, the
 * true class steps away from its strongest rival. A row costs its non-zeros times the classes.
 *
 * Crammer, Dekel, Keshet, Shalev-Shwartz and Singer, "Online Passive-Aggressive Algorithms".
 *
 * @example
 * ```js
 * import { PassiveAggressiveClassifier } from "freshet-ml";
 * const model = new PassiveAggressiveClassifier({ C: 0.1 });
 * model.learnMany([[1, 0], [0, 1]], ["ham", "spam"]);
 * model.predict([0, 2]); // "spam"
 * ```
 */
export class PassiveAggressiveClassifier<const L extends Label = Label> extends HingeClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "PassiveAggressiveClassifier",
    task: "multiclass",
    summary: "A linear classifier that takes the smallest step which gives each row a margin of 1.",
    citation: 'Crammer, Dekel, Keshet, Shalev-Shwartz and Singer, "Online Passive-Aggressive Algorithms"',
    options,
  };

  readonly state = { heads: Table.ofHeads() };
  protected readonly settings = Vector.of([
    VARIANTS.indexOf(this.options.variant),
    this.options.C,
    +this.options.intercept,
  ]);
}
