import type { SparseRow } from "../core/data.js";
import { integer, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import { Sample } from "../core/sample.js";
import { Scaler } from "../core/scaler.js";
import type { Spec } from "../core/spec.js";
import { call } from "../wasm/memory.js";
import { medianGamma } from "./median-gamma.js";

const options = {
  budget: integer(128, 2, 256, "How many rows it keeps, as an even sample of the stream."),
  seed: seed(),
};

/**
 * A running estimate of a good `gamma` for a Gaussian kernel: 1 over the median squared distance between rows. Stray
 * values do not move a median. It passes rows on unchanged, so it can watch from inside a pipeline. Learning a row
 * costs one draw; reading `gamma` after the sample has changed costs `budget` squared distances for each row kept.
 *
 * Garreau, Jitkrittum and Kanagawa, "Large Sample Analysis of the Median Heuristic".
 *
 * @example
 * ```js
 * import { FourierFeatures, GammaEstimator } from "freshet-ml";
 * const estimator = new GammaEstimator();
 * estimator.learnMany([[0], [1], [3]]);
 * new FourierFeatures({ gamma: estimator.gamma }); // gamma 0.25
 * ```
 */
export class GammaEstimator extends Scaler<typeof options> {
  static readonly spec: Spec = {
    name: "GammaEstimator",
    task: "transformer",
    summary: "A running estimate of a good gamma for a Gaussian kernel; rows pass unchanged.",
    citation: 'Garreau, Jitkrittum and Kanagawa, "Large Sample Analysis of the Median Heuristic"',
    options,
  };

  readonly state = { kept: [] as (Float64Array | SparseRow)[], random: new Random(this.options.seed) };
  private estimate: number | undefined = undefined;

  override restored(): void {
    this.estimate = undefined;
  }

  /** The estimate so far; 1 until two rows differ. */
  get gamma(): number {
    this.estimate ??= call(() => medianGamma(new Sample(this.state.kept).rows));
    return this.estimate;
  }

  protected override update(row: Row): void {
    const { kept, random } = this.state;
    const place = kept.length < this.options.budget ? kept.length : Math.floor(random.uniform() * (this.rows + 1));
    if (place >= this.options.budget) return;
    kept[place] = row.copyOut();
    this.estimate = undefined;
  }

  protected apply(row: Row): Row {
    return this.output.setLike(row, row.values);
  }
}
