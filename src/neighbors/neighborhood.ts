import { scratch, scratchBytes } from "../wasm/memory.js";
import { tree } from "../wasm/modules.js";
import type { RowWindow } from "./row-window.js";

/** The rows of a window that lie nearest to a query. It lives in scratch, and so lasts for one call. */
export class Neighborhood {
  /** How many were found, their int32 places in the window and their squared distances, nearest first. */
  count = 0;
  places = 0;
  squares = 0;
  private distances = 0;

  constructor(private readonly window: RowWindow) {}

  /** Measures the distance to every row. `bent` is the query's bent view, and `metric` the weight of each column. */
  measure(bent: number, metric: number): void {
    const { points, stride, count, width } = this.window;
    this.distances = scratchBytes(4 * stride);
    tree.measureDistances(this.distances, points, stride, count, bent, metric, width, scratch(2 * width));
  }

  /** Picks the `most` nearest among the latest `span` rows. */
  select(most: number, span: number): void {
    const { count, state } = this.window;
    const rows = Math.min(span, count);
    this.count = Math.min(most, rows);
    this.places = scratchBytes(4 * this.count);
    this.squares = scratch(this.count);
    tree.selectNearest(
      this.places,
      this.squares,
      this.count,
      this.distances,
      count,
      state.newest,
      rows,
      scratch((count >> 5) + 33),
    );
  }

  /** Shares that sum to 1 and fall with distance, the more steeply the smaller `softness` is. */
  shares(softness: number): number {
    const shares = scratch(this.count);
    tree.shareByDistance(shares, this.squares, this.count, softness);
    return shares;
  }

  /** Writes the share of each class, or with no `classes` the mean target. */
  vote(out: number, classes: number, shares: number, count: number = this.count): void {
    tree.vote(out, classes, this.window.state.targets.ptr, this.places, shares, count);
  }
}
