import { Part } from "../core/part.js";
import { heap, read, scratch, zeros } from "../wasm/memory.js";
import { algebra, core, imbalance } from "../wasm/modules.js";
import { Table } from "../wasm/table.js";
import { factorize } from "./ridge.js";

/** The length of the packed triangle for rows of this width and a leading 1. */
export function triangleLength(width: number): number {
  return ((width + 1) * (width + 2)) / 2;
}

/** For each class, the weighted sum of e e' over its rows e = (1, x): all that a proximal SVM needs of them. */
export class ClassSums extends Part {
  /** `rows` counts each class's rows, whatever their weights. */
  readonly state = { triangles: new Table(), rows: [] as number[], width: 0 };

  grow(classes: number, width: number): void {
    const { state } = this;
    state.width = Math.max(state.width, width);
    state.triangles.grow(classes, triangleLength(state.width));
    while (state.rows.length < classes) state.rows.push(0);
  }

  /** Adds a dense row, or takes it out if `weight` is negative. */
  add(index: number, x: number, width: number, weight: number): void {
    const { triangles, rows } = this.state;
    rows[index] += Math.sign(weight);
    if (rows[index] > 0) imbalance.addOuterProduct(triangles.row(index), weight, x, width);
    else this.clear(index);
  }

  clear(index: number): void {
    const { triangles, rows } = this.state;
    const start = triangles.row(index) >> 3;
    heap.f64.fill(0, start, start + triangles.columns);
    rows[index] = 0;
  }

  /** Adds the sums of another's class. */
  addSums(index: number, other: ClassSums, otherIndex: number): void {
    const { triangles, rows } = other.state;
    core.addScaled(this.state.triangles.row(index), 1, triangles.row(otherIndex), triangles.columns);
    this.state.rows[index] += rows[otherIndex];
  }

  /** False if the row cannot be in a class, since taking it out would leave a negative sum of squares. */
  mayHold(index: number, x: number, weight: number): boolean {
    const { triangles, rows, width } = this.state;
    if (!(rows[index] > 0)) return false;
    const squares = Array.from({ length: width + 1 }, (_, i) => read(triangles.row(index), triangleLength(i) - 1));
    const rounding = 1e-6 * Math.max(...squares);
    return squares.every((sum, i) => weight * (i === 0 ? 1 : read(x, i - 1) * read(x, i - 1)) <= sum + rounding);
  }

  /** Writes the heads, each an intercept and weights, of the first `count` classes against the rest: Eq. 27 and 42. */
  solve(out: number, count: number, C: number, balanced: boolean): void {
    const { triangles, rows, width } = this.state;
    const size = width + 1;
    const total = zeros(triangles.columns);
    const rest = scratch(triangles.columns);
    const matrix = scratch(size * size);
    for (const index of rows.keys()) core.addScaled(total, 1, triangles.row(index), triangles.columns);
    for (let index = 0; index < count; index++) {
      const own = triangles.row(index);
      const head = out + 8 * index * size;
      // Each side is weighted by the share of the other.
      const share = read(total, 0) > 0 ? read(own, 0) / read(total, 0) : 0;
      core.scale(rest, -1, own, triangles.columns);
      core.addScaled(rest, 1, total, triangles.columns);
      factorize(matrix, size, () => {
        imbalance.blendTriangles(matrix, head, size, balanced ? 1 - share : 1, own, balanced ? share : 1, rest);
        algebra.addDiagonal(matrix, size, 1 / C);
      });
      algebra.choleskySolve(matrix, size, head);
    }
  }
}
