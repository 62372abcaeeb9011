import type { Block, SparseRow } from "../core/data.js";
import { Guard, levelOfNumber } from "../core/guard.js";
import type { Label } from "../core/labels.js";
import { integer, option } from "../core/options.js";
import { forEachRow, MAX_MAGNITUDE, type Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { Transformer } from "../core/transformer.js";
import { DataError, describe } from "../errors.js";
import { call, copy, readInt, scratch, scratchBytes, write, writeInt } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";

const lag = integer(1, 1, 100_000, "");

const options = {
  lags: option<number | readonly number[]>(
    3,
    `${lag.expected}, or an array of distinct ones`,
    (value) =>
      Array.isArray(value)
        ? value.length > 0 && new Set(value).size === value.length && Array.from(value).every(lag.accepts)
        : lag.accepts(value),
    "How many of the latest targets to use, or which: [1, 24] is the last and the one 24 rows back.",
  ),
};

/**
 * Puts earlier targets in front of a row, which may be empty, so that a series can be forecast from its own past. A
 * row that is being learnt never sees its own target, except the very first, which stands in for the past that it
 * lacks. Booleans count as 0 and 1. For records, put it after `RecordEncoder`. Freezing does not stop it.
 *
 * @example
 * ```js
 * import { LagFeatures, pipeline, RecursiveLeastSquares } from "freshet-ml";
 * const model = pipeline(new LagFeatures({ lags: 1 }), new RecursiveLeastSquares({ regularization: 0.001 }));
 * for (let t = 0; t < 500; t++) model.learn([], t % 2);
 * model.predict([]); // about 0
 * ```
 */
export class LagFeatures extends Transformer<typeof options, Float64Array | SparseRow> {
  static readonly spec: Spec = {
    name: "LagFeatures",
    task: "lags",
    summary: "Puts earlier targets in front of a row, so that a series can be forecast from its own past.",
    options,
  };

  /** `history` is a ring, in which the next target goes to `next`. */
  readonly state = { history: new Vector(), next: 0, targetGuard: new Guard() };
  override readonly remembersTargets = true;
  protected override readonly intake = "unbounded";
  private readonly lags: readonly number[] =
    typeof this.options.lags === "number"
      ? Array.from({ length: this.options.lags }, (_, i) => i + 1)
      : this.options.lags;

  override get isFrozen(): boolean {
    return false;
  }

  override freeze(): this {
    return this;
  }

  override admitTarget(y: unknown): void {
    if (Number.isFinite(y) || typeof y === "boolean") return;
    throw new DataError(
      "INVALID_LABEL",
      `LagFeatures needs a target that is a finite number or a boolean, not ${describe(y)}.`,
    );
  }

  /** Moves the series on by one value, without a row: a target that is not to be learnt, or a forecast. */
  remember(y: number | boolean): void {
    this.admitTarget(y);
    call(() => this.push(y));
  }

  private push(y: Label | undefined): void {
    const { state } = this;
    const { history, targetGuard } = state;
    // An enormous value would reach the learner in a run of rows, which looks like a new scale. The last one stands in.
    const passes = !this.shared.guard || targetGuard.passes(levelOfNumber(Number(y)));
    const value = passes ? Math.min(Math.max(Number(y), -MAX_MAGNITUDE), MAX_MAGNITUDE) : this.back(1);
    if (history.length > 0) {
      history.set(state.next, value);
      state.next = (state.next + 1) % history.length;
    } else if (passes) {
      history.resize(this.lags.reduce((a, b) => Math.max(a, b)));
      history.fill(value);
    }
  }

  private back(lag: number): number {
    const { history, next } = this.state;
    return history.length > 0 ? history.get((next + history.length - lag) % history.length) : 0;
  }

  /** Time passes even when the row is an outlier. */
  protected override passesGuard(): boolean {
    return true;
  }

  protected override update(_row: Row, y: Label | undefined): void {
    this.push(y);
  }

  override learnAndTransform(row: Row, y: Label | undefined): Row {
    // Zeros for the first row would be far from most series, and would spoil a scaler's moments.
    if (this.state.history.length === 0) return super.learnAndTransform(row, y);
    const result = this.apply(row);
    this.learnRow(row, y);
    return result;
  }

  override fitAndTransform(X: Block, y: ArrayLike<Label> | undefined): (Float64Array | SparseRow)[] {
    this.reset();
    this.admitAll(X, y);
    const rows: (Float64Array | SparseRow)[] = [];
    forEachRow(X, (row, i) => rows.push(this.learnAndTransform(row, y?.[i]).copyOut()));
    return rows;
  }

  override outputNames(names: readonly string[]): readonly string[] {
    return [...this.lags.map((lag) => `lag(${lag})`), ...names];
  }

  outputShape(row: Row): Row {
    const added = this.lags.length;
    const numbers = row.numbers < 0 ? -1 : row.numbers + added;
    return this.output.setSparse(0, row.indices, row.count + added, row.width + added, row.exact, numbers);
  }

  protected apply(row: Row): Row {
    const { lags } = this;
    const out = this.outputShape(row);
    out.values = scratch(out.count);
    for (let i = 0; i < lags.length; i++) write(out.values, i, this.back(lags[i]));
    copy(out.values + 8 * lags.length, row.values, row.count);
    if (!row.indices) return out;
    out.indices = scratchBytes(4 * out.count);
    for (let i = 0; i < out.count; i++)
      writeInt(out.indices, i, i < lags.length ? i : lags.length + readInt(row.indices, i - lags.length));
    return out;
  }
}
