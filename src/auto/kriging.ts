import type { Neighborhood } from "../neighbors/neighborhood.js";
import { copy, heap, read, readInt, scratch, write } from "../wasm/memory.js";
import { algebra, auto, core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import type { Desk } from "./expert.js";

/**
 * Ordinary kriging on a query's neighbours: a Gaussian process with an unknown mean, whose prediction is a blend of their
 * targets. It keeps its workings, from which `gradient` follows in a later call.
 */
export class Kriging {
  private readonly notes = new Vector();
  private count = 0;
  private width = 0;

  constructor(private readonly desk: Desk) {}

  /** Runs of `count` values: the shares, the targets, K^-1 1, then the rows of K and the query's, then those of its factor. */
  private run(index: number): number {
    return this.notes.ptr + 8 * index * this.count;
  }

  private get factor(): number {
    return this.run(this.count + 4);
  }

  private get points(): number {
    return this.run(2 * this.count + 4);
  }

  /** Solves K x = b in place, under the constraint that x sums to `total`. */
  private solve(b: number, total: number): void {
    const { count } = this;
    const level = this.run(2);
    algebra.choleskySolve(this.factor, count, b);
    core.addScaled(b, (total - core.sum(b, count)) / core.sum(level, count), level, count);
  }

  /** Returns a pointer to the neighbours' shares. `reach` is the kernel's squared width, in units of the furthest. */
  shares({ count, places, squares }: Neighborhood, reach: number, noise: number): number {
    const { window, metric, bent } = this.desk;
    const width = (window.width + 1) & ~1;
    this.count = count;
    this.width = width;
    this.notes.resize(count * (2 * count + 4) + (count + 1) * width);
    const { points, factor } = this;
    const shares = this.run(0);
    const level = this.run(2);
    const square = reach * read(squares, count - 1) + 1e-12;
    auto.gatherPoints(points, width, places, count, window.points, window.stride, bent, metric, window.width, square);
    auto.localCovariance(this.run(3), points, width, count, noise);
    copy(factor, this.run(3), count * count);
    copy(shares, this.run(3 + count), count);
    const targets = window.state.targets.ptr;
    for (let i = 0; i < count; i++) {
      write(shares, count + i, read(targets, readInt(places, i)));
      write(level, i, 1);
    }
    algebra.cholesky(factor, count);
    algebra.choleskySolve(factor, count, level);
    this.solve(shares, 1);
    return shares;
  }

  /**
   * Returns a pointer to the gradient of the last query's loss, by the logarithm of each column's weight and then of the
   * `noise`; or 0 if the neighbours all agree. The loss is the Brier score, or the absolute error.
   */
  gradient(target: number, noise: number): number {
    const { count, width } = this;
    const { classes, window, deviation } = this.desk;
    const shares = this.run(0);
    const targets = this.run(1);
    let same = 1;
    while (same < count && read(targets, same) === read(targets, 0)) same++;
    if (same === count) return 0;
    const dual = scratch(count);
    const out = scratch(width + 1);
    const { f64 } = heap;
    const error = core.dot(shares, targets, count) - target;
    for (let i = 0; i < count; i++) {
      const own = f64[(targets >> 3) + i];
      let slope = classes ? -Number(own === target) : (Math.sign(error) * (own - target)) / deviation;
      for (let j = 0; classes && j < count; j++) if (f64[(targets >> 3) + j] === own) slope += f64[(shares >> 3) + j];
      f64[(dual >> 3) + i] = slope;
    }
    this.solve(dual, 0);
    auto.metricGradient(out, this.run(3), this.points, width, count, shares, dual);
    write(out, window.width, -noise * core.dot(shares, dual, count));
    return out;
  }
}
