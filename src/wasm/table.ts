import { copy, copyOut, heap } from "./memory.js";
import { Vector } from "./store.js";

/** Rounds up by at most an eighth, so that adding columns one by one seldom moves the rows. */
function strideFor(columns: number): number {
  const unit = Math.max(2, 1 << Math.max(0, 28 - Math.clz32(columns)));
  return Math.ceil(columns / unit) * unit;
}

/** A float64 matrix that can gain rows and columns. Rows lie `stride` values apart. */
export class Table {
  rows = 0;
  columns = 0;
  stride = 0;
  private readonly cells = new Vector();

  /** `lead` bytes lie unused before the first row. */
  constructor(
    rows = 0,
    columns = 0,
    private readonly lead = 0,
  ) {
    this.grow(rows, columns);
  }

  /** A table whose rows are an intercept and then weights, of which the weights are aligned for SIMD. */
  static ofHeads(): Table {
    return new Table(0, 0, 8);
  }

  get ptr(): number {
    return this.cells.ptr + this.lead;
  }

  /** The pointer to a row. */
  row(index: number): number {
    return this.ptr + 8 * index * this.stride;
  }

  /** Grows to at least this shape. New cells are zero. */
  grow(rows: number, columns: number): void {
    const newRows = Math.max(rows, this.rows);
    const newColumns = Math.max(columns, this.columns);
    const stride = strideFor(newColumns);
    this.cells.resizeBytes(this.lead + 8 * newRows * stride);
    for (let row = this.rows - 1; row > 0 && stride !== this.stride; row--) {
      const from = this.row(row);
      const to = this.ptr + 8 * row * stride;
      copy(to, from, this.columns);
      heap.u8.fill(0, from, Math.min(to, from + 8 * this.columns));
    }
    this.rows = newRows;
    this.columns = newColumns;
    this.stride = stride;
  }

  /** A copy of one row. */
  rowToArray(index: number): Float64Array {
    return copyOut(this.row(index), this.columns);
  }

  /** The cells, row after row, without padding. */
  toBytes(): Uint8Array {
    const padded = this.cells.toBytes().subarray(this.lead);
    const bytes = new Uint8Array(8 * this.rows * this.columns);
    for (let row = 0; row < this.rows; row++) {
      bytes.set(padded.subarray(8 * row * this.stride, 8 * (row * this.stride + this.columns)), 8 * row * this.columns);
    }
    return bytes;
  }

  /** The inverse of `toBytes`. */
  assign(rows: number, columns: number, bytes: Uint8Array): void {
    const stride = strideFor(columns);
    const padded = new Uint8Array(this.lead + 8 * rows * stride);
    for (let row = 0; row < rows && columns > 0; row++) {
      padded.set(bytes.subarray(8 * row * columns, 8 * (row + 1) * columns), this.lead + 8 * row * stride);
    }
    this.cells.assign(padded);
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }
}
