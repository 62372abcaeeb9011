import { Model } from "../core/model.js";
import { fraction } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { algebra, core } from "../wasm/modules.js";
import { Window, windowOption } from "./window.js";

const options = {
  window: windowOption(),
  confidence: fraction(0.95, "(0, 1)", "The probability of the interval whose coverage is counted."),
};

/** Larger values count as this, so that sums of squares stay finite. */
const LARGEST = 1e100;
const LOG_TWO_PI = 1.8378770664093453;

const capped = (value: number): number => Math.min(Math.max(value, -LARGEST), LARGEST);

/** A metric that is not defined yet is absent. */
export interface RegressionResult {
  mae?: number;
  rmse?: number;
  /** 0 while the target has been constant, or 1 if it was also predicted exactly. */
  r2?: number;
  /** Of the rows that came with a variance, the share whose target lay in the predicted interval. */
  coverage?: number;
  /** Over the same rows, the mean log of the Gaussian density at the target. */
  logLikelihood?: number;
}

/**
 * MAE, RMSE and R² of a stream, and for predictions with a variance the coverage and log-likelihood.
 *
 * @example
 * ```js
 * import { RegressionMetrics } from "freshet-ml";
 * const metrics = new RegressionMetrics();
 * metrics.update(3, 2);
 * metrics.update(5, 8);
 * metrics.result().mae; // 2
 * ```
 */
export class RegressionMetrics extends Model<typeof options> {
  static readonly spec: Spec = {
    name: "RegressionMetrics",
    task: "metric",
    summary: "The metrics of a regressor over a stream or a window of it.",
    options,
  };

  readonly state = {
    rows: 0,
    absoluteErrors: 0,
    squaredErrors: 0,
    targetMean: 0,
    targetSquares: 0,
    intervals: 0,
    covered: 0,
    logLikelihood: 0,
    window: new Window<[y: number, prediction: number, variance: number | undefined]>(this.options.window ?? 0),
  };
  private reach = 0;

  /** The number of rows given so far. */
  get rows(): number {
    return this.state.rows;
  }

  /** Adds a row: its target, the prediction and, if there is one, the predicted variance. */
  update(y: number, prediction: number, variance?: number): void {
    if (!Number.isFinite(y) || !Number.isFinite(prediction)) {
      throw new DataError(
        "INVALID_LABEL",
        `A target and a prediction must be finite numbers, not ${describe(y)} and ${describe(prediction)}.`,
      );
    }
    if (variance !== undefined && !(Number.isFinite(variance) && variance >= 0)) {
      throw new DataError("INVALID_ROW", `A variance must be a finite number, 0 or more, not ${describe(variance)}.`);
    }
    const { state } = this;
    state.rows++;
    if (this.options.window) {
      state.window.push([y, prediction, variance]);
      return;
    }
    const error = capped(y) - capped(prediction);
    const gap = capped(y) - state.targetMean;
    state.absoluteErrors += Math.abs(error);
    state.squaredErrors += error * error;
    state.targetMean += gap / state.rows;
    state.targetSquares += gap * (capped(y) - state.targetMean);
    if (variance === undefined) return;
    this.reach ||= algebra.normalQuantile((1 + this.options.confidence) / 2);
    const spread = Math.max(variance, 1 / LARGEST);
    state.intervals++;
    state.covered += Number(Math.abs(error) <= this.reach * Math.sqrt(variance));
    state.logLikelihood -= (LOG_TWO_PI + core.log(spread) + capped((error * error) / spread)) / 2;
  }

  result(): RegressionResult {
    if (this.options.window) {
      const replay = new RegressionMetrics({ confidence: this.options.confidence });
      for (const entry of this.state.window.entries()) replay.update(...entry);
      return replay.result();
    }
    const { rows, absoluteErrors, squaredErrors, targetSquares, intervals, covered, logLikelihood } = this.state;
    if (rows === 0) return {};
    return {
      mae: absoluteErrors / rows,
      rmse: Math.sqrt(squaredErrors / rows),
      r2: targetSquares > 0 ? 1 - squaredErrors / targetSquares : Number(squaredErrors === 0),
      ...(intervals > 0 && { coverage: covered / intervals, logLikelihood: logLikelihood / intervals }),
    };
  }
}
