import type { Row } from "../core/row.js";
import { heap } from "../wasm/memory.js";

/** A copy of one row, by which to tell that the row being learnt is the one that was just predicted. */
export class LastRow {
  /** The values as pairs of int32, and then the columns. */
  private words = new Int32Array(0);
  private count = -1;
  /** `Row.numbers`, or -2 for a dense row. */
  private form = 0;

  clear(): void {
    this.count = -1;
  }

  set({ values, indices, count, numbers }: Row): void {
    if (this.words.length < 3 * count) this.words = new Int32Array(4 * count);
    const { words } = this;
    const { i32 } = heap;
    for (let i = 0; i < 2 * count; i++) words[i] = i32[(values >> 2) + i];
    for (let i = 0; indices && i < count; i++) words[2 * count + i] = i32[(indices >> 2) + i];
    this.count = count;
    this.form = indices ? numbers : -2;
  }

  holds({ values, indices, count, numbers }: Row): boolean {
    if (count !== this.count || this.form !== (indices ? numbers : -2)) return false;
    const { words } = this;
    const { i32 } = heap;
    for (let i = 0; i < 2 * count; i++) if (words[i] !== i32[(values >> 2) + i]) return false;
    for (let i = 0; indices && i < count; i++) if (words[2 * count + i] !== i32[(indices >> 2) + i]) return false;
    return true;
  }
}
