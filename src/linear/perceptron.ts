import type { Label } from "../core/labels.js";
import type { Spec } from "../core/spec.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { HingeClassifier } from "./hinge-classifier.js";
import { intercept } from "./options.js";

const options = { intercept: intercept() };

/** The variant by which the kernels know the perceptron. */
const PERCEPTRON = 3;

/**
 * A linear classifier that adds each row that it gets wrong to the weights of the true class, and takes it from those
 * of the class that won. A row costs its non-zeros times the classes.
 *
 * Rosenblatt, "The Perceptron: A Probabilistic Model for Information Storage and Organization in the Brain".
 *
 * @example
 * ```js
 * import { Perceptron } from "freshet-ml";
 * const model = new Perceptron();
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class Perceptron<const L extends Label = Label> extends HingeClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "Perceptron",
    task: "multiclass",
    summary: "A linear classifier that adds each row that it gets wrong to its weights.",
    citation:
      'Rosenblatt, "The Perceptron: A Probabilistic Model for Information Storage and Organization in the Brain"',
    options,
  };

  readonly state = { heads: Table.ofHeads() };
  protected readonly settings = Vector.of([PERCEPTRON, 1, +this.options.intercept]);
}
