import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { flag, type Given, integer, optional, type Resolved, resolveOptions } from "../core/options.js";
import { Row, stage } from "../core/row.js";
import { located, UsageError } from "../errors.js";
import { enter, explain, leave } from "../wasm/memory.js";
import { type Baselines, type Metrics, Scoreboard } from "./scoreboard.js";

export const evaluatorOptions = {
  delay: integer(0, 0, 10_000_000, "How many more rows are predicted before a row's label is revealed."),
  window: optional(integer(1, 1, 10_000_000, "Also report the metrics of this many of the latest rows.")),
  learn: flag(true, "Learn each row after predicting it. Turn it off to score a test set."),
};

/** The outcome of an evaluation so far. */
export interface Report {
  /** The number of rows that were scored. */
  rows: number;
  metrics: Metrics;
  /** The metrics of the latest rows, if a `window` was given. */
  window?: Metrics;
  baselines: Baselines;
}

type Example = [x: Input, y: Label, weight: number];

/**
 * Test-then-train, one row at a time, for a caller that has its own loop. `evaluate` is this over a stream.
 *
 * @example
 * ```js
 * import { Evaluator, LogisticRegression } from "freshet-ml";
 * const evaluator = new Evaluator(new LogisticRegression());
 * evaluator.step([1, 0], true);
 * evaluator.step([1, 0], true);
 * evaluator.finish().metrics.accuracy; // 0.5
 * ```
 */
export class Evaluator {
  /** @hidden */
  readonly scoreboard: Scoreboard;
  private readonly options: Resolved<typeof evaluatorOptions>;
  private readonly staged = new Row();
  /** The rows whose labels are still withheld, as a ring. */
  private waiting: Example[] = [];
  private oldest = 0;
  /** The new labels among them. */
  private readonly pending = new Set<Label>();
  private steps = 0;
  /** How many labels an active learner was offered, and how many it asked for. */
  private offered = 0;
  private asked = 0;

  constructor(
    readonly model: AnyLearner,
    options?: Given<typeof evaluatorOptions>,
  ) {
    this.options = resolveOptions("evaluate", evaluatorOptions, options);
    if (typeof model?.forecast !== "function" || (this.options.learn && !model.isOnline)) {
      throw new UsageError(
        "UNSUPPORTED",
        "evaluate takes an online learner, or a fitted batch method with { learn: false }.",
      );
    }
    this.scoreboard = new Scoreboard(model, this.options.window);
  }

  /** Predicts a row, scores it, and learns whichever row is due. A row whose `y` is null or undefined is only observed. */
  step(x: Input, y: Label | null | undefined, weight = 1): void {
    const { model, scoreboard } = this;
    const { learn, delay } = this.options;
    const mark = enter();
    try {
      const row = stage(x, this.staged);
      const labelled = y !== undefined && y !== null;
      if (learn && labelled) {
        model.admitToLearn(row);
        this.admitTarget(y);
        model.admitWeight(weight);
      } else {
        model.admit(row);
      }
      if (labelled) scoreboard.score(model.forecast(row, true), y);
      model.observe?.(row);
      if (!labelled) return;
      const used = learn && model.wantsLabel && !this.offer(row) ? 0 : weight;
      if (!learn) scoreboard.reveal(y);
      else if (delay === 0) this.teach(row, y, used);
      else this.withhold([row.record ? { ...row.record } : row.copyOut(), y, used]);
    } catch (error) {
      throw located(explain(error), `Row ${this.steps}`);
    } finally {
      this.steps++;
      leave(mark);
    }
  }

  private admitTarget(y: Label): void {
    this.model.admitTarget(y, this.options.delay > 0 ? this.pending : undefined);
  }

  /** Offers an active learner the label of a row, and returns whether it wants it. */
  private offer(row: Row): boolean {
    const wanted = this.model.wantsLabel?.(row) ?? true;
    this.offered++;
    this.asked += Number(wanted);
    return wanted;
  }

  private teach(row: Row, y: Label, weight: number): void {
    if (weight > 0) this.model.learnRow(row, y, weight);
    this.scoreboard.reveal(y);
  }

  private teachLate([x, y, weight]: Example): void {
    this.pending.delete(y);
    this.model.learn(x, y, weight);
    this.scoreboard.reveal(y);
  }

  private withhold(example: Example): void {
    if (this.waiting.length < this.options.delay) {
      this.waiting.push(example);
      return;
    }
    const due = this.waiting[this.oldest];
    this.waiting[this.oldest] = example;
    this.oldest = (this.oldest + 1) % this.waiting.length;
    this.teachLate(due);
  }

  /** The outcome so far. */
  report(): Report {
    const { whole, recent } = this.scoreboard;
    return {
      rows: whole.rows,
      metrics: { ...whole.result(), ...(this.offered > 0 && { labelShare: this.asked / this.offered }) },
      ...(recent && { window: recent.result() }),
      baselines: this.scoreboard.baselines(),
    };
  }

  /** Learns the rows that are still withheld or buffered, and reports. */
  finish(): Report {
    const due = [...this.waiting.slice(this.oldest), ...this.waiting.slice(0, this.oldest)];
    this.waiting = [];
    this.oldest = 0;
    for (const example of due) this.teachLate(example);
    if (this.options.learn) this.model.flush?.();
    return this.report();
  }
}
