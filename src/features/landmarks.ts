import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { heap, read, readInt, release, scratch, scratchMark } from "../wasm/memory.js";
import { core, features } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** Points to which a row's distances are measured, at the cost of its non-zeros times their number. */
export class Landmarks extends Part {
  /** `cells` has a row of `stride` values for each input column, and `norms` the squared lengths. */
  readonly state = { count: 0, cells: new Vector(), norms: new Vector() };

  get count(): number {
    return this.state.count;
  }

  private get stride(): number {
    return (this.count + 1) & ~1;
  }

  private get width(): number {
    return this.state.cells.length / this.stride;
  }

  /** Makes each landmark the mean of a group of rows. */
  place(groups: readonly (readonly Row[])[], width: number): void {
    const { state } = this;
    state.count = groups.length;
    const { stride } = this;
    state.cells.resize(0);
    state.cells.resize(width * stride);
    state.norms.resize(0);
    state.norms.resize(stride + 2);
    const [cells, norms] = [state.cells.ptr >> 3, state.norms.ptr >> 3];
    const { f64 } = heap;
    for (const [k, group] of groups.entries()) {
      for (const { values, indices, count } of group) {
        for (let i = 0; i < count; i++)
          f64[cells + (indices ? readInt(indices, i) : i) * stride + k] += read(values, i) / group.length;
      }
    }
    for (let i = 0; i < width * stride; i++) f64[norms + (i % stride)] += f64[cells + i] * f64[cells + i];
  }

  /** A pointer to the squared distances from a row, in scratch. */
  distances({ values, indices, count }: Row): number {
    const { cells, norms } = this.state;
    const out = scratch(this.count + 2);
    features.landmarkDistances(out, this.count, cells.ptr, this.stride, this.width, norms.ptr, values, indices, count);
    return out;
  }

  /** The index of the nearest landmark, and the squared distance to it. */
  nearest(row: Row): [index: number, distance: number] {
    const mark = scratchMark();
    const distances = this.distances(row);
    core.scale(distances, -1, distances, this.count);
    const index = core.argMax(distances, this.count);
    const distance = -read(distances, index);
    release(mark);
    return [index, distance];
  }

  /** Makes `into` a dense copy of a landmark, in scratch. */
  rowAt(index: number, into: Row): Row {
    const { width, stride } = this;
    const cells = this.state.cells.ptr;
    const values = scratch(width);
    for (let i = 0; i < width; i++) heap.f64[(values >> 3) + i] = read(cells, i * stride + index);
    return into.setDense(values, width);
  }

  /** Lloyd's iterations from the given rows. With `medoids`, each centre then moves to the nearest row of its cluster. */
  cluster(rows: readonly Row[], starts: readonly Row[], width: number, iterations: number, medoids: boolean): void {
    let groups = starts.map((row) => [row]);
    this.place(groups, width);
    for (let round = 0; round < iterations; round++) {
      const members = groups.map((): Row[] => []);
      for (const row of rows) members[this.nearest(row)[0]].push(row);
      groups = groups.map((old, k) => (members[k].length > 0 ? members[k] : old));
      this.place(groups, width);
      if (!medoids) continue;
      groups = groups.map((group, k) => [this.closest(group, k)]);
      this.place(groups, width);
    }
  }

  /** The row nearest the mean also has the least sum of squared distances to the others. */
  private closest(group: readonly Row[], index: number): Row {
    const mark = scratchMark();
    const distances = group.map((row) => {
      release(mark);
      return read(this.distances(row), index);
    });
    return group[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
  }
}
