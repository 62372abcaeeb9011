import type { Forecast } from "../core/forecast.js";
import { BayesianRegressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { RecordEncoder } from "../preprocessing/record-encoder.js";
import { read } from "../wasm/memory.js";
import { autoOptions, encoded, requireSameForm } from "./intake.js";
import { Jury } from "./jury.js";
import { Panel } from "./panel.js";
import { T } from "./tune.js";

/**
 * The regressor to use when you have no reason to choose another. It takes records or rows as they are, and blends a
 * forest, nearest neighbours, linear and kernel models, a model for text, and filters that follow drift. A row of ten
 * numbers costs some tens of microseconds, and memory is bounded.
 *
 * It uses the order of the rows where that helps. After `fit` or `flush`, and until it learns again, it takes the rows
 * that it predicts to be unrelated to the last that it learnt.
 *
 * Breiman, "Stacked Regressions".
 *
 * @example
 * ```js
 * import { AutoRegressor } from "freshet-ml";
 * const model = new AutoRegressor();
 * for (let i = 0; i < 200; i++) model.learn({ rooms: i % 7, city: "Lyon" }, 300 * (i % 7));
 * model.predictDistribution({ rooms: 3, city: "Lyon" }).mean; // about 900
 * ```
 */
export class AutoRegressor extends BayesianRegressor<typeof autoOptions> {
  static readonly spec: Spec = {
    name: "AutoRegressor",
    task: "regression",
    summary:
      "A blend of trees, neighbours, linear and kernel models that takes records as they are, and needs no tuning.",
    citation: 'Breiman, "Stacked Regressions"',
    options: autoOptions,
    uses: [RecordEncoder],
  };

  readonly state = {
    encoder: new RecordEncoder({ text: this.options.text, categorical: this.options.categorical }),
    panel: new Panel(this.options.effort, this.options.seed, new RecordEncoder().options.maxColumns),
    jury: new Jury(false),
    /** The recent mean of the absolute error, and of its square. */
    miss: 0,
    error: 0,
    flushed: false,
  };
  protected override readonly intake = "unbounded";

  protected override bytesFor(): number {
    return 0;
  }

  override admit(row: Row): void {
    requireSameForm(this.name, this.state.encoder, this.rows, row);
    if (row.record === undefined) super.admit(row);
    else this.state.encoder.admit(row);
  }

  override learnRow(row: Row, y: number, weight: number): void {
    super.learnRow(encoded(this.state.encoder, row, true), y, weight);
  }

  override forecast(row: Row, detail: boolean): Forecast {
    return super.forecast(this.rows > 0 ? encoded(this.state.encoder, row, false) : row, detail);
  }

  /** Marks the end of a stream: until it learns again, predictions do not lean on the latest rows. */
  override flush(): void {
    this.state.flushed = true;
  }

  protected override update(row: Row, target: number): void {
    const { state } = this;
    const { panel, jury } = state;
    const overflows = panel.admit(row);
    if (this.rows > 0) {
      const opinions = panel.consult(row);
      const miss = Math.abs(read(jury.deliberate(opinions, 0, true), 0) - target);
      state.miss += (miss - state.miss) / Math.min(1 + (this.rows - 1) / 4, T.mw ?? 100);
      state.error += (miss * miss - state.error) / Math.min(1 + (this.rows - 1) / 4, 1000);
      if (state.miss > 1e-100) jury.learnNumber(opinions, target, state.miss);
    }
    panel.learn(row, overflows, target, state.error);
    state.flushed = false;
  }

  protected mean(row: Row): number {
    const { panel, jury, flushed } = this.state;
    return read(jury.deliberate(panel.consult(row), 0, !flushed), 0);
  }

  protected variance(): number {
    return Math.max(this.state.error, 1e-300);
  }
}
