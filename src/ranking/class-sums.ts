import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Table } from "../wasm/table.js";

/** The count and the sum of the rows of each class, by `sideOf` its target. */
export class ClassSums extends Part {
  readonly state = { sums: new Table(2, 0), counts: [0, 0] };

  get width(): number {
    return this.state.sums.columns;
  }

  resize(width: number): void {
    this.state.sums.grow(2, width);
  }

  clear(): void {
    const { sums } = this.state;
    this.state.counts = [0, 0];
    for (const side of [0, 1]) core.scale(sums.row(side), 0, sums.row(side), this.width);
  }

  count(side: number): number {
    return this.state.counts[side];
  }

  /** Adds a row, or the sum of `rows` rows. */
  add(side: number, { values, indices, count }: Row, rows = 1): void {
    this.state.counts[side] += rows;
    core.addRow(this.state.sums.row(side), 1, values, indices, count);
  }

  /** Scratch that holds the mean of a class; zeros if it has no rows. */
  mean(side: number): number {
    const out = scratch(this.width);
    core.scale(out, 1 / Math.max(this.count(side), 1), this.state.sums.row(side), this.width);
    return out;
  }

  /** Scratch that holds the positive mean less the negative one. */
  gap(): number {
    const out = this.mean(1);
    core.addScaled(out, -1, this.mean(0), this.width);
    return out;
  }

  meanScore(side: number, weights: number): number {
    return core.dot(weights, this.state.sums.row(side), this.width) / Math.max(this.count(side), 1);
  }

  /** Halfway between the mean scores of the classes. */
  midpoint(weights: number): number {
    return (this.meanScore(0, weights) + this.meanScore(1, weights)) / 2;
  }
}
