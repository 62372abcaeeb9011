import { choice, flag, integer, nonNegative, positive, type Resolved } from "../core/options.js";
import type { Row } from "../core/row.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { intercept } from "../linear/options.js";
import { copy, read, scratch, write } from "../wasm/memory.js";
import { bayesian, core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { DriftingRegressor } from "./drifting-regressor.js";

export const variationalOptions = {
  driftShape: positive(1000, "The paper's a. The weights drift by a variance of about driftRate / driftShape a row."),
  driftRate: positive(1, "The paper's b: the rate of the Gamma prior on the precision of the drift."),
  epsilon: nonNegative(1.25, "The largest offset of the noise, in units of the target."),
  noisePrecision: positive(500, "The precision of the noise at the start."),
  priorVariance: nonNegative(0, "The variance of each weight at the start."),
  noiseUpdate: choice(
    ["printed", "exact"],
    "The paper's Bessel form, which gives its results, or the exact posterior mean.",
  ),
  carryOffset: flag(true, "Add the last row's offset of the noise to the prediction, as the paper does."),
  iterations: integer(200, 1, 100_000, "The most passes of inference for a row."),
  tolerance: nonNegative(1e-8, "Inference stops when a pass changes less than this."),
  intercept: intercept(),
};

// The places in a belief, as assembly/learn/variational.ts lays it out. The hyperparameters come first.
export const HYPERPARAMETERS = 3;
const DRIFT_PRECISION = 3;
export const NOISE_PRECISION = 4;
export const OFFSET = 5;

/** What the variational learners have inferred besides the weights. */
export interface VariationalBelief {
  driftShape: number;
  driftRate: number;
  epsilon: number;
  driftPrecision: number;
  noisePrecision: number;
  offset: number;
  offsetVariance: number;
}

/** The state at the start, by section 5.1. */
export function variationalState(options: Resolved<typeof variationalOptions>): { head: GaussianHead; belief: Vector } {
  const { driftShape, driftRate, epsilon, noisePrecision, priorVariance, intercept } = options;
  const offsetVariance = (epsilon * epsilon * (1 + epsilon / 3)) / (1 + epsilon);
  return {
    head: new GaussianHead("full", priorVariance, +intercept * priorVariance),
    belief: Vector.of([driftShape, driftRate, epsilon, driftShape / driftRate, noisePrecision, 0, offsetVariance]),
  };
}

/** A Kalman filter that infers its drift, its noise and the offset of that noise anew on each row. */
export abstract class VariationalFilter<S extends object> extends DriftingRegressor<S> {
  abstract override readonly state: { head: GaussianHead; belief: Vector };
  private readonly settings = this.options as Resolved<typeof variationalOptions>;

  /** The hyperparameters, and what the last row said of the drift and the noise. */
  get belief(): VariationalBelief {
    const [driftShape, driftRate, epsilon, driftPrecision, noisePrecision, offset, offsetVariance] =
      this.state.belief.toArray();
    return { driftShape, driftRate, epsilon, driftPrecision, noisePrecision, offset, offsetVariance };
  }

  get processNoise(): number {
    return 1 / this.state.belief.get(DRIFT_PRECISION);
  }

  protected get noiseVariance(): number {
    return 1 / this.state.belief.get(NOISE_PRECISION);
  }

  private get offset(): number {
    return this.settings.carryOffset ? this.state.belief.get(OFFSET) : 0;
  }

  /** Algorithm 1. It leaves S x in `work`, S being the covariance after the drift, and returns x'S x. */
  protected filter(row: Row, residual: number, work: number): number {
    const { head, belief } = this.state;
    const { noiseUpdate, iterations, tolerance, intercept } = this.settings;
    const length = this.squaredLength(row);
    const before = head.variance(row, work);
    const projected = core.dot(work, work, head.size);
    const exact = Number(noiseUpdate === "exact");
    bayesian.inferVariational(
      belief.ptr,
      exact,
      iterations,
      tolerance,
      this.width + +intercept,
      residual,
      before,
      projected,
      length,
    );
    // The drift adds a multiple of x to S x, which saves a second pass over the matrix.
    const { processNoise, noiseVariance } = this;
    this.drift();
    core.addScaled(work + 8, processNoise, row.values, row.count);
    if (intercept) write(work, 0, read(work, 0) + processNoise);
    const variance = before + processNoise * length;
    head.step(row, work, variance, (residual - belief.get(OFFSET)) / (variance + noiseVariance), 1 / noiseVariance);
    return variance;
  }

  protected override mean(row: Row): number {
    return super.mean(row) + this.offset;
  }

  protected override linearHead(): number {
    const { size } = this.state.head;
    const shifted = scratch(size);
    copy(shifted, super.linearHead(), size);
    write(shifted, 0, read(shifted, 0) + this.offset);
    return shifted;
  }
}
