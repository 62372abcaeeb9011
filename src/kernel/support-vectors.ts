import { Part } from "../core/part.js";
import { Row } from "../core/row.js";
import { copy, read, readInt, scratch, scratchBytes, write, writeInt, zeros } from "../wasm/memory.js";
import { core, kernels } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";

const TILE = 12;
/** This many leading columns of a sparse row are stored densely. */
const SPARSE_HEAD = 320;

/**
 * Stored rows, dense or sparse and of any widths, as assembly/learn/stored-rows.ts lays them out. Each sits in a slot
 * from 0 to `count` - 1, and has one number in each of the owner's `planes`: a coefficient, say.
 */
export class SupportVectors extends Part {
  readonly state = {
    count: 0,
    width: 0,
    tiles: new Table(),
    /** The squared norms, and then the owner's planes. */
    planes: new Table(),
    pool: new Vector(),
    spans: new Vector(),
    /** How many pairs of the pool belong to no row any more. */
    garbage: 0,
  };

  constructor(planes = 0) {
    super();
    this.growPlanes(planes);
  }

  get count(): number {
    return this.state.count;
  }

  /** About how much memory the stored rows take. */
  get bytes(): number {
    const { count, planes, pool, garbage } = this.state;
    return 8 * count * (this.head + planes.rows) + pool.byteLength - 16 * garbage;
  }

  private get head(): number {
    return this.state.tiles.columns / TILE;
  }

  growPlanes(count: number): void {
    this.state.planes.grow(count + 1, 0);
  }

  /** A pointer to one number for each slot. It holds until a row or a plane is added. */
  plane(index: number): number {
    return this.state.planes.row(index + 1);
  }

  /** How many values apart the planes lie. */
  get planeStride(): number {
    return this.state.planes.stride;
  }

  /** Stores a row in a new slot, where every plane holds 0, and returns the slot. */
  add(row: Row): number {
    const slot = this.state.count++;
    this.state.planes.grow(0, slot + 1);
    this.set(slot, row);
    return slot;
  }

  /** Replaces the row in a slot, and leaves its planes. */
  set(slot: number, { values, indices, count, width }: Row): void {
    const { state } = this;
    const { tiles, planes, pool, spans } = state;
    state.width = Math.max(state.width, width);
    tiles.grow(Math.ceil(state.count / TILE), TILE * (indices ? Math.min(width, SPARSE_HEAD) : width));
    write(planes.ptr, slot, kernels.squaredNorm(values, count));
    const tail = scratch(2 * count);
    const length = kernels.storeRow(tiles.ptr, tiles.stride, this.head, slot, tail, values, indices, count);
    if (length === 0 && spans.length === 0) return;
    spans.resize(2 * state.count);
    state.garbage += spans.get(2 * slot + 1);
    this.appendTail(slot, tail, length);
    if (4 * state.garbage > pool.length) this.compact();
  }

  /** Moves the row in a slot a `share` of the way to another row, which must be no wider than those stored. */
  blend(slot: number, other: Row, share: number): void {
    const { head } = this;
    const parts = [
      [this.row(slot), 1 - share],
      [other, share],
    ] as const;
    const most = head + parts[0][0].count + other.count;
    const values = zeros(most);
    if (this.state.width <= head) {
      for (const [row, factor] of parts) core.addRow(values, factor, row.values, row.indices, row.count);
      this.set(slot, new Row().setDense(values, head));
      return;
    }
    const indices = scratchBytes(4 * most);
    const places = new Map<number, number>();
    for (const [row, factor] of parts) {
      for (let i = 0; i < row.count; i++) {
        const column = row.indices ? readInt(row.indices, i) : i;
        const place = places.get(column) ?? places.size;
        places.set(column, place);
        writeInt(indices, place, column);
        write(values, place, read(values, place) + factor * read(row.values, i));
      }
    }
    this.set(slot, new Row().setSparse(values, indices, places.size, this.state.width));
  }

  private appendTail(slot: number, tail: number, length: number): void {
    const { pool, spans } = this.state;
    const used = pool.length;
    spans.set(2 * slot, used / 2);
    spans.set(2 * slot + 1, length);
    pool.resize(used + 2 * length);
    copy(pool.ptr + 8 * used, tail, 2 * length);
  }

  private compact(): void {
    const { pool, spans, count } = this.state;
    const old = scratch(pool.length);
    copy(old, pool.ptr, pool.length);
    pool.resize(0);
    for (let slot = 0; slot < count; slot++)
      this.appendTail(slot, old + 16 * spans.get(2 * slot), spans.get(2 * slot + 1));
    this.state.garbage = 0;
  }

  /** Drops a row. The last row moves into its slot, planes and all. */
  remove(slot: number): void {
    const { state } = this;
    const last = state.count - 1;
    if (slot < last) this.set(slot, this.row(last));
    for (let index = 0; index < state.planes.rows; index++) {
      const plane = state.planes.row(index);
      write(plane, slot, read(plane, last));
      write(plane, last, 0);
    }
    if (state.spans.length > 0) {
      state.garbage += state.spans.get(2 * last + 1);
      state.spans.resize(2 * last);
    }
    state.count = last;
  }

  /** A stored row, as a sparse one in scratch. */
  row(slot: number): Row {
    const { tiles, pool, spans, width } = this.state;
    const length = spans.length > 0 ? spans.get(2 * slot + 1) : 0;
    const tail = length > 0 ? pool.ptr + 16 * spans.get(2 * slot) : 0;
    const values = scratch(this.head + length);
    const indices = scratchBytes(4 * (this.head + length));
    const count = kernels.fetchRow(values, indices, tiles.ptr, tiles.stride, this.head, slot, tail, length);
    return new Row().setSparse(values, indices, count, width);
  }

  /** Scratch that holds the row's dot product with each stored row, and has room to the end of a tile. */
  dots({ values, indices, count }: Row): number {
    const { tiles, pool, spans, count: rows } = this.state;
    const out = scratch(rows + TILE);
    kernels.headDots(out, tiles.ptr, tiles.stride, rows, this.head, scratch(2 * count), values, indices, count);
    if (spans.length > 0) {
      // A table that is mostly empty answers for an absent column with one predictable probe.
      const bits = Math.min(36 - Math.clz32(count), 27);
      kernels.addTailDots(out, pool.ptr, spans.ptr, rows, scratchBytes(4 << bits), bits, values, indices, count);
    }
    return out;
  }

  /** Like `dots`, for squared distances. */
  distances(row: Row): number {
    const out = this.dots(row);
    kernels.toDistances(out, this.state.planes.ptr, kernels.squaredNorm(row.values, row.count), this.count);
    return out;
  }
}
