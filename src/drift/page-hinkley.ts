import { choice, integer, nonNegative, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { DriftDetector, type Verdict } from "./detector.js";

const options = {
  tolerance: nonNegative(0.1, "The shift of the mean, in standard deviations, that is too small to matter."),
  threshold: positive(60, "The sum of deviations, in standard deviations, that makes a drift. Half is a warning."),
  direction: choice(["both", "rise", "fall"], "Which changes of the mean to report."),
  warmup: integer(30, 2, 1_000_000, "How many values, at the start and after a drift, only set the mean."),
};

/** A value further than this many standard deviations from the mean is moved in to that distance. */
const OUTLIER = 20;

/**
 * Adds up how far values lie from their mean so far, and reports a drift when the sum has climbed, or sunk, by
 * `threshold`. Unlike the classic test it counts in standard deviations, and at most 20 for one value, so the defaults
 * suit any scale and an outlier is no drift. Time and memory are constant.
 *
 * Page, "Continuous Inspection Schemes"; Hinkley, "Inference about the Change-Point from Cumulative Sum Tests".
 *
 * @example
 * ```js
 * import { PageHinkley } from "freshet-ml";
 * const detector = new PageHinkley();
 * for (let i = 0; i < 2000; i++) detector.update((i % 7) + (i < 1000 ? 200 : 203));
 * detector.drifts; // 1
 * ```
 */
export class PageHinkley extends DriftDetector<typeof options> {
  static readonly spec: Spec = {
    name: "PageHinkley",
    task: "detector",
    summary: "Detects a change of mean by a cumulative sum of standardised deviations.",
    citation: 'Page, "Continuous Inspection Schemes"',
    options,
  };

  /** `above` and `below` are the two cumulative sums, less their lowest values so far. */
  readonly state = { count: 0, mean: 0, squares: 0, above: 0, below: 0 };

  protected judge(value: number): Verdict {
    const { state } = this;
    const { tolerance, threshold, direction, warmup } = this.options;
    let gap = value - state.mean;
    // An outlier is trimmed before it reaches the moments, or it would hide every later change.
    const reach = state.count >= warmup ? OUTLIER * Math.sqrt(state.squares / state.count) : 0;
    if (reach > 0) gap = Math.min(Math.max(gap, -reach), reach);
    state.count++;
    state.mean += gap / state.count;
    state.squares += (gap * gap * (state.count - 1)) / state.count;
    if (state.count <= warmup || state.squares === 0) return "stable";
    const step = Math.min(Math.max(gap / Math.sqrt(state.squares / state.count), -OUTLIER), OUTLIER);
    if (direction !== "fall") state.above = Math.max(0, state.above + step - tolerance);
    if (direction !== "rise") state.below = Math.max(0, state.below - step - tolerance);
    const { above, below } = state;
    if (Math.max(above, below) <= threshold) return Math.max(above, below) > threshold / 2 ? "warning" : "stable";
    Object.assign(state, { count: 0, mean: 0, squares: 0, above: 0, below: 0 });
    return above > below ? "rise" : "fall";
  }
}
