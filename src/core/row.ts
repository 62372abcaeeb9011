// Rows inside the module's memory, and the checks that data passes on its way in.
import { DataError, describe, located } from "../errors.js";
import { copyOut, heap, read, release, scratch, scratchBytes, scratchMark } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { type Block, blockLength, type DataRecord, Matrix, SparseRow } from "./data.js";

/** Larger magnitudes are taken as this one, so that squares and sums of squares stay finite. */
export const MAX_MAGNITUDE = 1e30;
/** The binary exponent of MAX_MAGNITUDE, biased as `magnitudeLevel` gives it. */
export const MAX_LEVEL = 1122;
const NOT_FINITE = 2047;

/** A checked row in scratch memory, valid until the call ends. Whoever receives one must not write to it. */
export class Row {
  /** A pointer to `count` finite float64 values. */
  values = 0;
  /** A pointer to `count` distinct int32 columns, in any order; 0 for a dense row. */
  indices = 0;
  count = 0;
  /** Every column is below this. */
  width = 0;
  /** Whether `width` holds for the whole stream, as it does for dense rows. */
  exact = true;
  /** In a row encoded from a record, how many leading entries are numbers rather than indicators; otherwise -1. */
  numbers = -1;
  /** The `magnitudeLevel` of the values, or -1 until it is known. */
  level = -1;
  /** A record that is yet to be encoded. The other fields then describe an empty row. */
  record: DataRecord | undefined = undefined;
  /** Changes whenever a record is put here, so that a reader can tell the one that it has read. */
  serial = 0;

  setDense(values: number, width: number): this {
    return this.setSparse(values, 0, width, width, true);
  }

  setSparse(values: number, indices: number, count: number, width: number, exact = false, numbers = -1): this {
    this.values = values;
    this.indices = indices;
    this.count = count;
    this.width = width;
    this.exact = exact;
    this.numbers = numbers;
    this.level = -1;
    this.record = undefined;
    return this;
  }

  /** Takes the columns of `row`, with other values. */
  setLike(row: Row, values: number): this {
    return this.setSparse(values, row.indices, row.count, row.width, row.exact, row.numbers);
  }

  /** A copy that outlives the call. */
  copyOut(): Float64Array | SparseRow {
    const values = copyOut(this.values, this.count);
    if (!this.indices) return values;
    const indices = heap.i32.slice(this.indices >> 2, (this.indices >> 2) + this.count);
    return new SparseRow(indices, values, this.width, this.exact, this.numbers);
  }
}

/** The `magnitudeLevel` of a row. */
export function levelOf(row: Row): number {
  if (row.level < 0) row.level = row.count > 16 ? core.magnitudeLevel(row.values, row.count) : shortLevel(row);
  return row.level;
}

/** On a short row, reading the exponents costs less than a call to the module. */
function shortLevel({ values, count }: Row): number {
  const { i32 } = heap;
  let top = 0;
  for (let i = 0; i < count; i++) top = Math.max(top, i32[(values >> 2) + 2 * i + 1] & 0x7fffffff);
  return top >> 20;
}

/** Whether values of this level can be used as they are. */
export function isOrdinary(level: number): boolean {
  return level < MAX_LEVEL;
}

function badValue(column: number, value: unknown): DataError {
  const remedy = "A row holds finite numbers; for text and missing values, pass records through a RecordEncoder.";
  return new DataError("INVALID_ROW", `Column ${column} is ${describe(value)}. ${remedy}`);
}

/** Refuses a row that holds a NaN or an infinity, and caps enormous values in place. */
export function checkValues(row: Row): Row {
  if (isOrdinary(levelOf(row))) return row;
  for (let i = 0; i < row.count && row.level === NOT_FINITE; i++) {
    const value = read(row.values, i);
    if (!Number.isFinite(value)) throw badValue(row.indices ? heap.i32[(row.indices >> 2) + i] : i, value);
  }
  core.clamp(row.values, row.count, -MAX_MAGNITUDE, MAX_MAGNITUDE);
  row.level = MAX_LEVEL;
  return row;
}

/** Copies an array into memory at `pointer`, refusing what is not a number. */
export function copyNumbers(pointer: number, x: readonly unknown[]): void {
  const { f64 } = heap;
  const start = pointer >> 3;
  for (let i = 0; i < x.length; i++) {
    const value = x[i];
    if (typeof value !== "number") throw badValue(i, value);
    f64[start + i] = value;
  }
}

/** Copies a typed array into memory at `pointer`. Up to about 20 values, a loop beats the fixed cost of `set`. */
export function copyTyped(pointer: number, x: Float64Array | Float32Array): void {
  const { f64 } = heap;
  const { length } = x;
  const start = pointer >> 3;
  if (length > 20) {
    f64.set(x, start);
    return;
  }
  // An engine checks both arrays again on every turn of a loop, so a turn takes four values.
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    f64[start + i] = x[i];
    f64[start + i + 1] = x[i + 1];
    f64[start + i + 2] = x[i + 2];
    f64[start + i + 3] = x[i + 3];
  }
  for (; i < length; i++) f64[start + i] = x[i];
}

function stageSparse(x: SparseRow, into: Row): Row {
  const count = x.values.length;
  const values = scratch(count);
  const indices = scratchBytes(4 * count);
  heap.f64.set(x.values, values >> 3);
  heap.i32.set(x.indices, indices >> 2);
  return checkValues(into.setSparse(values, indices, count, x.width, x.exact, x.numbers));
}

function stageRecord(x: DataRecord, into: Row): Row {
  if (into.record === undefined) into.setDense(0, 0).level = 0;
  into.record = x;
  into.serial = (into.serial + 1) & 0x3fffffff;
  return into;
}

function stageOther(x: unknown, into: Row): Row {
  if ((x as object | null | undefined)?.constructor === Object) return stageRecord(x as DataRecord, into);
  if (x instanceof SparseRow) return stageSparse(x, into);
  if (x instanceof Row) return x;
  if (Object.prototype.toString.call(x) !== "[object Object]" || x instanceof Matrix) {
    const forms = "an array of numbers, a Float64Array, a Float32Array, sparse(indices, values) or a plain object";
    throw new DataError(
      "INVALID_ROW",
      `A row must be ${forms}, not ${x instanceof Matrix ? "a matrix" : describe(x)}.`,
    );
  }
  return stageRecord(x as DataRecord, into);
}

/** Checks a user's row and copies it to scratch. A record is passed on unread, and a `Row` as it is. */
export function stage(x: unknown, into: Row): Row {
  if (Array.isArray(x)) {
    copyNumbers(into.setDense(scratch(x.length), x.length).values, x);
  } else if (x instanceof Float64Array || x instanceof Float32Array) {
    copyTyped(into.setDense(scratch(x.length), x.length).values, x);
  } else {
    return stageOther(x, into);
  }
  return checkValues(into);
}

/** Stages the row at `index` of a block. */
export function stageAt(block: Block, index: number, into: Row): Row {
  return stage(block instanceof Matrix ? block.row(index) : block[index], into);
}

/** Stages each row of a block in turn, freeing its scratch afterwards. An error names the row. */
export function forEachRow(
  block: Block,
  visit: (row: Row, index: number) => void,
  start = 0,
  end: number = blockLength(block),
): void {
  const into = new Row();
  const mark = scratchMark();
  let index = start;
  try {
    for (; index < end; index++) {
      visit(stageAt(block, index, into), index);
      release(mark);
    }
  } catch (error) {
    throw located(error, `Row ${index}`);
  }
}
