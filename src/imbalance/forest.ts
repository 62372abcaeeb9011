import { Part } from "../core/part.js";
import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { algebra, imbalance } from "../wasm/modules.js";
import { Store, Vector } from "../wasm/store.js";

/** The bytes of scratch that growing trees on a sample takes, at most. */
export function sortedBytes(rows: number, width: number): number {
  return rows * (16 * width + 64);
}

/** Dense rows, sorted by each column, in scratch: what all the trees on one sample share. */
export class SortedRows {
  readonly byColumn: number;
  readonly orders: number;
  readonly entropy: number;
  readonly work: number;
  readonly nodes: number;
  readonly draws: number;
  readonly columns: number;

  /** No tree may draw more than `mostDraws` rows in all. */
  constructor(
    values: number,
    readonly count: number,
    readonly width: number,
    mostDraws: number,
  ) {
    const columns = Math.max(width, 1);
    this.byColumn = scratch(count * columns);
    this.orders = scratchBytes(4 * count * columns);
    this.entropy = scratch(mostDraws + 1);
    this.work = scratch(3 * columns + Math.ceil(((columns + 1) * count) / 2));
    this.nodes = scratchBytes(32 * count);
    this.draws = scratchBytes(4 * count);
    this.columns = scratchBytes(4 * columns);
    // Rows with no column at all get one of zeros, which no tree can split.
    heap.u8.fill(0, this.byColumn, this.byColumn + 8 * count);
    algebra.transpose(this.byColumn, values, count, width);
    for (let j = 0; j < columns; j++)
      algebra.topK(this.orders + 4 * j * count, count, this.byColumn + 8 * j * count, count);
    imbalance.tabulateEntropy(this.entropy, mostDraws + 1);
  }
}

/** Pruned trees for two classes, as assembly/learn/batch-tree.ts lays them out. */
export class Forest extends Part {
  readonly state = { nodes: new Store(), roots: new Vector() };

  get count(): number {
    return this.state.roots.length;
  }

  clear(): void {
    this.state.nodes.resizeBytes(0);
    this.state.roots.resize(0);
  }

  /** Adds a tree on some columns. `draws` says how often each row counts, and is negative for the common class. */
  grow(rows: SortedRows, draws: Int32Array, columns: readonly number[]): void {
    const { nodes, roots } = this.state;
    const used = columns.length > 0 ? columns : [0];
    heap.i32.set(draws, rows.draws >> 2);
    heap.i32.set(used, rows.columns >> 2);
    const { byColumn, orders, count, entropy, work } = rows;
    const size = imbalance.growTree(
      rows.nodes,
      byColumn,
      orders,
      count,
      rows.draws,
      rows.columns,
      used.length,
      entropy,
      work,
    );
    const root = nodes.byteLength;
    nodes.resizeBytes(root + size);
    roots.resize(roots.length + 1);
    roots.set(roots.length - 1, root);
    const to = nodes.ptr + root;
    heap.u8.copyWithin(to, rows.nodes, rows.nodes + size);
  }

  /** Cuts the trees into `groups` equal runs, and writes each run's mean probability of the rare class. */
  average(out: number, groups: number, x: number): void {
    const { nodes, roots } = this.state;
    imbalance.averageTrees(out, nodes.ptr, roots.ptr, groups, this.count / groups, x);
  }
}
