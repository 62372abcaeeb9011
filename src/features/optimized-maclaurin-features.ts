import { choice, integer, seed } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { copy } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import { THESIS } from "./citations.js";
import { allocate, centered, meanOf } from "./maclaurin-allocation.js";
import { coefficients, type SeriesSettings, sampleBudget, seriesOptions, seriesPlan } from "./maclaurin-series.js";
import { ordinaryRows, spreadOver } from "./median-gamma.js";
import { components, gamma, sketchOutput, warmup } from "./options.js";
import { KernelMap, type Plan } from "./planned-map.js";
import { productBytes } from "./product-plan.js";

const options = {
  components: components(256),
  gamma: gamma("auto", "The kernel's scale."),
  ...seriesOptions,
  minDegree: integer(2, 1, 64, "The series is kept at least up to this term, if `maxDegree` allows."),
  weights: choice(
    ["stacked", "rademacher", "gaussian"],
    "Stacked Hadamard transforms, random signs or normal weights.",
  ),
  output: sketchOutput("real"),
  warmup: warmup(250),
  seed: seed(),
};

/** The most rows whose pairs are averaged. */
const MOST_ROWS = 500;

/**
 * A Gaussian, polynomial or exponential kernel as a power series, with the outputs shared among its degrees so that the
 * kernel's error on a sample is least. For the Gaussian kernel it centres the rows; it suits a wide kernel. Fitting
 * costs the square of the sample, of which 500 rows are used; a row costs the sum of its sketches.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", section 5.3.
 *
 * @example
 * ```js
 * import { OptimizedMaclaurinFeatures } from "freshet-ml";
 * const map = new OptimizedMaclaurinFeatures({ components: 32 }).fit([[0, 0], [1, 1], [0, 1], [1, 0], [2, 1]]);
 * map.allocation; // the samples given to each degree
 * ```
 */
export class OptimizedMaclaurinFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "OptimizedMaclaurinFeatures",
    task: "transformer",
    summary: "A kernel's power series, with the outputs shared among the degrees to suit a sample.",
    citation: THESIS,
    options,
  };

  readonly state = { gamma: 0, counts: [] as number[], error: 0, center: new Vector() };
  private readonly budget = sampleBudget(this.name, this.options);

  /** The number of samples given to each degree, from degree 1. */
  get allocation(): number[] {
    return this.state.counts.slice(1);
  }

  /** The mean squared error of the kernel that the fit expects. */
  get expectedError(): number {
    return this.state.error;
  }

  private get settings(): SeriesSettings {
    return { ...this.options, gamma: this.gamma };
  }

  protected override bytesFor(width: number): number {
    const degree = this.options.maxDegree;
    return 16 * MOST_ROWS * width + degree * productBytes({ ...this.settings, degree }, width);
  }

  protected override prepare(row: Row): Row {
    return this.options.kernel === "gaussian" ? centered(row, this.state.center.ptr) : row;
  }

  protected override fitRest(sample: Sample): void {
    const { width } = sample;
    const rows = spreadOver(ordinaryRows(sample.rows, this.shared.guard), MOST_ROWS);
    this.state.center.resize(width);
    copy(this.state.center.ptr, meanOf(rows, width), width);
    const prepared = rows.map((row) => this.prepare(row));
    Object.assign(this.state, allocate(this.settings, this.options.minDegree, this.budget, prepared, width));
  }

  protected makePlan(): Plan {
    return seriesPlan(this.settings, coefficients(this.options), this.state.counts, this.width);
  }
}
