import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import type { ColumnKind, RowWindow } from "../neighbors/row-window.js";
import { heap, read, readInt } from "../wasm/memory.js";
import { Store } from "../wasm/store.js";
import { ColumnIndex } from "./column-index.js";

/** The most columns that the window holds. */
export const MAX_COLUMNS = 256;
/** Indicators leave this much room for numbers that come late. */
const SPARE = 32;
/** Past this many columns, an indicator must come up SIGHTINGS times to get one, which keeps identifiers out. */
const FEW = 32;
const SIGHTINGS = 3;
const COUNTERS = 16384;

/** Picks the columns of a row that the window holds: the first to come, other than text and hashed values. */
export class TableView extends Part {
  readonly state = { index: new ColumnIndex(), sightings: new Store() };

  /** A record's columns from `firstHashed` up are hashed. */
  constructor(
    private readonly window: RowWindow,
    private readonly firstHashed: number,
  ) {
    super();
  }

  /** Counts a sighting of a column, and returns how many there have been. Far columns share their counters. */
  private sight(column: number): number {
    const { sightings } = this.state;
    sightings.resizeBytes(COUNTERS);
    const counter = sightings.ptr + (column % COUNTERS);
    return ++heap.u8[counter];
  }

  /** Gives the row's new columns their places, and returns whether some entry is left without one. */
  admit(row: Row): boolean {
    const { index } = this.state;
    let overflows = false;
    for (let i = 0; i < row.count; i++) {
      const column = row.indices ? readInt(row.indices, i) : i;
      if (index.slotOf(column) >= 0) continue;
      const kind: ColumnKind = row.numbers < 0 ? "plain" : i < row.numbers ? "optional" : "indicator";
      const most = kind !== "indicator" ? MAX_COLUMNS : column < this.firstHashed ? MAX_COLUMNS - SPARE : 0;
      const onTrial = kind === "indicator" ? index.count >= FEW : row.numbers < 0 && column >= MAX_COLUMNS;
      if (index.count >= most || (onTrial && this.sight(column) < SIGHTINGS)) {
        overflows = true;
      } else {
        index.add(column);
        this.window.addColumn(kind);
      }
    }
    return overflows;
  }

  /** Writes the row's value for each column of the window, NaN where it is unknown. */
  write(out: number, row: Row): void {
    const { kinds } = this.window.state;
    for (let j = 0; j < kinds.length; j++) heap.f64[(out >> 3) + j] = kinds[j] === "optional" ? Number.NaN : 0;
    for (let i = 0; i < row.count; i++) {
      const slot = this.state.index.slotOf(row.indices ? readInt(row.indices, i) : i);
      if (slot >= 0) heap.f64[(out >> 3) + slot] = read(row.values, i);
    }
  }
}
