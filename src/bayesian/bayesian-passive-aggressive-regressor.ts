import type { Input } from "../core/data.js";
import { choice, flag, nonNegative, positive } from "../core/options.js";
import { type Row, stage } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { covariance, intercept } from "../linear/options.js";
import { call, read, scratch } from "../wasm/memory.js";
import { bayesian, core } from "../wasm/modules.js";
import { DriftingRegressor } from "./drifting-regressor.js";

const options = {
  C: positive(1, "The rate at which the density of the noise falls beyond epsilon."),
  epsilon: nonNegative(0.1, "The density of the noise is flat up to this size."),
  processNoise: nonNegative(
    0,
    "The variance by which each weight drifts a row; try 0.001. It makes a row cost at least the width.",
  ),
  selfTuning: flag(false, "Learn C and epsilon, starting from the values given."),
  tuningStep: choice(
    ["multiplicative", "additive"],
    "How self-tuning moves C. The additive step, as printed, can be unstable.",
  ),
  covariance: covariance(),
  intercept: intercept(),
};

/** The range within which self-tuning keeps C. */
const LEAST_C = 1e-8;
const MOST_C = 1e8;

/**
 * Bayesian linear regression under the noise that the epsilon-insensitive loss implies, whose heavy tails make it
 * robust to outliers. Its weights can drift, and with `selfTuning` it learns the noise, and so the width of its
 * intervals. A row costs the square of the width, or its non-zeros with a diagonal covariance.
 *
 * Salas, "Bayesian Online Learning for Online Portfolio Selection".
 *
 * @example
 * ```js
 * import { BayesianPassiveAggressiveRegressor } from "freshet-ml";
 * const model = new BayesianPassiveAggressiveRegressor({ selfTuning: true, processNoise: 0.001 });
 * for (let i = 0; i < 500; i++) model.learn([i % 3], 0.5 * (i % 3));
 * model.predictInterval([2]); // lower and upper, around 1
 * ```
 */
export class BayesianPassiveAggressiveRegressor extends DriftingRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "BayesianPassiveAggressiveRegressor",
    task: "regression",
    summary: "Bayesian linear regression under epsilon-insensitive noise, which can drift and tune itself.",
    citation: 'Salas, "Bayesian Online Learning for Online Portfolio Selection"',
    options,
  };

  readonly state = {
    head: new GaussianHead(this.options.covariance, 1, +this.options.intercept),
    C: this.options.C,
    epsilon: this.options.epsilon,
  };

  /** The parameters of the noise, as self-tuning has left them. */
  get noise(): { C: number; epsilon: number } {
    return { C: this.state.C, epsilon: this.state.epsilon };
  }

  get processNoise(): number {
    return this.options.processNoise;
  }

  /** Section 4.3.7: a mixture of a uniform centre and two exponential tails. */
  protected get noiseVariance(): number {
    const { C, epsilon } = this.state;
    const tails = 1 / (C * C) + (1 / C + epsilon) * (1 / C + epsilon);
    return ((C * epsilon * epsilon * epsilon) / 3 + tails) / (1 + C * epsilon);
  }

  protected override update(row: Row, target: number): void {
    const { head, C, epsilon } = this.state;
    const work = head.work();
    const out = scratch(4);
    this.drift();
    const variance = head.variance(row, work);
    bayesian.inferInsensitive(out, C, epsilon, target - head.margin(row), variance);
    head.step(row, work, variance, read(out, 0), read(out, 1));
    if (this.options.selfTuning) this.tune(read(out, 2), read(out, 3));
  }

  /** Eq. 4.107. Its plain step can throw C onto its floor and from there to millions, so by default ln C takes it. */
  private tune(slopeInC: number, slopeInEpsilon: number): void {
    const { state } = this;
    const rate = 1 / Math.sqrt(this.rows + 1);
    const moved =
      this.options.tuningStep === "additive"
        ? state.C + rate * slopeInC
        : state.C * core.exp(Math.min(Math.max(rate * state.C * slopeInC, -1), 1));
    state.C = Math.min(Math.max(moved, LEAST_C), MOST_C);
    state.epsilon = Math.max(state.epsilon + rate * slopeInEpsilon, 0);
  }

  /** The logarithm of the exact predictive density at `y`, whose tails are heavier than a Gaussian's. */
  logDensity(x: Input, y: number): number {
    return call(() => {
      const row = stage(x, this.staged);
      this.admit(row);
      this.admitTarget(y);
      const { C, epsilon } = this.state;
      const residual = this.acceptTarget(y) - this.forecast(row, false).value;
      const length = this.squaredLength(row);
      const variance = this.rows > 0 ? this.lineVariance(this.adapt(row)) : (1 + this.processNoise) * length;
      return bayesian.insensitiveLogDensity(C, epsilon, residual, variance);
    });
  }
}
