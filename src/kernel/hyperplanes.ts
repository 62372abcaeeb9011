import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { algebra } from "../wasm/algebra.js";
import { hyperplane } from "../wasm/hyperplane.js";
import { read, readInt, scratch, scratchBytes, write } from "../wasm/memory.js";
import { Table } from "../wasm/table.js";

const OWNER = 0;
const IDENTITY = 1;
const CONSTANT = 2;

/** The hyperplanes of all classes in order of birth, as assembly/learn/hyperplanes.ts lays them out. */
export class Hyperplanes extends Part {
  /** `sizes` counts each class's hyperplanes. */
  readonly state = { table: new Table(CONSTANT + 1, 2), count: 0, born: 0, sizes: [] as number[] };

  /** `bias` is the value of the constant feature. */
  constructor(private readonly bias: number) {
    super();
  }

  resize(width: number): void {
    this.state.table.grow(CONSTANT + 1 + width, 0);
  }

  ownerOf(index: number): number {
    return read(this.state.table.row(OWNER), index);
  }

  /** A number that stays a hyperplane's own when others are pruned. */
  identityOf(index: number): number {
    return read(this.state.table.row(IDENTITY), index);
  }

  /** The index of the hyperplane with this identity, or -1 if it is gone. */
  find(identity: number): number {
    let [low, high] = [0, this.state.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.identityOf(middle) < identity) low = middle + 1;
      else high = middle;
    }
    return low < this.state.count && this.identityOf(low) === identity ? low : -1;
  }

  /** The weight of the constant feature, and then that of each column. */
  toArray(index: number): Float64Array {
    const { table } = this.state;
    return Float64Array.from({ length: table.rows - CONSTANT }, (_, line) => read(table.row(CONSTANT + line), index));
  }

  /** Scratch that holds each hyperplane's score. */
  scores({ values, indices, count }: Row): number {
    const { table, count: planes } = this.state;
    const out = scratch(planes + 8);
    hyperplane.scoreHyperplanes(out, table.ptr, table.stride, planes, this.bias, values, indices, count);
    return out;
  }

  /** Writes each class's best score to `best`, and returns scratch with its hyperplane as int32, or -1. */
  winners(scores: number, best: number): number {
    const { table, count, sizes } = this.state;
    const winners = scratchBytes(4 * sizes.length);
    hyperplane.bestOfClasses(best, winners, sizes.length, scores, table.row(OWNER), count);
    return winners;
  }

  /** Gives a class a copy of the hyperplane `from`, or with -1 one of zeros, and returns its index. */
  append(owner: number, from: number): number {
    const { state } = this;
    const { table } = state;
    const index = state.count++;
    table.grow(0, state.count);
    hyperplane.copyHyperplane(table.ptr, table.stride, table.rows, index, from);
    write(table.row(OWNER), index, owner);
    write(table.row(IDENTITY), index, state.born++);
    state.sizes[owner]++;
    return index;
  }

  add(index: number, factor: number, { values, indices, count }: Row): void {
    const { table } = this.state;
    hyperplane.addToHyperplane(table.ptr, table.stride, index, factor, this.bias, values, indices, count);
  }

  /** Drops the shortest hyperplanes while their norm together is at most `limit`, but never a class's last. */
  prune(limit: number): void {
    const { table, count, sizes } = this.state;
    const norms = scratch(count);
    const order = scratchBytes(4 * count);
    hyperplane.hyperplaneNorms(norms, table.ptr, table.stride, table.rows, count);
    algebra.topK(order, count, norms, count);
    let room = limit * limit;
    for (let rank = count - 1; rank >= 0; rank--) {
      const index = readInt(order, rank);
      if (read(norms, index) > room) break;
      if (sizes[this.ownerOf(index)] === 1) continue;
      room -= read(norms, index);
      sizes[this.ownerOf(index)]--;
      write(norms, index, -1);
    }
    let kept = 0;
    for (let index = 0; index < count; index++) {
      if (read(norms, index) >= 0) hyperplane.copyHyperplane(table.ptr, table.stride, table.rows, kept++, index);
    }
    this.state.count = kept;
  }
}
