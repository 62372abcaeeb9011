import { integer, positive, seed } from "../core/options.js";
import { Part } from "../core/part.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import { copy, scratch } from "../wasm/memory.js";
import { core, ranking } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { ClassSums } from "./class-sums.js";
import { sideOf } from "./ranker.js";

export const reservoirOptions = {
  budget: integer(100, 1, 1 << 20, "How many rows of each class are kept, as a uniform sample of the stream."),
  seed: seed(),
};

export const miniBatchOptions = {
  learningRate: positive(4, "The constant step. The default suits features of unit length."),
  ...reservoirOptions,
};

/** Linear weights, and a reservoir of dense rows for each class, against which they learn. */
export class PairwiseHead extends Part {
  readonly state: { weights: Vector; sums: ClassSums; reservoirs: Table[]; random: Random };
  private readonly budget: number;

  constructor({ budget, seed }: { budget: number; seed: number }) {
    super();
    this.budget = budget;
    // Stream -1 is apart from those of a feature map with the same seed.
    this.state = {
      weights: new Vector(),
      sums: new ClassSums(),
      reservoirs: [new Table(), new Table()],
      random: new Random(seed, -1),
    };
  }

  bytesFor(width: number): number {
    return 8 * width * (2 * this.budget + 3);
  }

  resize(width: number): void {
    const { weights, sums, reservoirs } = this.state;
    weights.resize(width);
    sums.resize(width);
    for (const reservoir of reservoirs) reservoir.grow(0, width);
  }

  /** Counts a row in its class, and offers it to that class's reservoir. */
  offer(row: Row, y: number): void {
    const { sums, reservoirs, random } = this.state;
    const reservoir = reservoirs[sideOf(y)];
    sums.add(sideOf(y), row);
    const slot = ranking.reservoirSlot(random.ptr, sums.count(sideOf(y)), this.budget);
    if (slot < 0) return;
    reservoir.grow(slot + 1, 0);
    copy(reservoir.row(slot), row.values, row.count);
  }

  /** The reservoir of the class that a row with this target is paired with. */
  opposite(y: number): Table {
    return this.state.reservoirs[sideOf(-y)];
  }

  /** Adds `step` times the difference of each pair whose margin is below 1, or with `closed` at most 1. */
  step(row: Row, y: number, step: number, closed: boolean): void {
    const { ptr, stride, rows } = this.opposite(y);
    ranking.pairwiseStep(
      this.state.weights.ptr,
      row.count,
      row.values,
      y,
      ptr,
      stride,
      rows,
      step,
      +closed,
      scratch(2 * rows + 4),
    );
  }

  /** Algorithms 1 to 3 of Ding et al.: a step along half the mean gradient over the opposite reservoir. */
  learn(row: Row, y: number, learningRate: number): void {
    this.offer(row, y);
    const { rows } = this.opposite(y);
    if (rows > 0) this.step(row, y, learningRate / (2 * rows), false);
  }

  score({ values, count }: Row): number {
    return core.dot(this.state.weights.ptr, values, count);
  }

  midpoint(): number {
    return this.state.sums.midpoint(this.state.weights.ptr);
  }
}
