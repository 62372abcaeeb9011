import { Classifier } from "../core/classifier.js";
import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { RecordEncoder } from "../preprocessing/record-encoder.js";
import { copy, read, scratchOf, write } from "../wasm/memory.js";
import { auto, core, tree } from "../wasm/modules.js";
import { autoOptions, encoded, requireSameForm } from "./intake.js";
import { Jury } from "./jury.js";
import { Panel } from "./panel.js";

/** No class is given a probability much below this. */
const LEAST = 1e-7;
/** For sorted rows, in the order of the panel's seats: the forest, the neighbours and naive Bayes. */
const SORTED_WEIGHTS = [0, 0.4, 0.2, 0.15, 0.15, 0, 0, 0, 0, 0.5];

/**
 * The classifier to use when you have no reason to choose another. It takes records or rows as they are, and blends a
 * forest, nearest neighbours, linear and kernel models, a model for text, and filters that follow drift, into
 * calibrated probabilities. A row of ten numbers costs some tens of microseconds, and memory is bounded.
 *
 * It uses the order of the rows where that helps. After `fit` or `flush`, and until it learns again, it takes the rows
 * that it predicts to be unrelated to the last that it learnt.
 *
 * Wolpert, "Stacked Generalization".
 *
 * @example
 * ```js
 * import { AutoClassifier } from "freshet-ml";
 * const model = new AutoClassifier();
 * for (let i = 0; i < 50; i++) {
 *   model.learn({ amount: 900 + i, country: "FR" }, "fraud");
 *   model.learn({ amount: 10 + i, country: i % 2 ? "DE" : null }, "fine");
 * }
 * model.predictProba({ amount: 950, country: "FR" }).fraud; // above 0.9
 * ```
 */
export class AutoClassifier<const L extends Label = Label> extends Classifier<L, typeof autoOptions> {
  static readonly spec: Spec = {
    name: "AutoClassifier",
    task: "multiclass",
    summary:
      "A blend of trees, neighbours, linear and kernel models that takes records as they are, and needs no tuning.",
    citation: 'Wolpert, "Stacked Generalization"',
    options: autoOptions,
    uses: [RecordEncoder],
  };

  readonly state = {
    encoder: new RecordEncoder({ text: this.options.text, categorical: this.options.categorical }),
    panel: new Panel(this.options, true, new RecordEncoder().options.maxColumns),
    jury: new Jury(true),
    /** The recent Brier score. */
    error: 0,
    /** How many times the label has changed from one row to the next. */
    changes: 0,
    flushed: false,
  };
  override readonly probabilistic = true;
  protected override readonly intake = "unbounded";

  protected override bytesFor(): number {
    return 0;
  }

  override admit(row: Row): void {
    requireSameForm(this.name, this.state.encoder, this.rows, row);
    if (row.record === undefined) super.admit(row);
    else this.state.encoder.admit(row);
  }

  override learnRow(row: Row, y: L, weight: number): void {
    super.learnRow(encoded(this.state.encoder, row, true), y, weight);
  }

  override forecast(row: Row, detail: boolean): Forecast {
    return super.forecast(this.rows > 0 ? encoded(this.state.encoder, row, false) : row, detail);
  }

  /** Marks the end of a stream: until it learns again, predictions do not lean on the latest rows. */
  override flush(): void {
    this.state.flushed = true;
  }

  protected override resizeClasses(count: number): void {
    this.state.panel.resizeClasses(count);
  }

  protected override update(row: Row, label: number): void {
    const { state } = this;
    const { panel, jury } = state;
    const { classes } = panel;
    const overflows = panel.admit(row);
    // The first row of a class could not have been foreseen, and says nothing about the experts.
    if (classes > 1 && panel.window.state.tallies[label] > 0) {
      const opinions = panel.consult(row);
      const verdict = jury.deliberate(opinions, classes, false);
      const error = 1 - 2 * read(verdict, label) + core.dot(verdict, verdict, classes);
      state.error += (error - state.error) / Math.min(1 + this.rows / 4, 1000);
      jury.learnClass(opinions, classes, label);
    }
    state.changes += Number(label !== panel.state.trend.state.last);
    panel.learn(row, overflows, label, state.error);
    state.flushed = false;
  }

  /** Whether the rows have come in blocks of one class: the label has changed far less often than by chance. */
  private get isSorted(): boolean {
    const { totals, rows } = this.state.panel.state;
    let expected = rows;
    for (const total of totals) expected -= (total * total) / rows;
    return this.state.changes <= Math.min(2 * totals.length, expected / 5);
  }

  /**
   * The logits after sorted rows, in which the stacks never saw the classes compete. It takes the experts that do not
   * mind the order, and corrects for the window's leaning to the latest classes.
   */
  private sortedMargins(opinions: number, out: number): void {
    const { classes, window, state } = this.state.panel;
    auto.blend(out, scratchOf(SORTED_WEIGHTS), opinions, SORTED_WEIGHTS.length, classes);
    for (const [k, total] of state.totals.entries())
      write(out, k, read(out, k) + 0.75 * core.log((total + 1) / ((window.state.tallies[k] ?? 0) + 1)));
  }

  protected margins(row: Row, out: number): void {
    const { panel, jury, flushed } = this.state;
    const { classes } = panel;
    const opinions = panel.consult(row);
    const inOrder = this.options.ordered && !flushed;
    if (!inOrder && this.isSorted) {
      this.sortedMargins(opinions, out);
      return;
    }
    copy(out, jury.deliberate(opinions, classes, inOrder), classes);
    tree.logShares(out, classes, LEAST);
  }
}
