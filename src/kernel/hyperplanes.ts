import { Part } from "../core/part.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import { read, readInt, release, scratch, scratchBytes, scratchMark, write } from "../wasm/memory.js";
import { algebra, core, hyperplane } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";

/** The table's line for the constant feature. */
const CONSTANT = 2;
// Places in the book.
const COUNT = 5;
const STEPS = 7;
const SIZES = 8;

type Settings = Record<
  "regularization" | "bias" | "budget" | "copyDecay" | "copyChance" | "pruneEvery" | "pruneThreshold" | "seed",
  number
> & { average: boolean };

/**
 * The hyperplanes of all classes in order of birth, as assembly/learn/multi-hyperplane.ts keeps them.
 *
 * In the average, which is our addition, the model of step t counts t^2, and so its sum of rows counts t. Each change to
 * a sum is also taken from its `history`, times the `mass` at that step. The weighted total of the past sums is then
 * `mass` times the present one, plus its history.
 */
export class Hyperplanes extends Part {
  readonly state: { book: Vector; table: Table; history: Table; random: Random };

  constructor(private readonly settings: Settings) {
    super();
    const { regularization, bias, budget, copyDecay, copyChance, seed } = settings;
    const book = Vector.of([regularization, bias, budget, copyDecay, copyChance, 0, 0, 0]);
    this.state = { book, table: new Table(), history: new Table(), random: new Random(seed) };
  }

  get count(): number {
    return this.state.book.get(COUNT);
  }

  private get steps(): number {
    return this.state.book.get(STEPS);
  }

  private get classes(): number {
    return this.state.book.length - SIZES;
  }

  private get tables(): Table[] {
    return this.settings.average ? [this.state.table, this.state.history] : [this.state.table];
  }

  /** 1 + 2 + ... + steps */
  private get mass(): number {
    return (this.steps * (this.steps + 1)) / 2;
  }

  /** What a sum, or with an average its weighted total, is to be divided by. */
  private get unit(): number {
    const { average, regularization } = this.settings;
    return regularization * Math.max(average ? (this.mass * (2 * this.steps + 1)) / 3 : this.steps, 1);
  }

  resize(width: number): void {
    for (const table of this.tables) table.grow(CONSTANT + 1 + width, 3);
  }

  resizeClasses(count: number): void {
    this.state.book.resize(SIZES + count);
  }

  ownerOf(index: number): number {
    return read(this.state.table.ptr, index);
  }

  /** The weight of the constant feature, and then that of each column. */
  toArray(index: number): Float64Array {
    const { table, history } = this.state;
    const { mass, unit } = this;
    return Float64Array.from({ length: table.rows - CONSTANT }, (_, column) => {
      const sum = read(table.row(CONSTANT + column), index);
      return (this.settings.average ? mass * sum + read(history.row(CONSTANT + column), index) : sum) / unit;
    });
  }

  private scoresIn({ ptr, stride }: Table, { values, indices, count }: Row): number {
    const out = scratch(this.count + 8);
    hyperplane.scoreHyperplanes(out, ptr, stride, this.count, this.settings.bias, values, indices, count);
    return out;
  }

  /** Writes each class's best score. */
  margins(row: Row, out: number): void {
    const { table, history } = this.state;
    const { classes, count } = this;
    const scores = this.scoresIn(this.settings.average ? history : table, row);
    if (this.settings.average) core.addScaled(scores, this.mass, this.scoresIn(table, row), count);
    hyperplane.bestOfClasses(out, scratchBytes(4 * classes), classes, scores, table.ptr, count);
    core.scale(out, 1 / this.unit, out, classes);
  }

  private work(): number {
    return scratch(2 * this.classes + this.state.table.columns + 8);
  }

  /** One step for each of the examples. `order` and `ties` are pointers, or 0. */
  learn(examples: number, rows: number, order: number, ties: number): void {
    const { book, table, history, random } = this.state;
    const { average, pruneEvery } = this.settings;
    const mark = scratchMark();
    for (let turn = 0; turn < rows; release(mark)) {
      if (this.count + 3 > table.columns) for (const each of this.tables) each.grow(0, this.count + 3);
      const end = Math.min(rows, turn + pruneEvery - (this.steps % pruneEvery));
      const past = average ? history.ptr : 0;
      turn = hyperplane.learnHyperplanes(
        book.ptr,
        table.ptr,
        past,
        table.stride,
        table.rows,
        table.columns,
        this.classes,
        random.ptr,
        this.work(),
        examples,
        order,
        ties,
        turn,
        end,
      );
      if (this.steps % pruneEvery === 0) this.prune();
    }
  }

  /** Ties each example to the best hyperplane of its class, and returns how many of the `ties` changed. */
  tie(examples: number, rows: number, ties: number): number {
    const { book, table } = this.state;
    return hyperplane.tieExamples(ties, book.ptr, table.ptr, table.stride, this.classes, this.work(), examples, rows);
  }

  /** Drops the shortest sums while their norm together is at most the threshold, but never a class's last. */
  private prune(): void {
    const { book, table } = this.state;
    const { count } = this;
    const norms = scratch(count);
    const order = scratchBytes(4 * count);
    hyperplane.hyperplaneNorms(norms, table.ptr, table.stride, table.rows, count);
    algebra.topK(order, count, norms, count);
    let room = this.settings.pruneThreshold * this.settings.pruneThreshold;
    for (let rank = count - 1; rank >= 0; rank--) {
      const index = readInt(order, rank);
      const size = SIZES + this.ownerOf(index);
      if (read(norms, index) > room) break;
      if (book.get(size) === 1) continue;
      room -= read(norms, index);
      book.set(size, book.get(size) - 1);
      write(norms, index, -1);
    }
    let kept = 0;
    for (let index = 0; index < count; index++) {
      if (read(norms, index) < 0) continue;
      for (const { ptr, stride, rows } of this.tables) hyperplane.copyHyperplane(ptr, stride, rows, kept, index);
      kept++;
    }
    book.set(COUNT, kept);
  }
}
