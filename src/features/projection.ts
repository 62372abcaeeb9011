import type { Row } from "../core/row.js";
import { heap, readInt, scratchBytes } from "../wasm/memory.js";
import { fourier } from "../wasm/modules.js";
import { Store } from "../wasm/store.js";

/** The weights of columns beyond this many bytes are drawn again for each row. */
const CACHE_BYTES = 64 * 1048576;
/** A block's results would take too much room beyond this many outputs. */
const BLOCK_OUTPUTS = 65536;

/** Writes the float32 weights of an input column to `out`, which is zeroed; column -1 is a constant input of 1. */
export type DrawColumn = (out: number, column: number) => void;

/** A float32 matrix that is drawn a column at a time, as rows need it, and never saved. */
export class Projection {
  /** The outputs, rounded up to the kernel's tile. */
  private readonly outputs: number;
  /** Rows of the matrix are a cache line longer than needed, or at a power of two they would all share a cache set. */
  private readonly stride: number;
  /** The offsets, and then the weights of each column. */
  private readonly matrix = new Store();
  /** The weights again, in the order in which a block reads them. */
  private readonly panels = new Store();

  constructor(
    outputs: number,
    private readonly draw: DrawColumn,
  ) {
    this.outputs = Math.ceil(outputs / 32) * 32;
    this.stride = this.outputs + 16;
  }

  /** Draws as many of the first `width` columns as the cache holds, and returns how many it has. */
  private cache(width: number): number {
    const rowBytes = 4 * this.stride;
    const held = this.matrix.byteLength / rowBytes - 1;
    const wanted = Math.min(width, Math.floor(CACHE_BYTES / rowBytes));
    if (held >= wanted) return held;
    this.matrix.resizeBytes((wanted + 1) * rowBytes);
    for (let column = held < 0 ? -1 : held; column < wanted; column++) {
      this.draw(this.matrix.ptr + (column + 1) * rowBytes, column);
    }
    return wanted;
  }

  /** A pointer to the row's float32 projection, in scratch. */
  project(row: Row): number {
    const { outputs, stride } = this;
    const cached = this.cache(row.width);
    const offsets = this.matrix.ptr;
    const out = scratchBytes(4 * outputs);
    heap.u8.copyWithin(out, offsets, offsets + 4 * outputs);
    fourier.projectRow(out, offsets + 4 * stride, stride, cached, outputs, row.values, row.indices, row.count);
    if (row.width <= cached) return out;
    const weights = scratchBytes(4 * outputs);
    for (let i = 0; i < row.count; i++) {
      const column = row.indices ? readInt(row.indices, i) : i;
      if (column < cached) continue;
      heap.u8.fill(0, weights, weights + 4 * outputs);
      this.draw(weights, column);
      fourier.projectRow(out, weights, stride, 1, outputs, row.values + 8 * i, 0, 1);
    }
    return out;
  }

  /** Returns what gives `project`'s result for the row at an index. Dense rows are multiplied together, now. */
  projectMany(rows: readonly Row[]): (index: number) => number {
    const { outputs, stride, panels } = this;
    const { width } = rows[0];
    const isBlock = rows.length >= 4 && width > 0 && rows.every((row) => row.indices === 0 && row.width === width);
    if (!isBlock || outputs > BLOCK_OUTPUTS || this.cache(width) < width) return (index) => this.project(rows[index]);
    if (panels.byteLength !== 4 * outputs * width) {
      panels.resizeBytes(4 * outputs * width);
      fourier.packPanels(panels.ptr, this.matrix.ptr + 4 * stride, stride, width, outputs);
    }
    const padded = (rows.length + 3) & ~3;
    const block = scratchBytes(4 * padded * width);
    const out = scratchBytes(4 * padded * stride);
    for (let i = 0; i < padded; i++) fourier.packRow(block, i, rows[Math.min(i, rows.length - 1)].values, width);
    fourier.projectBlock(out, stride, this.matrix.ptr, panels.ptr, outputs, block, padded, width);
    return (index) => out + 4 * index * stride;
  }
}
