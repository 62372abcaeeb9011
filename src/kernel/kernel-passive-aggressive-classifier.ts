import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { budgetOption, Expansion } from "./expansion.js";
import { ExpansionClassifier, LEAST_SELF } from "./expansion-classifier.js";
import { kernelOptions } from "./kernel.js";

const options = {
  ...kernelOptions,
  C: positive(1, "The largest step."),
  budget: budgetOption("is folded into the new one, if that gains more than it loses"),
};

/**
 * The passive-aggressive classifier PA-I with a kernel, which on a budget trades one support vector for each new one
 * (BPA-S). A row costs its non-zeros times the support vectors.
 *
 * Wang and Vucetic, "Online Passive-Aggressive Algorithms on a Budget".
 *
 * @example
 * ```js
 * import { KernelPassiveAggressiveClassifier } from "freshet-ml";
 * const model = new KernelPassiveAggressiveClassifier({ gamma: 2, budget: 100 });
 * model.learnMany([[0, 0], [0, 1], [1, 1], [1, 0]], [0, 1, 0, 1]);
 * model.predict([1, 0]); // 1
 * ```
 */
export class KernelPassiveAggressiveClassifier<const L extends Label = Label> extends ExpansionClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "KernelPassiveAggressiveClassifier",
    task: "binary",
    summary:
      "The passive-aggressive classifier PA-I with a kernel, which on a budget trades one support vector for each new one (BPA-S).",
    citation: 'Wang and Vucetic, "Online Passive-Aggressive Algorithms on a Budget"',
    options,
  };

  readonly state = { expansion: new Expansion(this.options) };
  override readonly weighted = true;

  protected override update(row: Row, y: number, weight: number): void {
    const { expansion } = this.state;
    const self = expansion.state.kernel.self(row);
    const values = expansion.values(row);
    const loss = 1 - y * expansion.sum(values);
    if (loss <= 0 || self < LEAST_SELF) return;
    const C = this.options.C * weight;
    const step = Math.min(C, loss / self);
    const [slot, cost] = expansion.isFull ? expansion.cheapest(values, self) : [-1, 0];
    // Both sides are twice a change in the objective: the term that is lost, against the step that is gained.
    if (cost < step * self * (2 * C - step)) expansion.add({ slot, replaces: true }, row, values, self, y * step);
  }
}
