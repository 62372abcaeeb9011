import type { Batch } from "../core/batch.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import { scratch } from "../wasm/memory.js";
import { ranking } from "../wasm/modules.js";
import type { Vector } from "../wasm/store.js";
import { LinearRanker } from "./ranker.js";

const HEADER = 16;
/** The phases of `learnSquareLoss`. */
export const COUNT = 1;
export const LEARN = 2;

/** A ranker whose `cells` are laid out as in assembly/learn/averaged-ranker.ts. */
export abstract class AveragedRanker<L extends Label, S extends object> extends LinearRanker<L, S> {
  abstract override readonly state: { cells: Vector };
  /** The three numbers that the method's step reads. */
  protected abstract readonly settings: Vector;
  /** 1 to score with the average of the weights, or 0 for the last ones. */
  protected abstract readonly averaged: number;
  protected override readonly intake = "sparse";

  protected override bytesFor(width: number): number {
    return 32 * width;
  }

  protected override resize(width: number): void {
    const { cells } = this.state;
    const isNew = cells.length === 0;
    cells.resize(HEADER + 4 * width);
    if (isNew) cells.set(0, 1);
  }

  protected run(proximal: boolean, phases: number, { values, indices, offsets, rows, targets }: Batch): void {
    const { settings, state, width } = this;
    ranking.learnSquareLoss(
      settings.ptr,
      +proximal,
      phases,
      state.cells.ptr,
      width,
      scratch(5),
      values,
      indices,
      offsets,
      rows,
      targets,
    );
  }

  protected override margin({ values, indices, count }: Row): number {
    return ranking.rowScore(this.state.cells.ptr, this.averaged, scratch(5), values, indices, count);
  }

  protected threshold(): number {
    const { ptr } = this.state.cells;
    return (ranking.classScore(ptr, this.averaged, 0) + ranking.classScore(ptr, this.averaged, 1)) / 2;
  }

  protected direction(): number {
    const out = scratch(this.width);
    ranking.writeWeights(out, this.state.cells.ptr, this.averaged, this.width);
    return out;
  }
}
