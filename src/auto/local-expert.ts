import { Neighborhood } from "../neighbors/neighborhood.js";
import { algebra } from "../wasm/algebra.js";
import { core } from "../wasm/core.js";
import { heap, read, scratch } from "../wasm/memory.js";
import { tree } from "../wasm/tree.js";
import { Expert } from "./expert.js";
import { T } from "./tune.js";

const NEIGHBORS = T.k ?? 20;
/** The recent vote is among this many of the latest rows. */
const RECENT = T.recent ?? 128;
const RECENT_NEIGHBORS = 5;

/** Three opinions from nearest neighbours: a vote, a Gaussian process on them alone, and a vote among recent rows. */
export class LocalExpert extends Expert {
  readonly state = {};
  private readonly near = new Neighborhood(this.desk.window);

  /** The weights of ordinary kriging: those of a Gaussian process with an unknown mean, which sum to 1. */
  private krigingShares(): number {
    const { window, metric } = this.desk;
    const { count, places, squares } = this.near;
    const matrix = scratch(count * count);
    const shares = scratch(count);
    const level = scratch(count);
    const reach = (T.reach ?? 4) * read(squares, count - 1) + 1e-12;
    const { points, stride, width } = window;
    tree.localCovariance(
      matrix,
      shares,
      places,
      squares,
      count,
      points,
      stride,
      metric,
      width,
      reach,
      T.gn ?? 0.01,
      scratch(count * width),
    );
    heap.f64.fill(1, level >> 3, (level >> 3) + count);
    algebra.cholesky(matrix, count);
    algebra.choleskySolve(matrix, count, shares);
    algebra.choleskySolve(matrix, count, level);
    core.addScaled(shares, (1 - core.sum(shares, count)) / core.sum(level, count), level, count);
    return shares;
  }

  /** Writes the first two opinions to `out`, and the third to `recent`. */
  consult(out: number, recent: number): void {
    const { near, opinionBytes } = this;
    const { bent, metric, classes, window } = this.desk;
    near.measure(bent, metric);
    near.select(NEIGHBORS, window.size);
    near.vote(out, classes, near.shares(T.soft ?? 0.1));
    near.vote(out + opinionBytes, classes, this.krigingShares());
    near.select(RECENT_NEIGHBORS, RECENT);
    near.vote(recent, classes, near.shares(0.02));
    if (!classes) return;
    tree.logShares(out, classes, (T.fk ?? 0.04) / classes);
    core.scale(out + opinionBytes, T.gs ?? 3, out + opinionBytes, classes);
    tree.logShares(recent, classes, 0.2 / classes);
  }
}
