import { Model } from "../core/model.js";
import { choice, fraction, integer, optional } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { core } from "../wasm/modules.js";
import { logit } from "./odds.js";

export const trackerOptions = {
  rule: choice(
    ["em", "obil"],
    'Online expectation-maximisation, which finds the true share; or the paper\'s rule ("obil"), which overstates a small one.',
  ),
  learningRate: optional(
    fraction(0.005, "[0, 1]", 'The size of a step. By default 0.005 for "em" and 0.05 for "obil".'),
  ),
  maxStep: fraction(0.02, "[0, 1]", "The most that one row moves the share. With 0 it stays as it starts."),
  confidence: fraction(0.9, "[0, 1]", '"obil" takes a small step only for evidence above this, or as far below 1.'),
  posteriorWeight: fraction(
    0.6,
    "[0, 1]",
    'How much of the evidence in "obil" is the posterior, rather than the window.',
  ),
  window: integer(100, 1, 1_000_000, 'How many rows "obil" keeps, to count those with a likelihood ratio above 1.'),
};

const options = {
  prior: fraction(0.5, "(0, 1)", "The share of positives to start from: that of the model's training rows."),
  ...trackerOptions,
};

/** A run of clear negatives would otherwise take the share to 1e-46, from which it does not come back. */
const LEAST = 1e-4;

/**
 * Follows the share of positives in a stream without labels, from the outputs of any probabilistic model, and corrects
 * that model's probabilities for it. A row costs constant time.
 *
 * Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks", Algorithm 2; Saerens, Latinne
 * and Decaestecker, "Adjusting the Outputs of a Classifier to New a Priori Probabilities".
 *
 * @example
 * ```js
 * import { OnlinePriorTracker } from "freshet-ml";
 * const tracker = new OnlinePriorTracker({ prior: 0.01 }); // the model was trained on 1% positives
 * for (let i = 0; i < 3000; i++) tracker.update(tracker.logRatioOf(i % 5 ? 0.00001 : 0.99));
 * tracker.prior; // about 0.2
 * tracker.posterior(tracker.logRatioOf(0.1)); // about 0.73
 * ```
 */
export class OnlinePriorTracker extends Model<typeof options> {
  static readonly spec: Spec = {
    name: "OnlinePriorTracker",
    task: "prior-tracker",
    summary: "Follows the share of positives without labels, from any probabilistic model's outputs.",
    citation: 'Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks"',
    options,
  };

  /** `flags` is a ring of 1 for each ratio above 1 and 0 for the others, and `raised` its sum. */
  readonly state = { prior: this.options.prior, rows: 0, flags: [] as number[], raised: 0 };

  /** The present estimate of the share of positives. */
  get prior(): number {
    return this.state.prior;
  }

  /** The number of updates so far. */
  get rows(): number {
    return this.state.rows;
  }

  /** The log likelihood ratio behind a probability from a model that was trained at the option `prior`. */
  logRatioOf(probability: number): number {
    if (typeof probability !== "number" || !(probability >= 0 && probability <= 1))
      throw new DataError("INVALID_ROW", `A probability must be a number from 0 to 1, not ${describe(probability)}.`);
    return logit(probability) - logit(this.options.prior);
  }

  /** The probability of the positive class at the present share, for a log likelihood ratio. It changes nothing. */
  posterior(logRatio: number): number {
    if (!Number.isFinite(logRatio))
      throw new DataError("INVALID_ROW", `A log likelihood ratio must be a finite number, not ${describe(logRatio)}.`);
    return core.sigmoid(logRatio + logit(this.state.prior));
  }

  /** Takes the log likelihood ratio of the next row, and returns the new share. */
  update(logRatio: number): number {
    const posterior = this.posterior(logRatio);
    const { state } = this;
    const { rule, learningRate, maxStep } = this.options;
    const step =
      rule === "em" ? (learningRate ?? 0.005) * (posterior - state.prior) : this.printedStep(logRatio, posterior);
    const moved = state.prior + Math.min(Math.max(step, -maxStep), maxStep);
    state.prior = Math.min(Math.max(moved, Math.min(LEAST, state.prior)), Math.max(1 - LEAST, state.prior));
    state.rows++;
    return state.prior;
  }

  /** Algorithm 2, dividing by the flags held rather than by the whole window. */
  private printedStep(logRatio: number, posterior: number): number {
    const { state } = this;
    const { learningRate = 0.05, maxStep, confidence, posteriorWeight, window } = this.options;
    const slot = state.rows % window;
    state.raised += Number(logRatio > 0) - (state.flags[slot] ?? 0);
    state.flags[slot] = Number(logRatio > 0);
    const evidence = posteriorWeight * posterior + ((1 - posteriorWeight) * state.raised) / state.flags.length;
    const gap = evidence - state.prior;
    if (Math.abs(gap) >= maxStep) return gap;
    return evidence > confidence || evidence < 1 - confidence ? learningRate * gap : 0;
  }
}
