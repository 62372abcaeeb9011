import { type Block, blockLength } from "../core/data.js";
import { choice, flag, integer, number, optional, positive, seed } from "../core/options.js";
import { PartList } from "../core/part.js";
import { BayesianRegressor } from "../core/regressor.js";
import { forEachRow, Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { UsageError } from "../errors.js";
import { call, copy, copyOut, read, release, requireMemory, scratch, scratchMark } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { THESIS } from "./citations.js";
import { FeaturePosterior, posteriorBytes } from "./feature-posterior.js";
import { Landmarks } from "./landmarks.js";
import { allocate, centered, meanOf } from "./maclaurin-allocation.js";
import { coefficients, type SeriesSettings, seriesPlan } from "./maclaurin-series.js";
import { medianGamma, ordinaryRows, spreadOver } from "./median-gamma.js";
import { gamma } from "./options.js";
import { type Plan, runPlan, SLACK } from "./planned-map.js";
import { meanAndDeviation } from "./tensor-ridge.js";

const options = {
  components: integer(64, 2, 4096, "The number of features."),
  gamma: gamma("auto"),
  centers: choice(["clusters", "query"], "Fit a process around each of some centres, or anew around each query."),
  radius: number(
    2,
    "a number above 0, or Infinity",
    (n) => n > 0,
    "Centres are added until every row is within this many length scales of one.",
  ),
  budget: integer(64, 1, 4096, "The most centres."),
  noiseVariance: optional(
    positive(1, "The variance of a target around the function. By default a tenth of `signalVariance`."),
  ),
  signalVariance: optional(positive(1, "The prior variance of the function. By default that of the targets.")),
  intercept: flag(true, "Centre the targets on their mean."),
  seed: seed(),
};

/**
 * A Gaussian process on Maclaurin features of the Gaussian kernel, which are accurate only near their centre, and so
 * are moved to each query or to its nearest cluster. A row costs `components` squared for each centre. With "query" the
 * rows are kept, and each prediction costs that for each of them. More centres are not always better: validate `radius`.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", section 5.5 and algorithm 7.
 *
 * @example
 * ```js
 * import { LocalGaussianProcessRegressor } from "freshet-ml";
 * const X = Array.from({ length: 50 }, (_, i) => [i / 5]);
 * const model = new LocalGaussianProcessRegressor({ components: 10, gamma: 0.5 }).fit(X, X.map(([x]) => Math.sin(x)));
 * model.predictDistribution([4.5]);
 * ```
 */
export class LocalGaussianProcessRegressor extends BayesianRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "LocalGaussianProcessRegressor",
    task: "batch-regression",
    summary: "A Gaussian process on Maclaurin features that are recentred near each query.",
    citation: THESIS,
    options,
  };

  /** Targets are learnt less `mean`, in units of the root of `signal`. `kept` holds each row and then its target. */
  readonly state = {
    gamma: 0,
    mean: 0,
    signal: 1,
    counts: [] as number[],
    centers: new Landmarks(),
    processes: new PartList(() => new FeaturePosterior({ signalVariance: 1, complex: false, intercept: false })),
    kept: new Vector(),
  };
  private plan: Plan | undefined = undefined;

  override restored(): void {
    this.plan = undefined;
  }

  private get settings(): SeriesSettings {
    const { components, seed } = this.options;
    // With one input, a single sign is an exact sketch of each degree.
    const [weights, maxDegree] =
      this.width === 1 ? (["rademacher", components - 1] as const) : (["stacked", 10] as const);
    const { gamma } = this.state;
    return { kernel: "gaussian", output: "real", degree: 1, offset: 0, gamma, components, seed, weights, maxDegree };
  }

  private get noiseVariance(): number {
    return this.options.noiseVariance ?? this.state.signal / 10;
  }

  private featuresOf(row: Row, center: number): Row {
    this.plan ??= seriesPlan(this.settings, coefficients(this.settings), this.state.counts, this.width);
    const out = scratch(this.options.components + SLACK);
    runPlan(this.plan, out, centered(row, center));
    return new Row().setDense(out, this.options.components);
  }

  private teach(process: FeaturePosterior, center: number, row: Row, target: number): void {
    const { mean, signal } = this.state;
    const mark = scratchMark();
    process.learn(this.featuresOf(row, center), (target - mean) / Math.sqrt(signal), this.noiseVariance / signal);
    release(mark);
  }

  /** Starts from the mean, and adds the row farthest from all centres until none is far. */
  private placeCenters(rows: readonly Row[], mean: Row): void {
    const { radius, budget, components } = this.options;
    const chosen = [mean];
    const gaps = rows.map(() => Infinity);
    while (chosen.length < budget) {
      const newest = chosen[chosen.length - 1].values;
      for (const [i, row] of rows.entries())
        gaps[i] = Math.min(gaps[i], core.squaredDistance(row.values, newest, row.count));
      const farthest = gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
      if (2 * this.state.gamma * gaps[farthest] < radius * radius) break;
      chosen.push(rows[farthest]);
    }
    const what = `${chosen.length} processes of ${components} features`;
    requireMemory(chosen.length * posteriorBytes(components), what, "Use a larger radius, or fewer components.");
    this.state.centers.place(
      chosen.map((row) => [row]),
      this.width,
    );
    for (const _ of chosen) this.state.processes.add().resize(components);
  }

  protected override fitSample(sample: Sample): void {
    const { state, width, options } = this;
    const rows = ordinaryRows(sample.rows, this.shared.guard);
    const [mean, deviation] = meanAndDeviation(copyOut(sample.targets, sample.count));
    state.mean = options.intercept ? mean : 0;
    state.signal = options.signalVariance ?? (deviation * deviation || 1);
    state.gamma = options.gamma === "auto" ? medianGamma(rows) : options.gamma;
    const center = meanOf(rows, width);
    const some = spreadOver(rows, 250).map((row) => centered(row, center));
    const budget = options.components - 1;
    state.counts =
      width === 1 ? [0, ...new Array<number>(budget).fill(1)] : allocate(this.settings, 2, budget, some, width).counts;
    if (options.centers === "clusters") this.placeCenters(rows, new Row().setDense(center, width));
    for (const [i, row] of sample.rows.entries()) this.update(row, read(sample.targets, i));
  }

  protected override update(row: Row, target: number): void {
    const { centers, processes, kept } = this.state;
    const mark = scratchMark();
    for (const [k, process] of processes.items.entries())
      this.teach(process, centers.rowAt(k, new Row()).values, row, target);
    release(mark);
    if (this.options.centers === "clusters") return;
    const end = kept.length;
    kept.resize(end + row.count + 1);
    copy(kept.ptr + 8 * end, row.values, row.count);
    kept.set(end + row.count, target);
  }

  /** Learns more rows around the centres that `fit` chose, in constant memory. If one row is refused, none is learnt. */
  fitMore(X: Block, y: ArrayLike<number>): this {
    if (this.rows === 0 || this.options.centers === "query")
      throw new UsageError("UNSUPPORTED", `fitMore needs centres: call fit(X, y) first, with centers: "clusters".`);
    call(() => {
      this.admitTargets(blockLength(X), y, undefined);
      this.admitBlock(X);
      forEachRow(X, (row, i) => this.learnRow(row, y[i], 1));
    });
    return this;
  }

  /** The process that answers for a row, and the row's features in it. */
  private around(row: Row): [FeaturePosterior, Row] {
    const { centers, processes, kept } = this.state;
    if (this.options.centers === "clusters") {
      const [k] = centers.nearest(row);
      return [processes.items[k], this.featuresOf(row, centers.rowAt(k, new Row()).values)];
    }
    const process = processes.make();
    process.resize(this.options.components);
    for (let at = 0; at < kept.length; at += row.count + 1)
      this.teach(process, row.values, new Row().setDense(kept.ptr + 8 * at, row.count), kept.get(at + row.count));
    return [process, this.featuresOf(row, row.values)];
  }

  protected mean(row: Row): number {
    const [process, features] = this.around(row);
    return this.state.mean + Math.sqrt(this.state.signal) * process.mean(features);
  }

  protected variance(row: Row): number {
    const [process, features] = this.around(row);
    return this.state.signal * process.variance(features) + this.noiseVariance;
  }
}
