import type { Forecast } from "../core/forecast.js";
import { BayesianRegressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { RecordEncoder } from "../preprocessing/record-encoder.js";
import { read } from "../wasm/memory.js";
import { ErrorModel } from "./error-model.js";
import { autoOptions, encoded, requireSameForm } from "./intake.js";
import { Jury } from "./jury.js";
import { Panel, SEATS } from "./panel.js";

/** The experts whose distance from the blend hints at its error. */
const WITNESSES = [SEATS.forest, SEATS.local + 1, SEATS.smooth + 1];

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
    panel: new Panel(this.options, false, new RecordEncoder().options.maxColumns),
    jury: new Jury(false),
    /** The errors of predictions that use the order of the rows, and of those that do not. */
    errors: new ErrorModel(),
    timelessErrors: new ErrorModel(),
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

  /** Sizes that bear on the error at the row last consulted: the neighbours' scatter and errors, and the experts' discord. */
  private hints(opinions: number, mean: number): number[] {
    const { local } = this.state.panel.state;
    let discord = 0;
    for (const seat of WITNESSES) discord += Math.abs(read(opinions, seat) - mean) / WITNESSES.length;
    return [local.scatter, local.nearbyMiss, discord];
  }

  protected override update(row: Row, target: number): void {
    const { panel, jury, errors, timelessErrors } = this.state;
    const overflows = panel.admit(row);
    let miss = 0;
    if (this.rows > 0) {
      const opinions = panel.consult(row);
      const mean = read(jury.deliberate(opinions, 0, this.options.ordered), 0);
      const timeless = read(jury.timelessVerdict, 0);
      miss = Math.abs(timeless - target);
      errors.learn(this.hints(opinions, mean), Math.abs(mean - target));
      if (panel.tunesNow) timelessErrors.learn(this.hints(opinions, timeless), miss);
      jury.learnNumber(opinions, target, errors.state.typical);
    } else {
      errors.start(target);
      timelessErrors.start(target);
    }
    panel.learn(row, overflows, target, timelessErrors.state.squared);
    panel.state.local.noteMiss(miss);
    this.state.flushed = false;
  }

  private get inOrder(): boolean {
    return this.options.ordered && !this.state.flushed;
  }

  protected mean(row: Row): number {
    const { panel, jury } = this.state;
    return read(jury.deliberate(panel.consult(row), 0, this.inOrder), 0);
  }

  protected variance(row: Row): number {
    const { panel, errors, timelessErrors } = this.state;
    return (this.inOrder ? errors : timelessErrors).variance(this.hints(panel.consult(row), this.outcome.value));
  }
}
