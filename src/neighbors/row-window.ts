import { Part } from "../core/part.js";
import { copy, heap, read, scratch, write } from "../wasm/memory.js";
import { tree } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";

/** The values in a column's scale; see assembly/learn/column-scale.ts. */
const FIELDS = 8;
/** The scale that leaves an indicator's 0 at 0, takes its 1 to about 1.5, and is never out of date. */
const INDICATOR = [0, 1, 0, 1.7, 0, 1.5, -Number.MAX_VALUE, Number.MAX_VALUE];
/** A class keeps its rows while it has less than this part of an even share of the window. */
const RESERVED = 0.25;

/** What a column holds: numbers of which an absent one is 0, numbers of which an absent one is unknown, or 0 and 1. */
export type ColumnKind = "plain" | "optional" | "indicator";

/**
 * The latest rows of a stream with their targets, and a robust scale for each column. The scales stay fixed between
 * refits, which come whenever the window has doubled or many values have left the range that they were fitted on.
 */
export class RowWindow extends Part {
  readonly state = {
    values: new Table(),
    targets: new Vector(),
    scales: new Vector(),
    kinds: [] as ColumnKind[],
    /** How many rows of each class it holds. */
    tallies: [] as number[],
    newest: -1,
    /** The number of rows at the last refit, and how many since then were out of range. */
    fitted: 0,
    strange: 0,
  };
  /** The bent view of the rows, as float32 columns. It follows from the state, and holds `drawn` columns. */
  private readonly columns = new Store();
  private drawn = 0;

  constructor(readonly size: number) {
    super();
  }

  static bytesFor(size: number, width: number): number {
    return 14 * (size + 48) * (width + 1);
  }

  override restored(): void {
    this.drawn = 0;
  }

  get count(): number {
    return this.state.values.rows;
  }

  get width(): number {
    return this.state.kinds.length;
  }

  /** A multiple of 32 rows that the window does not pass before its next refit. */
  get capacity(): number {
    return Math.min(Math.max(32, 1 << (32 - Math.clz32(Math.max(this.count - 1, 1)))), (this.size + 31) & ~31);
  }

  /** Columns are a cache line longer than needed, or at a power of two they would all share a cache set. */
  get stride(): number {
    return this.capacity + 16;
  }

  /** The pointer to the bent view. */
  get points(): number {
    const { width } = this;
    if (this.drawn < width) {
      const { stride, count } = this;
      const { values, scales } = this.state;
      this.columns.resizeBytes(4 * stride * width);
      for (let j = this.drawn; j < width; j++)
        tree.scaleColumn(
          this.columns.ptr + 4 * stride * j,
          scales.ptr + 8 * FIELDS * j,
          values.ptr + 8 * j,
          values.stride,
          count,
        );
      this.drawn = width;
    }
    return this.columns.ptr;
  }

  /** Appends a column, which is absent from the rows so far. */
  addColumn(kind: ColumnKind): void {
    const { values, scales, kinds } = this.state;
    const column = kinds.push(kind) - 1;
    values.grow(this.count, column + 1);
    scales.resize(FIELDS * (column + 1));
    if (kind === "indicator") for (const [i, value] of INDICATOR.entries()) scales.set(FIELDS * column + i, value);
    if (kind === "optional") for (let i = 0; i < this.count; i++) write(values.row(i), column, Number.NaN);
  }

  /** Writes the straight and the bent view of a row, and says whether it is out of range. */
  scale(straight: number, bent: number, values: number): boolean {
    return tree.scaleRow(straight, bent, this.state.scales.ptr, values, this.width) === 1;
  }

  /** The place for a new row: that of the oldest, except that a rare class is not crowded out. */
  private vacate(): number {
    const { values, targets, tallies, newest } = this.state;
    if (this.count < this.size) {
      values.grow(this.count + 1, this.width);
      targets.resize(this.count);
      return this.count - 1;
    }
    let place = (newest + 1) % this.size;
    if (tallies.length === 0) return place;
    const reserved = (RESERVED * this.size) / tallies.length;
    while (tallies[targets.get(place)] < reserved) place = (place + 1) % this.size;
    tallies[targets.get(place)]--;
    return place;
  }

  /**
   * Takes a row, with what `scale` gave for it. `classes` is 0 if the target is a number. Returns true if the scales
   * were refitted, so that whatever was built on them must be built again.
   */
  add(row: number, bent: number, strange: boolean, target: number, classes: number): boolean {
    const { state, width, capacity } = this;
    while (state.tallies.length < classes) state.tallies.push(0);
    const place = this.vacate();
    state.newest = place;
    copy(state.values.row(place), row, width);
    state.targets.set(place, target);
    if (classes > 0) state.tallies[target]++;
    // Strange rows fade from the count, so that the rare extremes of a heavy tail never add up to a refit.
    state.strange = state.strange * (1 - 1 / this.size) + Number(strange);
    const { count, stride } = this;
    const grown = count > state.fitted && (count === this.size || (count < 32 && count >= 1.5 * state.fitted));
    if (grown || this.capacity > capacity || state.strange > count / 24) {
      this.refit();
      return true;
    }
    const first = (this.points >> 2) + place;
    for (let j = 0; j < width; j++) heap.f32[first + j * stride] = read(bent, j);
    return false;
  }

  /** Drops all but the latest `rows` rows, and refits. */
  keepLatest(rows: number): void {
    const { state, count, width } = this;
    const { values, targets, tallies } = state;
    const places = Array.from({ length: rows }, (_, i) => (state.newest + count - rows + 1 + i) % count);
    const kept = new Float64Array(rows * width);
    for (const [i, place] of places.entries()) kept.set(values.rowToArray(place), i * width);
    values.assign(rows, width, new Uint8Array(kept.buffer));
    const keptTargets = Float64Array.from(places, (place) => targets.get(place));
    targets.assign(new Uint8Array(keptTargets.buffer));
    tallies.fill(0);
    if (tallies.length > 0) for (const label of keptTargets) tallies[label]++;
    state.newest = rows - 1;
    this.refit();
  }

  private refit(): void {
    const { state, count } = this;
    const { values, scales, kinds } = state;
    const work = scratch(2 * count + 384);
    for (const [j, kind] of kinds.entries())
      if (kind !== "indicator")
        tree.fitScale(scales.ptr + 8 * FIELDS * j, values.ptr + 8 * j, values.stride, count, work);
    state.fitted = count;
    state.strange = 0;
    this.drawn = 0;
  }
}
