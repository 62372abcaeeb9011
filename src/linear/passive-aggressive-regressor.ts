import type { Batch } from "../core/batch.js";
import type { Forecast } from "../core/forecast.js";
import type { Shortcut } from "../core/learner.js";
import { nonNegative, positive } from "../core/options.js";
import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import type { AnyTransformer } from "../core/transformer.js";
import { read } from "../wasm/memory.js";
import { linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { intercept, VARIANTS, variant } from "./options.js";
import { RULES, recordLine } from "./record-line.js";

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

  readonly state = { heads: Table.ofHeads() };
  override readonly weighted = true;
  protected override readonly intake = "sparse";
  private readonly settings = Vector.of([
    VARIANTS.indexOf(this.options.variant),
    this.options.C,
    +this.options.intercept,
    this.options.epsilon,
  ]);

  protected override resize(width: number): void {
    this.state.heads.grow(1, width + 1);
  }

  /** @hidden */
  override shortcutBehind(stages: readonly AnyTransformer[]): Shortcut | undefined {
    return recordLine(stages, this, RULES.insensitive, this.settings);
  }

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    linear.learnInsensitive(this.settings.ptr, this.state.heads.ptr, values, indices, offsets, rows, targets, weights);
  }

  /** @hidden */
  forecastByMargins(margins: number): Forecast {
    this.outcome.value = read(margins, 0);
    return this.outcome;
  }

  protected mean(row: Row): number {
    return linear.headMargin(this.state.heads.ptr, row.values, row.indices, row.count);
  }

  protected override linearHead(): number {
    return this.state.heads.ptr;
  }
}
