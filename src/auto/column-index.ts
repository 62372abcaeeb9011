import { Part } from "../core/part.js";
import { readInt, writeInt } from "../wasm/memory.js";
import { Store } from "../wasm/store.js";

/** Numbers the columns of a stream in order of arrival, so that memory follows their count rather than their indices. */
export class ColumnIndex extends Part {
  /** The int32 column of each slot. */
  readonly state = { columns: new Store() };
  private slots: Map<number, number> | undefined = undefined;

  override restored(): void {
    this.slots = undefined;
  }

  get count(): number {
    return this.state.columns.byteLength / 4;
  }

  /** The slot of a column, or -1. */
  slotOf(column: number): number {
    if (!this.slots) {
      this.slots = new Map();
      for (let slot = 0; slot < this.count; slot++) this.slots.set(readInt(this.state.columns.ptr, slot), slot);
    }
    return this.slots.get(column) ?? -1;
  }

  /** Gives a new column the next slot. */
  add(column: number): void {
    const { columns } = this.state;
    const slot = this.count;
    columns.resizeBytes(4 * slot + 4);
    writeInt(columns.ptr, slot, column);
    this.slots?.set(column, slot);
  }
}
