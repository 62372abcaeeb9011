// Rows packed side by side, for a learner whose loop over them runs in the module.

import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { type Block, Matrix, SparseRow } from "./data.js";
import { copyNumbers, copyTyped, type Row } from "./row.js";

/** A batch of this many values stays in the second-level cache between being copied, checked and learnt. */
const BATCH_VALUES = 16384;
const BATCH_ROWS = 256;

/** Row i holds the entries from `offsets[i]` up to `offsets[i + 1]`. All but the counts are pointers to scratch. */
export class Batch {
  values = 0;
  /** 0 for dense rows. */
  indices = 0;
  offsets = 0;
  rows = 0;
  /** One float64 a row: what the learner's `update` would be given. */
  targets = 0;
  /** One float64 a row, or 0 if all are 1. */
  weights = 0;
  /** The width of the widest row. */
  width = 0;
  /** The `magnitudeLevel` of all the values. */
  level = 0;

  /** Makes this a batch of one row. */
  setRow(row: Row, target: number, weight: number): this {
    const room = scratch(3);
    const { f64, i32 } = heap;
    f64[room >> 3] = target;
    f64[(room >> 3) + 1] = weight;
    i32[(room >> 2) + 4] = 0;
    i32[(room >> 2) + 5] = row.count;
    this.values = row.values;
    this.indices = row.indices;
    this.targets = room;
    this.weights = room + 8;
    this.offsets = room + 16;
    this.rows = 1;
    return this;
  }

  /**
   * Packs some rows of one form from `start`, at most up to `end`, and leaves `targets` for the caller to fill.
   * Packs none if the row at `start` needs more than copying.
   */
  pack(block: Block, start: number, end: number): this {
    const first = block instanceof Matrix ? block.row(start) : block[start];
    const length = first instanceof SparseRow ? first.values.length : ((first as ArrayLike<unknown>).length ?? 0);
    const room = Math.max(BATCH_VALUES, length);
    const most = Math.min(end - start, BATCH_ROWS);
    this.values = scratch(room);
    this.indices = first instanceof SparseRow ? scratchBytes(4 * room) : 0;
    this.offsets = scratchBytes(4 * (most + 1));
    this.targets = scratch(most);
    this.weights = 0;
    if (first instanceof SparseRow) this.packSparse(block as readonly unknown[], start, most, room);
    else this.packDense(block, start, Math.min(most, Math.floor(room / length)), length);
    this.level = core.magnitudeLevel(this.values, heap.i32[(this.offsets >> 2) + this.rows]);
    return this;
  }

  private packDense(block: Block, start: number, most: number, width: number): void {
    let rows = 0;
    if (block instanceof Matrix) {
      rows = most;
      heap.f64.set(block.data.subarray(start * width, (start + rows) * width), this.values >> 3);
    } else {
      for (; rows < most; rows++) {
        const x = block[start + rows];
        const pointer = this.values + 8 * rows * width;
        if (Array.isArray(x) && x.length === width) copyNumbers(pointer, x);
        else if ((x instanceof Float64Array || x instanceof Float32Array) && x.length === width) copyTyped(pointer, x);
        else break;
      }
    }
    const { i32 } = heap;
    const offsets = this.offsets >> 2;
    for (let i = 0; i <= rows; i++) i32[offsets + i] = i * width;
    this.rows = rows;
    this.width = width;
  }

  private packSparse(block: readonly unknown[], start: number, most: number, room: number): void {
    const { f64, i32 } = heap;
    let used = 0;
    this.width = 0;
    i32[this.offsets >> 2] = 0;
    for (this.rows = 0; this.rows < most; ) {
      const x = block[start + this.rows];
      if (!(x instanceof SparseRow) || used + x.values.length > room) break;
      f64.set(x.values, (this.values >> 3) + used);
      i32.set(x.indices, (this.indices >> 2) + used);
      used += x.values.length;
      i32[(this.offsets >> 2) + ++this.rows] = used;
      this.width = Math.max(this.width, x.width);
    }
  }
}
