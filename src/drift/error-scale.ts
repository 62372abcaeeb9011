import { Part } from "../core/part.js";

/** Turns a regressor's errors into losses in [0, 1), which detectors need, whatever the target's units. */
export class ErrorScale extends Part {
  /** The mean of the targets so far, and their mean distance from it. */
  readonly state = { count: 0, mean: 0, spread: 0 };

  /** The loss of a prediction: one half when it is off by as much as the mean would usually be. */
  loss(prediction: number, target: number): number {
    const { state } = this;
    const gap = target - state.mean;
    state.count++;
    state.mean += gap / state.count;
    if (state.count > 1) state.spread += (Math.abs(gap) - state.spread) / (state.count - 1);
    const error = Math.abs(prediction - target);
    return error > 0 ? 1 / (1 + state.spread / error) : 0;
  }
}
