import type { Row } from "../core/row.js";
import { Scaler } from "../core/scaler.js";
import { copy, readInt, scratch } from "../wasm/memory.js";

/** A scaler with statistics for each column. Of a record's row it scales the numbers, and leaves the rest alone. */
export abstract class ColumnScaler<S extends object> extends Scaler<S> {
  /** Adds the first `count` entries of a row, whose columns are below `width`. */
  protected abstract gather(row: Row, count: number, width: number): void;

  /** Writes the first `count` entries. Unless `shifted`, an absent entry means zero, and zero must stay zero. */
  protected abstract scale(out: number, row: Row, count: number, shifted: boolean): void;

  protected override update(row: Row): void {
    if (row.numbers < 0 || row.numbers === row.width) {
      this.gather(row, row.count, row.width);
      return;
    }
    // The hashed columns of a record lie far out, and need no statistics.
    let width = 0;
    for (let i = 0; i < row.numbers; i++) width = Math.max(width, readInt(row.indices, i) + 1);
    this.gather(row, row.numbers, width);
  }

  protected apply(row: Row): Row {
    const out = scratch(row.count);
    const count = row.numbers < 0 ? row.count : row.numbers;
    this.scale(out, row, count, row.indices === 0 || row.numbers >= 0);
    if (count < row.count) copy(out + 8 * count, row.values + 8 * count, row.count - count);
    return this.output.setLike(row, out);
  }
}
