import { Part } from "../core/part.js";
import { Row } from "../core/row.js";
import { copy, zeros } from "../wasm/memory.js";
import { core, gaussian } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ClassSums } from "./class-sums.js";

/** Each class's mean and scatter matrix, the latter as assembly/math/symmetric.ts lays it out, for dense rows. */
export class ClassMoments extends Part {
  readonly state = { sums: new ClassSums(), scatters: [new Vector(), new Vector()], traces: [0, 0] };

  /** The width, made even. */
  get size(): number {
    return (this.state.sums.width + 1) & ~1;
  }

  resize(width: number): void {
    this.state.sums.resize(width);
    for (const scatter of this.state.scatters) scatter.resize((this.size * (this.size + 2)) / 2);
  }

  /** Scratch of `size` values that holds `count` values less the mean of a class. */
  centred(side: number, values: number, count: number): number {
    const { sums } = this.state;
    const out = zeros(this.size);
    copy(out, values, count);
    core.addScaled(out, -1, sums.mean(side), sums.width);
    return out;
  }

  /** Adds a row, or the mean of `rows` rows, by Welford's rule; eq. 2.14 of the thesis lacks a term. */
  add(side: number, { values, count }: Row, rows = 1): void {
    const { sums, scatters, traces } = this.state;
    const offset = this.centred(side, values, count);
    const factor = (sums.count(side) * rows) / (sums.count(side) + rows);
    gaussian.symmetricRankOne(scatters[side].ptr, this.size, factor, offset);
    traces[side] += factor * core.dot(offset, offset, this.size);
    core.scale(offset, rows, values, count);
    sums.add(side, new Row().setDense(offset, count), rows);
  }

  /** Adds a class of other moments, which must be no wider. */
  absorb(side: number, other: ClassMoments, otherSide: number): void {
    const { sums, scatters, traces } = other.state;
    if (sums.count(otherSide) === 0) return;
    this.add(side, new Row().setDense(sums.mean(otherSide), sums.width), sums.count(otherSide));
    core.addScaled(this.state.scatters[side].ptr, 1, scatters[otherSide].ptr, scatters[otherSide].length);
    this.state.traces[side] += traces[otherSide];
  }
}
