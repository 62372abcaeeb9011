import type { Row } from "../core/row.js";
import { Moments } from "../preprocessing/moments.js";
import { copy, heap, read, readInt, scratch, scratchBytes, write, writeInt } from "../wasm/memory.js";
import { auto, core } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";
import { ColumnIndex } from "./column-index.js";
import { type Desk, Expert } from "./expert.js";

/** The bytes for one column and one class; see assembly/learn/wide-heads.ts. */
const CELL = 12;
/** A standardised number counts this much, beside an indicator's 1. */
const NUMBER_SIZE = 0.3;

/**
 * Two opinions on text and other wide rows, at a cost in proportion to the non-zeros: a linear model with a variance for
 * each weight, and naive Bayes. Once its slots are used up, new columns share them. It sleeps until it is first taught.
 */
export class WideExpert extends Expert {
  readonly state = {
    index: new ColumnIndex(),
    /** The moments of the columns that are numbers to be centred, by slot. */
    moments: new Moments(),
    /** The first slot is the intercept's. */
    cells: new Store(),
    masses: new Vector(),
    /** The classes that a slot has room for. */
    room: 0,
    rows: 0,
    /** The mean squared length of a row, its mean number of entries, and the mean target. */
    energy: 0,
    entries: 0,
    mean: 0,
  };
  /** The prepared row, in scratch. */
  private slots = 0;
  private values = 0;
  private count = 0;

  constructor(
    desk: Desk,
    private readonly mostBytes: number,
  ) {
    super(desk);
  }

  get isAwake(): boolean {
    return this.state.rows > 0;
  }

  private get mostSlots(): number {
    return Math.max(2, Math.floor(this.mostBytes / (CELL * Math.max(this.state.room, 8))));
  }

  private get slotCount(): number {
    return Math.min(this.state.index.count + 1, this.mostSlots);
  }

  /** Makes room for the classes so far. If fewer slots then fit, the latest are given up. */
  resize(): void {
    const { state } = this;
    const heads = Math.max(this.desk.classes, 1);
    state.masses.resize(heads);
    if (heads <= state.room) return;
    const old = state.cells.toBytes();
    const oldBytes = CELL * state.room;
    state.room = heads > 4 ? Math.ceil(1.25 * heads) : heads;
    const cells = new Uint8Array(CELL * state.room * this.slotCount);
    for (let slot = 0; slot < this.slotCount; slot++)
      cells.set(old.subarray(slot * oldBytes, (slot + 1) * oldBytes), slot * CELL * state.room);
    state.cells.assign(cells);
  }

  /** Finds the slots of a row's entries, and scales its values. Learning, it first takes note of them. */
  private prepare(row: Row, learning: boolean): void {
    const { state, mostSlots } = this;
    const { index, moments } = state;
    const slots = scratchBytes(4 * row.count + 4);
    const values = scratch(row.count + 1);
    const centred = row.indices ? Math.max(row.numbers, 0) : row.count;
    let count = 0;
    let numbers = 0;
    for (let i = 0; i < row.count; i++) {
      const column = row.indices ? readInt(row.indices, i) : i;
      const value = read(row.values, i);
      let slot = index.slotOf(column) + 1;
      if (slot === 0 && index.count + 1 < mostSlots) {
        if (!learning) continue;
        index.add(column);
        slot = index.count;
      }
      if (slot === 0 || slot >= mostSlots) slot = 1 + ((Math.imul(column, 0x9e3779b1) >>> 4) % (mostSlots - 1));
      writeInt(slots, count, slot);
      const size = Math.abs(value);
      write(values, count++, i < centred || size <= 1 ? value : Math.sign(value) * (1 + core.log(size)));
      if (i < centred) numbers = count;
    }
    if (learning) {
      state.cells.resizeBytes(CELL * state.room * this.slotCount);
      for (let i = 0; i < numbers; i++) moments.grow(readInt(slots, i) + 1);
      moments.add(values, slots, numbers);
    }
    moments.standardize(values, true, 4, values, slots, numbers);
    core.scale(values, NUMBER_SIZE, values, numbers);
    if (learning) {
      state.energy += (core.dot(values, values, count) - state.energy) / ++state.rows;
      state.entries += (count - state.entries) / state.rows;
    }
    const energy = core.dot(values, values, count);
    core.scale(values, 1 / Math.sqrt(Math.max(energy, state.energy / 4, 1e-100)), values, count);
    writeInt(slots, count, 0);
    // The intercept's input is negative, since naive Bayes counts every positive one.
    write(values, count, -0.3);
    this.slots = slots;
    this.values = values;
    this.count = count + 1;
  }

  /** The variance of a weight before any row, for rows of unit length. */
  private get prior(): number {
    return this.desk.classes ? 100 : 3;
  }

  private opine(): number {
    const { classes } = this.desk;
    const { cells, room, masses, entries } = this.state;
    const said = scratch(3 * Math.max(classes, 1));
    const typical = 2 / Math.sqrt(entries + 1);
    auto.consultWide(
      said,
      classes,
      cells.ptr,
      CELL * room,
      this.slots,
      this.values,
      this.count,
      this.prior,
      masses.ptr,
      typical,
    );
    return said;
  }

  consult(out: number, row: Row): void {
    const { classes } = this.desk;
    this.prepare(row, false);
    copy(out, this.opine(), 2 * Math.max(classes, 1));
    if (!classes) heap.f64.set([this.state.mean + read(out, 0), this.state.mean], out >> 3);
  }

  teach(row: Row, target: number): void {
    const { state } = this;
    const { classes } = this.desk;
    this.resize();
    this.prepare(row, true);
    if (!classes) state.mean += (target - state.mean) / state.rows;
    const said = this.opine();
    const { slots, values, count, prior } = this;
    auto.teachWide(
      said,
      classes,
      state.cells.ptr,
      CELL * state.room,
      slots,
      values,
      count,
      prior,
      state.masses.ptr,
      target - state.mean,
    );
  }
}
