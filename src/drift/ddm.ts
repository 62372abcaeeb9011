import { integer, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { DriftDetector, type Verdict } from "./detector.js";

const options = {
  threshold: positive(3, "The standard errors above its lowest value at which the error rate has drifted."),
  warningThreshold: positive(2, "The standard errors above its lowest value at which the error rate is a warning."),
  minErrors: integer(30, 1, 1_000_000, "How many mistakes, at the start and after a drift, come before any test."),
};

/**
 * The drift detection method: it takes 1 for a mistake and 0 for a hit, and reports a drift when the error rate since
 * the last one rises well above its lowest value. It is slow after a long calm. Time and memory are constant.
 *
 * Gama, Medas, Castillo and Rodrigues, "Learning with Drift Detection".
 *
 * @example
 * ```js
 * import { Ddm } from "freshet-ml";
 * const detector = new Ddm();
 * for (let i = 0; i < 2000; i++) detector.update(i % (i < 1000 ? 10 : 2) === 0);
 * detector.drifts; // 1
 * ```
 */
export class Ddm extends DriftDetector<typeof options> {
  static readonly spec: Spec = {
    name: "Ddm",
    task: "detector",
    summary: "Detects a rise in a classifier's error rate above its lowest value.",
    citation: 'Gama, Medas, Castillo and Rodrigues, "Learning with Drift Detection"',
    options,
  };

  /** `lowestRate` and `lowestError` are the rate and its standard error where their sum was least. */
  readonly state = { count: 0, errors: 0, lowestRate: 1, lowestError: 1 };

  protected override admit(value: number): void {
    super.admit(value);
    if (value >= 0 && value <= 1) return;
    const remedy = "Give it 1 for a mistake and 0 for a hit, or use Adwin or PageHinkley.";
    throw new DataError("INVALID_ROW", `Ddm takes values from 0 to 1, not ${describe(value)}. ${remedy}`);
  }

  protected judge(value: number): Verdict {
    const { state, options } = this;
    state.count++;
    state.errors += value;
    // Waiting for 30 rows, rather than 30 mistakes, lets a lucky start set a lowest rate of 0 that any mistake exceeds.
    if (state.errors < options.minErrors) return "stable";
    const rate = state.errors / state.count;
    const error = Math.sqrt((rate * (1 - rate)) / state.count);
    if (rate + error < state.lowestRate + state.lowestError) {
      state.lowestRate = rate;
      state.lowestError = error;
    }
    const rise = rate + error - state.lowestRate;
    if (rise <= options.threshold * state.lowestError)
      return rise > options.warningThreshold * state.lowestError ? "warning" : "stable";
    Object.assign(state, { count: 0, errors: 0, lowestRate: 1, lowestError: 1 });
    return "rise";
  }
}
