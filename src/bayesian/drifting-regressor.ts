import type { Row } from "../core/row.js";
import { describe, UsageError } from "../errors.js";
import { GaussianRegressor } from "../linear/gaussian-regressor.js";
import { call } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";

/** A regressor whose weights take a step of a random walk before each row. */
export abstract class DriftingRegressor<S extends object> extends GaussianRegressor<S> {
  /** The variance that each weight gains before the next row. */
  abstract get processNoise(): number;

  /** The variance of the target about the line. */
  protected abstract get noiseVariance(): number;

  /** The squared length of a row, with the constant 1 of the intercept. */
  protected squaredLength(row: Row): number {
    return core.dot(row.values, row.values, row.count) + Number(this.form.intercept);
  }

  protected drift(steps = 1): void {
    const amount = steps * this.processNoise;
    if (amount > 0) this.state.head.drift(amount, this.form.intercept === true);
  }

  /** The variance of the line at a row, after the coming drift. */
  protected lineVariance(row: Row): number {
    return this.state.head.variance(row) + this.processNoise * this.squaredLength(row);
  }

  protected variance(row: Row): number {
    return this.lineVariance(row) + this.noiseVariance;
  }

  /** Lets time pass without a target, as when one is missing: the weights only grow less certain. */
  advance(steps = 1): void {
    if (typeof steps !== "number" || !(steps >= 0 && steps <= 1e15))
      throw new UsageError("INVALID_OPTION", `advance takes a number of steps from 0 to 1e15, not ${describe(steps)}.`);
    if (this.rows > 0) call(() => this.drift(steps));
  }
}
