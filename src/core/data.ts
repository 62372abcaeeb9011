// The forms in which users pass data.
import { DataError, describe } from "../errors.js";

/** The largest sparse index is one less than this. */
export const MAX_WIDTH = 1 << 26;

export type DenseRow = readonly number[] | Float64Array | Float32Array;
export type NumericRow = DenseRow | SparseRow;
/** A plain object from column names to values. */
export type DataRecord = { readonly [key: string]: unknown };
/** A row or a record. Records are typed as `object`, so that a value of any interface is accepted. */
export type Input = NumericRow | object;
/** Many rows or records. */
export type Block = readonly Input[] | Matrix;

/** A row that lists only some of its entries. Make one with `sparse`. */
export class SparseRow {
  constructor(
    /** Distinct column indices, from 0. */
    readonly indices: Int32Array,
    readonly values: Float64Array,
    /** One more than the largest index, or the declared width. */
    readonly width: number,
    /** Whether `width` was declared, and so holds for the whole stream. */
    readonly exact: boolean = false,
    /** In a row encoded from a record, how many leading entries are numbers rather than indicators; otherwise -1. */
    readonly numbers: number = -1,
  ) {}
}

function refuse(message: string): never {
  throw new DataError("INVALID_ROW", message);
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/**
 * A sparse row, holding a copy of its arguments. Indices count from 0 and may come in any order. Give `width` when you
 * know it: a model that cannot grow then takes exactly that many columns.
 *
 * @example
 * ```js
 * import { sparse } from "freshet-ml";
 * sparse([900, 3], [1, 0.5]).width; // 901
 * ```
 */
export function sparse(indices: ArrayLike<number>, values: ArrayLike<number>, width?: number): SparseRow {
  if (!isList(indices) || !isList(values) || indices.length !== values.length) {
    refuse("sparse(indices, values) takes two arrays of the same length.");
  }
  if (width !== undefined && !(Number.isInteger(width) && width >= 0 && width <= MAX_WIDTH)) {
    refuse(`The width of a sparse row must be a whole number up to ${MAX_WIDTH}, not ${describe(width)}.`);
  }
  const end = width ?? MAX_WIDTH;
  let ascending = true;
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (!Number.isInteger(index) || index < 0 || index >= end) {
      refuse(`A sparse index must be a whole number from 0 to ${end - 1}, not ${describe(index)}.`);
    }
    if (!Number.isFinite(values[i]))
      refuse(`Column ${index} is ${describe(values[i])}; values must be finite numbers.`);
    if (i > 0 && index <= indices[i - 1]) ascending = false;
  }
  const columns = new Int32Array(indices);
  const entries = new Float64Array(values);
  if (!ascending) {
    const order = Array.from(columns.keys()).sort((a, b) => indices[a] - indices[b]);
    order.forEach((from, to) => {
      if (to > 0 && indices[from] === columns[to - 1])
        refuse(`Sparse index ${indices[from]} appears twice; add its values up.`);
      columns[to] = indices[from];
      entries[to] = values[from];
    });
  }
  return new SparseRow(columns, entries, width ?? (columns.at(-1) ?? -1) + 1, width !== undefined);
}

/** Dense rows in one row-major typed array. Make one with `matrix`. */
export class Matrix {
  constructor(
    readonly data: Float64Array | Float32Array,
    readonly rows: number,
    readonly columns: number,
  ) {}

  /** A view of one row. */
  row(index: number): Float64Array | Float32Array {
    return this.data.subarray(index * this.columns, (index + 1) * this.columns);
  }
}

/**
 * A block of dense rows over one row-major typed array, which is not copied. It is the fastest input of `learnMany`.
 *
 * @example
 * ```js
 * import { matrix } from "freshet-ml";
 * matrix(new Float64Array([1, 2, 3, 4, 5, 6]), 2, 3).row(1); // 4, 5, 6
 * ```
 */
export function matrix(data: Float64Array | Float32Array, rows: number, columns: number): Matrix {
  if (!(data instanceof Float64Array || data instanceof Float32Array)) {
    refuse(`matrix takes a Float64Array or a Float32Array, not ${describe(data)}.`);
  }
  if (![rows, columns].every((n) => Number.isInteger(n) && n >= 0) || rows * columns !== data.length) {
    refuse(`${data.length} values do not make a matrix of ${describe(rows)} rows by ${describe(columns)} columns.`);
  }
  return new Matrix(data, rows, columns);
}

/** The number of rows in a block. Refuses what is not a block. */
export function blockLength(block: Block): number {
  if (block instanceof Matrix) return block.rows;
  if (!Array.isArray(block)) refuse(`A block is an array of rows or a matrix(...), not ${describe(block)}.`);
  return block.length;
}
