import { DataError } from "../errors.js";
import { MAX_BYTES, requireMemory, scratch, scratchBytes } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { type Block, blockLength, MAX_WIDTH, Matrix, SparseRow } from "./data.js";
import { Guard } from "./guard.js";
import { Model } from "./model.js";
import { flag, integer, optional, type Resolved, type Schema } from "./options.js";
import { Part } from "./part.js";
import { forEachRow, levelOf, Row } from "./row.js";
import type { Sample } from "./sample.js";

/**
 * How a model wants its rows.
 *
 * - "dense": always dense, at a width fixed by the first row. Later sparse columns are hashed into it.
 * - "expanding": always dense; the width grows with sparse indices, but a record's columns are hashed into 512.
 * - "sparse": as they come; the width grows with sparse indices. A prediction drops the columns beyond it.
 * - "growing": like "sparse", and dense rows may differ in length too.
 * - "unbounded": like "sparse", but a prediction keeps the columns beyond the width.
 * - "raw": untouched and unchecked, records included; for models that pass rows on to others.
 */
export type Intake = "dense" | "expanding" | "sparse" | "growing" | "unbounded" | "raw";

/** The most columns that a model which works densely gives to the rows of a `RecordEncoder`. */
const RECORD_WIDTH = 512;

export const rowOptions = {
  inputWidth: optional(
    integer(1, 1, MAX_WIDTH, "The number of columns to start with. By default the first row decides."),
  ),
  guard: flag(true, "Leave out an isolated row whose values or target are a thousand times the largest so far."),
};

class Shape extends Part {
  /** `denseWidth` is -1 until a dense row came, and `width` until any did. */
  readonly state = { width: -1, denseWidth: -1, rows: 0 };
}

/** The width that a model which cannot grow takes from its first row: with room to spare, if more columns may come. */
function fixedWidth(row: Row): number {
  if (row.exact) return row.width;
  if (row.numbers < 0) return Math.max(row.width, Math.min(Math.max(64, 2 * row.width), RECORD_WIDTH));
  return Math.max(row.numbers, Math.min(row.numbers + 8 * (row.count - row.numbers) + 8, RECORD_WIDTH));
}

/** A model that takes rows. It keeps their width, and brings each into the form that the subclass asks for. */
export abstract class RowModel<S extends object = object> extends Model<S & typeof rowOptions> {
  static override readonly sharedOptions: Schema = rowOptions;

  protected readonly intake: Intake = "dense";
  /** What a user should do when `bytesFor` is too much. */
  protected readonly tooWideRemedy: string = "Use fewer columns, or a smaller model.";
  /** Where the user's row is staged. */
  protected readonly staged = new Row();
  protected readonly shape = new Shape();
  protected readonly guard = new Guard();
  private readonly adapted = new Row();

  override savedState(): Record<string, object> {
    return { ...super.savedState(), shape: this.shape, guard: this.guard };
  }

  /** The number of input columns so far. */
  get width(): number {
    return Math.max(this.shape.state.width, 0);
  }

  /** The number of rows learnt. */
  get rows(): number {
    return this.shape.state.rows;
  }

  /** The number of rows that the `guard` option left out. */
  get outliers(): number {
    return this.guard.state.stopped;
  }

  /**
   * Whether dense rows may differ in length.
   * @hidden
   */
  get rowsMayGrow(): boolean {
    return this.intake === "growing";
  }

  protected get shared(): Resolved<typeof rowOptions> {
    return this.options as Resolved<typeof rowOptions>;
  }

  /** Makes room for rows of this width. It runs before the first row, and whenever the width grows. */
  protected resize(_width: number): void {}

  /** About how many bytes the state needs at this width. Too many are refused before anything changes. */
  protected bytesFor(width: number): number {
    return 8 * width;
  }

  /** The width that the model would have after learning `row`. */
  protected widthAfter(row: Row): number {
    const { intake } = this;
    const { width } = this.shape.state;
    if (intake === "dense") return width >= 0 ? width : (this.shared.inputWidth ?? fixedWidth(row));
    const wanted =
      intake === "expanding" && row.numbers >= 0 ? Math.min(row.width, Math.max(RECORD_WIDTH, row.numbers)) : row.width;
    return Math.max(wanted, width >= 0 ? width : (this.shared.inputWidth ?? 0));
  }

  protected wrongWidth(found: number, expected: number): DataError {
    const remedy = "Give every dense row the same length, or use sparse rows or records.";
    return new DataError("WRONG_WIDTH", `The row has width ${found}, but ${this.name} expects ${expected}. ${remedy}`);
  }

  /**
   * Throws if the row cannot be predicted, and changes nothing. It must not read the values, which `stage` has
   * checked: a pipeline asks with the mere shape of a row.
   * @hidden
   */
  admit(row: Row): void {
    if (this.intake === "raw") return;
    if (row.record !== undefined) {
      const remedy = `Put a RecordEncoder in front: pipeline(new RecordEncoder(), new ${this.name}()).`;
      throw new DataError("INVALID_ROW", `${this.name} takes rows of numbers, not records. ${remedy}`);
    }
    const { denseWidth } = this.shape.state;
    if (row.indices !== 0 || row.width === denseWidth || this.intake === "growing") return;
    const expected = denseWidth >= 0 ? denseWidth : (this.shared.inputWidth ?? row.width);
    if (row.width !== expected) throw this.wrongWidth(row.width, expected);
  }

  /**
   * Like `admit`, for a row that is to be learnt, and so may make the model grow.
   * @hidden
   */
  admitToLearn(row: Row): void {
    this.admit(row);
    if (row.width <= this.shape.state.width || this.intake === "raw") return;
    const width = this.widthAfter(row);
    const bytes = this.bytesFor(width);
    if (bytes > MAX_BYTES) requireMemory(bytes, `${this.name} on ${width} columns`, this.tooWideRemedy);
  }

  /** Throws unless every row of the block can be learnt, one after the other. */
  protected admitBlock(block: Block): void {
    const count = blockLength(block);
    let denseWidth = -1;
    const check = (row: Row): void => {
      this.admitToLearn(row);
      if (row.indices !== 0 || row.record !== undefined || this.rowsMayGrow) return;
      if (denseWidth >= 0 && row.width !== denseWidth) throw this.wrongWidth(row.width, denseWidth);
      denseWidth = row.width;
    };
    // A sparse row was checked when it was made, so only one that is wider than all before it needs a second look.
    let sparseWidth = -1;
    for (let i = 0, start = 0; i <= count; i++) {
      const x = i < count && !(block instanceof Matrix) ? block[i] : undefined;
      const isKnown = x instanceof SparseRow && x.width <= sparseWidth;
      if (x instanceof SparseRow && !isKnown) sparseWidth = x.width;
      if (!isKnown && i < count) continue;
      if (start < i) forEachRow(block, check, start, i);
      start = i + 1;
    }
  }

  /** Whether the guard lets the row be learnt. */
  protected passesGuard(row: Row): boolean {
    return !this.shared.guard || this.guard.passes(levelOf(row));
  }

  /** Grows to at least `width` columns. */
  protected growTo(width: number): void {
    if (width <= this.shape.state.width) return;
    this.resize(width);
    this.shape.state.width = width;
  }

  /** Grows to take an admitted row, and returns it in the model's form. */
  protected accept(row: Row): Row {
    if (this.intake === "raw") return row;
    const { state } = this.shape;
    if (row.indices === 0) state.denseWidth = row.width;
    if (row.width > state.width) this.growTo(this.widthAfter(row));
    return this.adapt(row);
  }

  /** Takes its width from a whole sample, whose rows it brings into the model's form. */
  protected acceptSample(sample: Sample): void {
    let widest = new Row();
    for (const row of sample.rows) if (row.width >= widest.width) widest = row;
    if (widest.indices !== 0 && this.intake === "dense") {
      const width = widest.numbers < 0 ? widest.width : Math.min(widest.width, Math.max(RECORD_WIDTH, widest.numbers));
      widest = new Row().setSparse(widest.values, widest.indices, 0, width, true);
      this.admitToLearn(widest);
    }
    this.accept(widest);
    for (const [i, row] of sample.rows.entries()) {
      const accepted = this.accept(row);
      if (accepted !== row) sample.rows[i] = new Row().setLike(accepted, accepted.values);
    }
    sample.width = this.width;
    this.shape.state.rows = sample.count;
  }

  /** An admitted row in the model's form, at its present width. Changes nothing. */
  protected adapt(row: Row): Row {
    const { intake } = this;
    const { width } = this.shape.state;
    if ((row.indices === 0 && row.width === width) || intake === "raw" || intake === "unbounded") return row;
    if (intake === "dense" || intake === "expanding") {
      const values = scratch(width);
      // An expanding model hashes only what it would have hashed when learning.
      const known = intake === "expanding" && (row.numbers < 0 || width < RECORD_WIDTH) ? this.trim(row) : row;
      core.foldRow(values, width, known.values, known.indices, known.count);
      return this.adapted.setDense(values, width);
    }
    return this.trim(row);
  }

  private trim(row: Row): Row {
    const { width } = this.shape.state;
    if (row.width <= width) return row;
    if (row.indices === 0) return this.adapted.setDense(row.values, width);
    const values = scratch(row.count);
    const indices = scratchBytes(4 * row.count);
    const count = core.trimRow(values, indices, width, row.values, row.indices, row.count);
    return this.adapted.setSparse(values, indices, count, width);
  }
}
