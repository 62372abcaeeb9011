import type { Input } from "../core/data.js";
import type { Forecast } from "../core/forecast.js";
import { Regressor } from "../core/regressor.js";
import { type Row, stage } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { type AnyRegressor, regressorOption } from "../core/wrapping.js";
import { RecursiveLeastSquares } from "../linear/recursive-least-squares.js";
import { call } from "../wasm/memory.js";
import { Adwin } from "./adwin.js";
import { ErrorScale } from "./error-scale.js";
import { Retraining, retrainingOptions } from "./retraining.js";

const options = {
  model: regressorOption("The untrained regressor to wrap. By default RecursiveLeastSquares."),
  ...retrainingOptions,
};

/**
 * Watches a regressor's errors, relative to the spread of the target. On a warning it starts a fresh copy in the
 * background, and on a drift it swaps that in. A row costs a prediction and an update, or two updates during a warning.
 *
 * Gama, Medas, Castillo and Rodrigues, "Learning with Drift Detection".
 *
 * @example
 * ```js
 * import { DriftRetrainingRegressor, evaluate, friedmanStream } from "freshet-ml";
 * const model = new DriftRetrainingRegressor();
 * await evaluate(model, friedmanStream({ rows: 6000, driftAt: [3000] }));
 * model.swaps; // 1
 * ```
 */
export class DriftRetrainingRegressor extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "DriftRetrainingRegressor",
    task: "regression",
    summary: "Trains a replacement for a regressor in the background, and swaps it in on drift.",
    citation: 'Gama, Medas, Castillo and Rodrigues, "Learning with Drift Detection"',
    options,
    uses: [RecursiveLeastSquares, Adwin],
  };

  private readonly template: AnyRegressor = this.options.model ?? new RecursiveLeastSquares();
  readonly state = { retraining: new Retraining(() => this.template.clone(), this.options), scale: new ErrorScale() };
  override readonly weighted = this.template.weighted;
  protected override readonly intake = "raw";

  /** The regressor that answers. It has seen every row that its replacement has, and so refuses whatever that would. */
  private get current(): AnyRegressor {
    return this.state.retraining.state.models[0];
  }

  /** How many times the regressor was replaced. */
  get swaps(): number {
    return this.state.retraining.state.swaps;
  }

  override get width(): number {
    return this.current.width;
  }

  override get rowsMayGrow(): boolean {
    return this.current.rowsMayGrow;
  }

  override admit(row: Row): void {
    this.current.admit(row);
  }

  override admitToLearn(row: Row): void {
    this.current.admitToLearn(row);
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { retraining, scale } = this.state;
    retraining.learn(row, target, weight, scale.loss(this.mean(row), target));
  }

  protected mean(row: Row): number {
    return this.current.forecast(row, false).value;
  }

  override forecast(row: Row, detail: boolean): Forecast {
    return this.current.forecast(row, detail);
  }

  /** Shows an unlabelled row to a regressor that adapts to such rows. */
  override observe(x: Input): void {
    call(() => {
      const row = stage(x, this.staged);
      this.admit(row);
      for (const model of this.state.retraining.state.models) model.observe?.(row);
    });
  }

  /** Has the regressor learn the rows that it holds back. */
  override flush(): void {
    for (const model of this.state.retraining.state.models) model.flush?.();
  }
}
