import { DataError, describe, UsageError } from "../errors.js";
import { heap } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import type { Batch } from "./batch.js";
import type { Input } from "./data.js";
import type { Distribution, Forecast, Interval } from "./forecast.js";
import { Guard, levelOfNumber } from "./guard.js";
import { Learner } from "./learner.js";
import { isOrdinary, MAX_MAGNITUDE, type Row } from "./row.js";

/** A learner of numbers. */
export abstract class Regressor<S extends object = object> extends Learner<number, number, S> {
  private readonly targetGuard = new Guard();

  get isClassifier(): boolean {
    return false;
  }

  override get outliers(): number {
    return super.outliers + this.targetGuard.state.stopped;
  }

  override savedState(): Record<string, object> {
    return { ...super.savedState(), targetGuard: this.targetGuard };
  }

  /** The prediction for a row. */
  protected abstract mean(row: Row): number;

  admitTarget(y: unknown): void {
    if (Number.isFinite(y)) return;
    throw new DataError("INVALID_LABEL", `The target of ${this.name} must be a finite number, not ${describe(y)}.`);
  }

  acceptTarget(y: number): number {
    return Math.min(Math.max(y, -MAX_MAGNITUDE), MAX_MAGNITUDE);
  }

  protected override targetPassesGuard(y: number): boolean {
    return !this.shared.guard || this.targetGuard.passes(levelOfNumber(y));
  }

  protected override writeUsualTarget(y: unknown, to: number): boolean {
    const { targetGuard } = this;
    if (typeof y !== "number" || !(Math.abs(y) < targetGuard.ceiling)) return false;
    heap.f64[to >> 3] = y;
    targetGuard.state.passed++;
    return true;
  }

  protected override packTargets(batch: Batch, y: ArrayLike<number>, start: number): boolean {
    const { f64 } = heap;
    for (let i = 0; i < batch.rows; i++) f64[(batch.targets >> 3) + i] = y[start + i];
    const level = core.magnitudeLevel(batch.targets, batch.rows);
    if (!isOrdinary(level) || (this.shared.guard && !this.targetGuard.isClear(level))) return false;
    if (this.shared.guard) this.targetGuard.record(level, batch.rows);
    return true;
  }

  forecast(row: Row, _detail: boolean): Forecast {
    if (this.rows === 0) return this.outcome.clear();
    this.outcome.value = this.mean(this.adapt(row));
    return this.outcome;
  }
}

/** The belief in a forecast. A model that has learnt nothing says 0, with variance 1. */
export function distributionOf({ value, variance }: Forecast): Distribution {
  return { mean: value, variance: Number.isNaN(variance) ? 1 : variance };
}

/** The central interval of the Gaussian in a forecast. */
export function intervalOf(forecast: Forecast, confidence = 0.95): Interval {
  if (typeof confidence !== "number" || !(confidence > 0 && confidence < 1)) {
    throw new UsageError("INVALID_OPTION", `The confidence must be a number in (0, 1), not ${describe(confidence)}.`);
  }
  const { mean, variance } = distributionOf(forecast);
  const reach = Math.abs(core.normalQuantile((1 - confidence) / 2)) * Math.sqrt(variance);
  return { lower: mean - reach, upper: mean + reach };
}

/** A regressor that also says how sure it is. */
export abstract class BayesianRegressor<S extends object = object> extends Regressor<S> {
  /** The variance of the target at a row, noise included. */
  protected abstract variance(row: Row): number;

  override forecast(row: Row, detail: boolean): Forecast {
    const out = super.forecast(row, detail);
    out.variance = detail && this.rows > 0 ? this.variance(this.adapt(row)) : Number.NaN;
    return out;
  }

  /** The mean and variance of the target, noise included. */
  predictDistribution(x: Input): Distribution {
    return distributionOf(this.forecastOf(x, true));
  }

  /** The range that holds the target with this probability, 0.95 by default, if its distribution is Gaussian. */
  predictInterval(x: Input, confidence?: number): Interval {
    return intervalOf(this.forecastOf(x, true), confidence);
  }
}
