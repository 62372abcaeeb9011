import { nonNegative, positive, type Resolved } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { core, linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import type { Loss } from "./losses.js";
import { intercept, VARIANTS, variant } from "./options.js";

export const generalizedOptions = {
  C: positive(1, "The largest step, as a multiple of the gradient."),
  variant: variant("linear"),
  epsilon: nonNegative(0, "Losses up to this size cause no step."),
  intercept: intercept(),
};

/** A longer step, which a nearly flat loss can ask of the hard variant, could overflow. */
const LONGEST_STEP = 1e100;

/** An intercept and weights that take passive-aggressive steps on any loss. */
export class GeneralizedHead extends Part {
  readonly state = { weights: new Vector() };
  private readonly slack: number;

  constructor(
    private readonly options: Resolved<typeof generalizedOptions>,
    private readonly loss: Loss,
  ) {
    super();
    this.slack = VARIANTS.indexOf(options.variant);
  }

  margin(row: Row): number {
    return linear.headMargin(this.state.weights.ptr, row.values, row.indices, row.count);
  }

  /** Algorithm 5 of the thesis: the step that would bring the linearised loss down to epsilon. */
  update(row: Row, target: number, weight: number): void {
    const { C, epsilon, intercept } = this.options;
    const prediction = this.margin(row);
    const excess = this.loss.value(prediction, target) - epsilon;
    if (!(excess > 0)) return;
    const slope = this.loss.slope(prediction, target);
    const norm = core.dot(row.values, row.values, row.count);
    const step = -slope * linear.slackStep(this.slack, excess, slope * slope * norm, C * weight);
    if (!(Math.abs(step) < LONGEST_STEP)) return;
    const { weights } = this.state;
    core.addRow(weights.ptr + 8, step, row.values, row.indices, row.count);
    if (intercept) weights.set(0, weights.get(0) + step);
  }
}
