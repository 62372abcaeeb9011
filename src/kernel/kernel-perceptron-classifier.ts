import type { Label } from "../core/labels.js";
import { nonNegative, positive, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { budgetOption, Expansion } from "./expansion.js";
import { ExpansionClassifier } from "./expansion-classifier.js";
import { kernelOptions } from "./kernel.js";

const options = {
  ...kernelOptions,
  margin: nonNegative(
    0,
    "A row is stored if its margin is at most this. 1 gives kernel gradient descent on the hinge.",
  ),
  learningRate: positive(1, "The coefficient of a stored row."),
  budget: budgetOption("is dropped at random for the new one"),
  seed: seed(),
};

/**
 * A kernel classifier that stores the rows that it gets wrong, and forgets at random on a budget (RBP). A row costs its
 * non-zeros times the support vectors.
 *
 * Cavallanti, Cesa-Bianchi and Gentile, "Tracking the Best Hyperplane with a Simple Budget Perceptron".
 *
 * @example
 * ```js
 * import { KernelPerceptronClassifier } from "freshet-ml";
 * const model = new KernelPerceptronClassifier({ gamma: 2, budget: 100 });
 * model.learnMany([[0, 0], [0, 1], [1, 1], [1, 0]], [0, 1, 0, 1]);
 * model.predict([1, 0]); // 1
 * ```
 */
export class KernelPerceptronClassifier<const L extends Label = Label> extends ExpansionClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "KernelPerceptronClassifier",
    task: "binary",
    summary: "A kernel classifier that stores the rows that it gets wrong, and forgets at random on a budget (RBP).",
    citation: 'Cavallanti, Cesa-Bianchi and Gentile, "Tracking the Best Hyperplane with a Simple Budget Perceptron"',
    options,
  };

  readonly state = { expansion: new Expansion(this.options), random: new Random(this.options.seed) };

  protected override update(row: Row, y: number): void {
    const { expansion, random } = this.state;
    if (y * this.margin(row) > this.options.margin) return;
    const slot = expansion.isFull ? random.below(expansion.count) : -1;
    expansion.put(slot, row, expansion.state.kernel.self(row), y * this.options.learningRate);
  }
}
