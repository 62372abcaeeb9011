import { DataError, describe, UsageError } from "../errors.js";
import { call } from "../wasm/memory.js";
import { type Block, blockLength, type Input, isList, type Matrix, type SparseRow } from "./data.js";
import type { Label } from "./labels.js";
import { Part } from "./part.js";
import { forEachRow, Row, stage } from "./row.js";
import { RowModel } from "./row-model.js";
import { Sample } from "./sample.js";

class Latch extends Part {
  readonly state = { frozen: false };
}

/** A model that turns a row into another, which is an `Output`. */
export abstract class Transformer<S extends object = object, Output = Float64Array> extends RowModel<S> {
  /** Where `apply` describes its result. */
  protected readonly output = new Row();
  /**
   * Whether it reads the target of every row that it learns, rather than only those of a sample.
   * @hidden
   */
  readonly remembersTargets: boolean = false;
  private readonly latch = new Latch();

  override savedState(): Record<string, object> {
    return { ...super.savedState(), latch: this.latch };
  }

  /** Writes the finite result to scratch, and returns `this.output` set to it. */
  protected abstract apply(row: Row): Row;

  /**
   * `this.output`, set to the form and width of what `apply` would give for an admitted row; its values are not read.
   * @hidden
   */
  abstract outputShape(row: Row): Row;

  /**
   * The names of the output columns, given those of the input. By default they have none.
   * @hidden
   */
  outputNames(_names: readonly string[]): readonly string[] {
    return [];
  }

  /** Learns one row, in a transformer that has state. */
  protected update?(row: Row, y: Label | undefined): void;

  /** Fits a fresh transformer to a whole sample, in one that cannot learn row by row. It also has `warmup`. */
  protected fitSample?(sample: Sample, y: ArrayLike<Label> | undefined): void;

  /**
   * Throws if the transformer needs targets and cannot use this one.
   * @hidden
   */
  admitTarget(_y: unknown): void {}

  /**
   * How many rows a pipeline should gather to `fit` it on.
   * @hidden
   */
  get warmup(): number {
    return 0;
  }

  /** Whether it can transform. One that is fitted on a sample cannot until then. */
  get isReady(): boolean {
    return !this.fitSample || this.rows > 0;
  }

  /** Whether more rows would leave its output as it is. */
  get isFrozen(): boolean {
    return this.latch.state.frozen || (!this.update && this.isReady);
  }

  /**
   * Whether `freeze` was called.
   * @hidden
   */
  get wasFrozen(): boolean {
    return this.latch.state.frozen;
  }

  /** Stops learning. A pipeline's `fit` also leaves a frozen stage as it is. */
  freeze(): this {
    this.latch.state.frozen = true;
    return this;
  }

  /**
   * Learns an admitted row.
   * @hidden
   */
  learnRow(row: Row, y: Label | undefined): void {
    if (!this.update || this.latch.state.frozen) {
      this.settleWidth(row);
    } else if (this.passesGuard(row)) {
      this.update(this.accept(row), y);
      this.shape.state.rows++;
    }
  }

  /**
   * Counts a row that a shortcut learns for it, and returns true, unless it is frozen.
   * @hidden
   */
  countRow(): boolean {
    if (this.latch.state.frozen) return false;
    this.shape.state.rows++;
    return true;
  }

  /** Lets a row set the width, if that is all that the transformer keeps or if it has none yet. */
  private settleWidth(row: Row): void {
    if (this.isReady && (this.shape.state.width < 0 || (!this.update && !this.fitSample && this.intake !== "dense")))
      this.accept(row);
  }

  /**
   * Transforms an admitted row. The result is valid until the call ends or the transformer is used again.
   * @hidden
   */
  transformRow(row: Row): Row {
    // Before any row has set the width, a transformer with state answers from a blank copy.
    if (this.shape.state.width < 0 && this.intake !== "raw") {
      const blank = this.clone();
      blank.accept(row);
      return blank.transformRow(row);
    }
    return this.apply(this.adapt(row));
  }

  /**
   * Learns an admitted row and transforms it for the next stage. One that remembers targets must not pass this one on.
   * @hidden
   */
  learnAndTransform(row: Row, y: Label | undefined): Row {
    this.learnRow(row, y);
    return this.transformRow(row);
  }

  /**
   * Fits a block, unless frozen, and transforms it for the next stage.
   * @hidden
   */
  fitAndTransform(X: Block, y: ArrayLike<Label> | undefined): Output[] | Matrix {
    if (!this.wasFrozen) this.fit(X, y);
    return this.transformForStage(X);
  }

  /** A block in whichever form is cheapest for the next stage. */
  protected transformForStage(X: Block): Output[] | Matrix {
    return this.transformMany(X);
  }

  protected requireReady(): void {
    if (!this.isReady) throw new UsageError("NOT_READY", `${this.name} has not been fitted. Call fit(X) first.`);
  }

  private requireLearnable(): void {
    if (this.update || this.isReady) return;
    const remedy = "Call fit(X), or put it in a pipeline, which gathers a sample for it.";
    throw new UsageError("NOT_READY", `${this.name} is fitted on a sample. ${remedy}`);
  }

  /** Learns one row. A refused row changes nothing. */
  learn(x: Input, y?: Label): void {
    call(() => {
      this.requireLearnable();
      const row = stage(x, this.staged);
      this.admitToLearn(row);
      this.admitTarget(y);
      this.learnRow(row, y);
    });
  }

  protected admitAll(X: Block, y: ArrayLike<Label> | undefined): void {
    const count = blockLength(X);
    if (y !== undefined && (!isList(y) || y.length !== count)) {
      throw new DataError("INVALID_LABEL", `${count} rows need an array of ${count} targets, not ${describe(y)}.`);
    }
    this.admitBlock(X);
    for (let i = 0; i < count; i++) this.admitTarget(y?.[i]);
  }

  /** Learns each row of a block. If one row is refused, none is learnt. */
  learnMany(X: Block, y?: ArrayLike<Label>): void {
    call(() => {
      this.requireLearnable();
      this.admitAll(X, y);
      forEachRow(X, (row, i) => this.learnRow(row, y?.[i]));
    });
  }

  /** Forgets what was learnt, and fits the block. A refused block changes nothing. */
  fit(X: Block, y?: ArrayLike<Label>): this {
    const refit = (): void => {
      this.reset();
      if (!this.fitSample) {
        this.learnMany(X, y);
        return;
      }
      if (blockLength(X) === 0) throw new DataError("INVALID_ROW", `${this.name} needs at least one row to fit.`);
      this.admitAll(X, y);
      const sample = new Sample(X);
      this.acceptSample(sample);
      this.fitSample(sample, y);
    };
    call(() => this.atomically(refit));
    return this;
  }

  /** Transforms one row. A map with nothing to learn takes its input width from the first row that it is given. */
  transform(x: Input): Output {
    return call(() => {
      this.requireReady();
      const row = stage(x, this.staged);
      if (this.shape.state.width < 0) this.admitToLearn(row);
      else this.admit(row);
      if (!this.update && this.shape.state.width < 0) this.accept(row);
      return this.transformRow(row).copyOut() as Output;
    });
  }

  /** Transforms each row of a block. */
  transformMany(X: Block): Output[] {
    return call(() => {
      if (this.shape.state.width < 0) this.admitBlock(X);
      const rows: Output[] = [];
      forEachRow(X, (row) => rows.push(this.transform(row)));
      return rows;
    });
  }
}

/** A transformer of any kind. */
export type AnyTransformer = Transformer<object, Float64Array | SparseRow>;
