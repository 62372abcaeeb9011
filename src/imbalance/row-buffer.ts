import { Part } from "../core/part.js";
import { copy, read } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";

/** Dense rows of one width, side by side, each with a target. Pointers into it hold until the next `push`. */
export class RowBuffer extends Part {
  readonly state = { width: 0, values: new Vector(), targets: new Vector() };

  get count(): number {
    return this.state.targets.length;
  }

  /** A pointer to a row, and so to all that follow it. */
  row(index: number): number {
    return this.state.values.ptr + 8 * index * this.state.width;
  }

  target(index: number): number {
    return this.state.targets.get(index);
  }

  /** The indices of the rows with this target. */
  indicesOf(target: number): number[] {
    const indices: number[] = [];
    for (let i = 0; i < this.count; i++) if (this.target(i) === target) indices.push(i);
    return indices;
  }

  push(values: number, width: number, target: number): void {
    const { state, count } = this;
    state.width = width;
    state.values.resize((count + 1) * width);
    state.targets.resize(count + 1);
    copy(this.row(count), values, width);
    state.targets.set(count, target);
  }

  /** Appends some rows of another buffer; by default all. */
  append(other: RowBuffer, indices: Iterable<number> = Array(other.count).keys()): void {
    for (const i of indices) this.push(other.row(i), other.state.width, other.target(i));
  }

  /** Drops the oldest rows; by default all. */
  drop(count: number = this.count): void {
    const { values, targets, width } = this.state;
    const left = this.count - count;
    copy(values.ptr, this.row(count), left * width);
    copy(targets.ptr, targets.ptr + 8 * count, left);
    values.resize(left * width);
    targets.resize(left);
  }
}

/** The mean and the sample variance of each column, over `count` rows from `start`. A constant one has exactly 0. */
export function moments(rows: RowBuffer, start: number, count: number): { mean: number; variance: number }[] {
  const { width } = rows.state;
  const first = rows.row(start);
  return Array.from({ length: width }, (_, j) => {
    let mean = 0;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const gap = read(first, i * width + j) - mean;
      mean += gap / (i + 1);
      squares += (gap * gap * i) / (i + 1);
    }
    return { mean, variance: squares / Math.max(count - 1, 1) };
  });
}
