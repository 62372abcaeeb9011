import type { Label } from "../core/labels.js";
import { flag, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { LU } from "./citations.js";
import { budgetOption, Expansion, HISTORY } from "./expansion.js";
import { ExpansionClassifier, LEAST_SELF } from "./expansion-classifier.js";
import { kernelOptions } from "./kernel.js";
import { checkSampling, sampledStep, samplingOptions } from "./sampled-step.js";

const options = {
  ...kernelOptions,
  ...samplingOptions(5),
  average: flag(true, "Score with the average of all models so far, rather than the last."),
  budget: budgetOption(),
  seed: seed(),
};

/**
 * A kernel classifier that stores a row with a chance that grows with its loss, and scores with its averaged model
 * (SPA). A prediction costs the row's non-zeros times the support vectors; most rows are learnt without one.
 *
 * Lu, Sahoo, Zhao and Hoi, "Sparse Passive-Aggressive Learning for Bounded Online Kernel Methods".
 *
 * @example
 * ```js
 * import { SparsePassiveAggressiveKernelClassifier } from "freshet-ml";
 * const model = new SparsePassiveAggressiveKernelClassifier({ gamma: 2, sparsity: 2 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.predict([1, 0]); // 1
 * ```
 */
export class SparsePassiveAggressiveKernelClassifier<const L extends Label = Label> extends ExpansionClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "SparsePassiveAggressiveKernelClassifier",
    task: "binary",
    summary:
      "A kernel classifier that stores a row with a chance that grows with its loss, and scores with its averaged model (SPA).",
    citation: LU,
    options,
  };

  readonly state = { expansion: new Expansion(this.options), random: new Random(this.options.seed) };

  constructor(given?: ConstructorParameters<typeof ExpansionClassifier<L, typeof options>>[0]) {
    super(given);
    checkSampling(this.name, this.options);
  }

  protected override update(row: Row, y: number): void {
    const { expansion, random } = this.state;
    const draw = random.uniform();
    // Drawing first spares the kernel row whenever no loss could get the row kept.
    if (draw >= this.options.lossCap / this.options.sparsity) return;
    const self = expansion.state.kernel.self(row);
    if (self < LEAST_SELF) return;
    const values = expansion.values(row);
    const coefficient = y * sampledStep(this.options, 1 - y * expansion.sum(values), self, draw);
    if (coefficient === 0) return;
    const place = expansion.placeFor(values, self, coefficient, this.options.average);
    expansion.add(place, row, values, self, coefficient, coefficient * (this.rows + 1));
  }

  /** At row t, a term that came at row s counts (1 - s / t) in the average. Its history is its coefficient times s. */
  protected override margin(row: Row): number {
    const { expansion } = this.state;
    const values = expansion.values(row);
    return expansion.sum(values) - (this.options.average ? expansion.sum(values, HISTORY) / (this.rows + 1) : 0);
  }
}
