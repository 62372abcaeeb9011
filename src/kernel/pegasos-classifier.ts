import type { Label } from "../core/labels.js";
import type { Spec } from "../core/spec.js";
import { scratchOf, zeros } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { HyperplaneMachine, pegasosOptions as options } from "./hyperplane-machine.js";

/**
 * A linear SVM for any number of classes, by stochastic subgradient steps. A row costs its non-zeros times the classes.
 *
 * Shalev-Shwartz, Singer and Srebro, "Pegasos: Primal Estimated Sub-Gradient Solver for SVM".
 *
 * @example
 * ```js
 * import { PegasosClassifier } from "freshet-ml";
 * const model = new PegasosClassifier({ regularization: 0.01 }).fit([[1, 0], [0, 1], [-1, -1]], ["a", "b", "c"]);
 * model.predict([-2, -2]); // "c"
 * ```
 */
export class PegasosClassifier<const L extends Label = Label> extends HyperplaneMachine<L, typeof options> {
  static readonly spec: Spec = {
    name: "PegasosClassifier",
    task: "multiclass",
    summary: "A linear SVM for any number of classes, by stochastic subgradient steps.",
    citation: 'Shalev-Shwartz, Singer and Srebro, "Pegasos: Primal Estimated Sub-Gradient Solver for SVM"',
    options,
  };

  protected override linearHead(index: number): number {
    const { labels, width } = this;
    const out = zeros(width + 1);
    for (const { label, weights, intercept } of this.hyperplanes) {
      const own = labels.indexOf(label);
      const factor = labels.count > 2 ? Number(own === index) : labels.sign(own);
      core.addScaled(out, factor, scratchOf([intercept, ...weights]), width + 1);
    }
    return out;
  }
}
