import { integer, optional, seed } from "../core/options.js";
import { readInt, scratch, scratchBytes, writeInt } from "../wasm/memory.js";
import { arrange } from "../wasm/modules.js";
import { intsOut, type Points } from "./points.js";

/** At this depth a local path has up to 128 points. The thesis lets it grow as the root of n, which is not n log n. */
const USUAL_DEPTH = 7;

export const pathOptions = {
  depth: optional(
    integer(7, 1, 12, "Each local path has up to 2^depth points. By default half of log2 of the rows, and at most 7."),
  ),
  seed: seed(),
};

/** The rows from `start` in the list of members. */
interface Cluster {
  readonly start: number;
  readonly count: number;
}

/** An order of the rows, and for each coarser level of the tree, the places in it at which its clusters start. */
interface Path {
  order: Int32Array;
  levels: Int32Array[];
}

class Sweep {
  private readonly members: number;
  private readonly leaf: number;
  /** Room for the centroids of a cluster's children, and for those of its two neighbours. */
  private readonly centers: number;
  private readonly left: number;
  private readonly right: number;
  private readonly path: number;
  private readonly work: number;

  constructor(
    private readonly points: Points,
    private readonly depth: number,
    private readonly manhattan: number,
    private readonly random: number,
  ) {
    const { count, width } = points;
    this.leaf = Math.min(1 << depth, count);
    this.members = scratchBytes(4 * count);
    this.centers = scratch((this.leaf + 1) * width);
    [this.left, this.right] = [scratch(width), scratch(width)];
    this.path = scratchBytes(4 * (this.leaf + 2));
    this.work = scratch((this.leaf + 2) * (this.leaf + 3));
    for (let i = 0; i < count; i++) writeInt(this.members, i, i);
  }

  private centroid(out: number, { start, count }: Cluster): number {
    arrange.centroid(out, this.points.values, this.points.width, this.members + 4 * start, count);
    return out;
  }

  /** Algorithm 2: the descendants of a cluster so many levels down, or those met earlier that are too small to split. */
  private descendants(cluster: Cluster, levels: number): Cluster[] {
    const { start, count } = cluster;
    if (levels === 0 || count <= this.leaf) return [cluster];
    const { values, width } = this.points;
    const members = this.members + 4 * start;
    const size = arrange.splitCluster(values, width, members, count, this.manhattan, this.random, this.centers);
    const halves = [
      { start, count: size },
      { start: start + size, count: count - size },
    ];
    return halves.flatMap((half) => this.descendants(half, levels - 1));
  }

  /** Algorithm 3: a cluster's children, as a short path between its neighbours. Its members follow that order. */
  private expand(cluster: Cluster, before: Cluster | undefined, after: Cluster | undefined, out: Cluster[]): void {
    const { width } = this.points;
    const children =
      cluster.count > this.leaf
        ? this.descendants(cluster, this.depth)
        : Array.from({ length: cluster.count }, (_, i) => ({ start: cluster.start + i, count: 1 }));
    for (const [i, child] of children.entries()) this.centroid(this.centers + 8 * i * width, child);
    const left = before ? this.centroid(this.left, before) : 0;
    const right = after ? this.centroid(this.right, after) : 0;
    arrange.shortPath(this.path, this.centers, children.length, width, left, right, this.manhattan, this.work);
    const held = intsOut(this.members + 4 * cluster.start, cluster.count);
    for (let i = 1, start = cluster.start; i <= children.length; i++) {
      const child = children[readInt(this.path, i) - 1];
      for (let k = 0; k < child.count; k++) writeInt(this.members, start + k, held[child.start - cluster.start + k]);
      out.push({ start, count: child.count });
      start += child.count;
    }
  }

  run(): Path {
    const { count } = this.points;
    const levels: Int32Array[] = [];
    for (let list: Cluster[] = [{ start: 0, count }]; list.length < count; ) {
      if (list.length > 1) levels.push(Int32Array.from(list, ({ start }) => start));
      const next: Cluster[] = [];
      for (const [i, cluster] of list.entries()) {
        if (cluster.count === 1) next.push(cluster);
        else this.expand(cluster, next.at(-1), list[i + 1], next);
      }
      list = next;
    }
    return { order: intsOut(this.members, count), levels };
  }
}

/** TSP-means. `random` points to a generator. */
export function clusterPath(points: Points, depth: number | undefined, manhattan: boolean, random: number): Path {
  const usual = Math.min(Math.max(Math.ceil((32 - Math.clz32(points.count - 1)) / 2), 2), USUAL_DEPTH);
  return new Sweep(points, depth ?? usual, Number(manhattan), random).run();
}
