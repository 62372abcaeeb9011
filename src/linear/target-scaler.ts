import type { Input } from "../core/data.js";
import type { Terms } from "../core/explanation.js";
import type { Distribution, Forecast, Interval } from "../core/forecast.js";
import { distributionOf, intervalOf, Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { type AnyRegressor, regressorOption } from "../core/wrapping.js";
import { Moments } from "../preprocessing/moments.js";
import { read, scratch, write } from "../wasm/memory.js";
import { PassiveAggressiveRegressor } from "./passive-aggressive-regressor.js";

const options = {
  model: regressorOption("The regressor to copy. By default PassiveAggressiveRegressor with C = 0.01."),
};

/** The most standard deviations by which a target may reach the regressor. */
const CLIP = 100;

/**
 * Lets a regressor learn the target in standard units, by its running moments, and turns the predictions back.
 * It has `predictDistribution` and `predictInterval` if the regressor does.
 *
 * @example
 * ```js
 * import { PassiveAggressiveRegressor, TargetScaler } from "freshet-ml";
 * const model = new TargetScaler({ model: new PassiveAggressiveRegressor({ C: 0.1 }) });
 * model.learnMany([[0], [1]], [250000, 350000]);
 * model.predict([1]); // above 300000
 * ```
 */
export class TargetScaler extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "TargetScaler",
    task: "regression",
    summary: "Lets a regressor learn the target in standard units, and turns its predictions back.",
    options,
    uses: [PassiveAggressiveRegressor],
  };

  readonly state = {
    model: (this.options.model?.clone() ?? new PassiveAggressiveRegressor({ C: 0.01 })) as AnyRegressor,
    moments: new Moments(),
  };
  override readonly weighted = this.state.model.weighted;
  protected override readonly intake = "raw";

  /** The mean and variance of the target. */
  readonly predictDistribution = Reflect.get(this.state.model, "predictDistribution")
    ? (x: Input): Distribution => distributionOf(this.forecastOf(x, true))
    : undefined;

  /** The range that holds the target with this probability, 0.95 by default. */
  readonly predictInterval =
    this.predictDistribution &&
    ((x: Input, confidence?: number): Interval => intervalOf(this.forecastOf(x, true), confidence));

  override get width(): number {
    return this.state.model.width;
  }

  override get rowsMayGrow(): boolean {
    return this.state.model.rowsMayGrow;
  }

  override admit(row: Row): void {
    this.state.model.admit(row);
  }

  override admitToLearn(row: Row): void {
    this.state.model.admitToLearn(row);
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { model, moments } = this.state;
    const y = scratch(1);
    write(y, 0, target);
    moments.grow(1);
    moments.add(y, 0, 1);
    moments.standardize(y, true, CLIP, y, 0, 1);
    model.learnRow(row, read(y, 0), weight);
  }

  protected mean(row: Row): number {
    return this.forecast(row, false).value;
  }

  override forecast(row: Row, detail: boolean): Forecast {
    const out = this.outcome;
    if (this.rows === 0) return out.clear();
    const { model, moments } = this.state;
    const { value, variance } = model.forecast(row, detail);
    out.value = moments.mean(0) + Math.sqrt(moments.variance(0)) * value;
    out.variance = (moments.variance(0) || 1) * variance;
    return out;
  }

  override linearTerms(names: readonly string[], row?: Row): Terms | undefined {
    const { model, moments } = this.state;
    const terms = model.linearTerms(names, row);
    return this.rows === 0 ? terms : terms?.scale(Math.sqrt(moments.variance(0)), moments.mean(0));
  }

  override flush(): void {
    this.state.model.flush?.();
  }
}
