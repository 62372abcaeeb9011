import { Part } from "../core/part.js";
import { linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** The values kept for a column, and where the mean and the variance are among them; see assembly/learn/moments.ts. */
export const COLUMN = 7;
const MEAN = 4;
const VARIANCE = 6;

/** The running mean and variance of each column, leaving out a lone value that is far from all the others. */
export class Moments extends Part {
  readonly state = { columns: new Vector() };

  static bytesFor(width: number): number {
    return 8 * COLUMN * width;
  }

  get width(): number {
    return this.state.columns.length / COLUMN;
  }

  get ptr(): number {
    return this.state.columns.ptr;
  }

  grow(width: number): void {
    if (width > this.width) this.state.columns.resize(COLUMN * width);
  }

  /** Adds the first `count` entries of a row, whose columns must be below `width`. */
  add(values: number, indices: number, count: number): void {
    linear.addMoments(this.state.columns.ptr, values, indices, count);
  }

  /** Writes the first `count` entries in standard units if `centred`, else divided by their root mean square. */
  standardize(out: number, centred: boolean, clip: number, values: number, indices: number, count: number): void {
    linear.standardize(out, this.state.columns.ptr, this.width, +centred, clip, values, indices, count);
  }

  mean(column: number): number {
    return this.state.columns.get(COLUMN * column + MEAN);
  }

  variance(column: number): number {
    return this.state.columns.get(COLUMN * column + VARIANCE);
  }
}
