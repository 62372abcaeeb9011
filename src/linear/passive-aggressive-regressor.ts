import type { Batch } from "../core/batch.js";
import { nonNegative, positive } from "../core/options.js";
import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { linear } from "../wasm/linear.js";
import { Vector } from "../wasm/store.js";
import { intercept, VARIANTS, variant } from "./options.js";

const options = {
  C: positive(1, "How far one row may move the weights."),
  variant: variant("linear"),
  epsilon: nonNegative(0.1, "Errors up to this size cause no step."),
  intercept: intercept(),
};

/**
 * A linear regressor that takes the smallest step which brings each row within `epsilon` of its target. A row costs its
 * non-zeros. Its steps are in the units of the target, so wrap it in `TargetScaler` unless those are near 1.
 *
 * Crammer, Dekel, Keshet, Shalev-Shwartz and Singer, "Online Passive-Aggressive Algorithms".
 *
 * @example
 * ```js
 * import { PassiveAggressiveRegressor } from "freshet-ml";
 * const model = new PassiveAggressiveRegressor({ epsilon: 0, intercept: false });
 * model.learn([2], 1);
 * model.predict([4]); // 2
 * ```
 */
export class PassiveAggressiveRegressor extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "PassiveAggressiveRegressor",
    task: "regression",
    summary: "A linear regressor that takes the smallest step which brings each row within epsilon of its target.",
    citation: 'Crammer, Dekel, Keshet, Shalev-Shwartz and Singer, "Online Passive-Aggressive Algorithms"',
    options,
  };

  readonly state = { head: new Vector() };
  override readonly weighted = true;
  protected override readonly intake = "sparse";
  private readonly settings = Vector.of([
    VARIANTS.indexOf(this.options.variant),
    this.options.C,
    +this.options.intercept,
    this.options.epsilon,
  ]);

  protected override resize(width: number): void {
    this.state.head.resize(width + 1);
  }

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    linear.learnInsensitive(this.settings.ptr, this.state.head.ptr, values, indices, offsets, rows, targets, weights);
  }

  protected mean(row: Row): number {
    return linear.headMargin(this.state.head.ptr, row.values, row.indices, row.count);
  }

  protected override linearHead(): number {
    return this.state.head.ptr;
  }
}
