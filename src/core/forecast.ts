import type { Label } from "./labels.js";

/** An object without a prototype, from each label to a number. */
export type ByLabel<L extends Label> = Record<`${L}`, number>;

/** A Gaussian belief about a target. */
export interface Distribution {
  mean: number;
  variance: number;
}

/** A range that is expected to hold a target. */
export interface Interval {
  lower: number;
  upper: number;
}

/** Everything that a learner says about one row. The learner owns it, and fills it anew for the next row. */
export class Forecast {
  /** A classifier's choice; `undefined` if it has learnt nothing. */
  label: Label | undefined = undefined;
  /** A regressor's prediction, or the margin of a classifier of two classes, larger meaning more positive. */
  value = 0;
  /** The variance of the target; NaN if the model has none or no detail was asked for. */
  variance = Number.NaN;
  /** The classes that `margins` and `probabilities` follow. Both are filled only if detail was asked for. */
  classes: readonly Label[] = [];
  readonly margins: number[] = [];
  readonly probabilities: number[] = [];

  /** Says nothing, as a model that has learnt nothing does. */
  clear(): this {
    this.label = undefined;
    this.value = 0;
    this.variance = Number.NaN;
    if (this.classes.length > 0) this.classes = [];
    return this;
  }

  byLabel<L extends Label>(values: readonly number[]): ByLabel<L> {
    const result = Object.create(null);
    for (const [index, label] of this.classes.entries()) result[String(label)] = values[index];
    return result;
  }
}
