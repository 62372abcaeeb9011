// Section 8.1.1 of the thesis, completed: the Gaussian that is closest to a Gaussian prior times exp(-C loss).
// It runs outside the module, because the loss may be a user's function.
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { GaussianHead } from "../linear/gaussian-head.js";
import type { Loss } from "../linear/losses.js";
import { covariance, intercept } from "../linear/options.js";
import { core } from "../wasm/modules.js";

export const posteriorOptions = {
  C: positive(1, "The weight of a row's loss against what was learnt before."),
  covariance: covariance(),
  intercept: intercept(),
};

/** The quadrature has this many cells on each side of the mean, each this many deviations wide. */
const CELLS = 12;
const CELL = 0.4;
const ROUNDS = 40;
const TOLERANCE = 1e-4;

let masses: number[] | undefined;

/** A Gaussian belief about the prediction for one row. */
class Belief {
  /** The expected first and second derivatives of the loss. */
  slope = 0;
  curvature = 0;

  constructor(
    private readonly loss: Loss,
    private readonly target: number,
  ) {}

  /**
   * Takes the expectations under N(mean, variance). Each cell gives its secant, so that they stay continuous in the mean
   * at a kink, and Stein's lemma gives the curvature from the slopes. Both are exact for a quadratic loss.
   */
  measure(mean: number, variance: number): void {
    const { loss, target } = this;
    masses ??= Array.from({ length: CELLS }, (_, k) => core.exp((-CELL * CELL * (k + 0.5) * (k + 0.5)) / 2));
    // Narrower cells would lose their secants to rounding.
    const width = Math.max(CELL * Math.sqrt(variance), 1e-6 * (Math.abs(mean) + Math.abs(target)), 1e-100);
    let right = loss.value(mean, target);
    let left = right;
    let slope = 0;
    let curvature = 0;
    let mass = 0;
    let moment = 0;
    for (let k = 0; k < CELLS; k++) {
      const nextRight = loss.value(mean + (k + 1) * width, target);
      const nextLeft = loss.value(mean - (k + 1) * width, target);
      slope += masses[k] * (nextRight - right + (left - nextLeft));
      curvature += masses[k] * (k + 0.5) * (nextRight - right - (left - nextLeft));
      mass += 2 * masses[k];
      moment += 2 * masses[k] * (k + 0.5) * (k + 0.5);
      right = nextRight;
      left = nextLeft;
    }
    this.slope = slope / (mass * width);
    this.curvature = Math.max(curvature / (moment * width * width), 0);
  }

  /** The move m from `prior` that solves m = -reach * slope, by Newton's method from `start` within a bracket. */
  solve(prior: number, start: number, reach: number, variance: number): number {
    let low = -Infinity;
    let high = Infinity;
    let move = start;
    for (let round = 0; round < ROUNDS; round++) {
      this.measure(prior + move, variance);
      const excess = move + reach * this.slope;
      const correction = excess / (1 + reach * this.curvature);
      if (!(Math.abs(correction) > TOLERANCE * Math.min(Math.sqrt(variance), Math.abs(move)))) return move - correction;
      if (excess > 0) high = move;
      else low = move;
      move -= correction;
      // A step may land near the far end of the bracket again and again, where the loss is straight on both sides.
      const margin = (high - low) / 16;
      if (
        round > 1 &&
        margin < Infinity &&
        !(move > low + margin && move < high - margin) &&
        Math.abs(correction) > margin
      )
        move = (low + high) / 2;
    }
    return move;
  }
}

/**
 * Moves a head to the posterior after one row, and returns the change in its prediction. With prior mean f and variance
 * v, the posterior has h = f - v C E[L'] and 1 / q = 1 / v + C E[L''], both expectations being under N(h, q).
 */
export function learnAnyLoss(head: GaussianHead, loss: Loss, C: number, row: Row, target: number): number {
  const work = head.work();
  const prior = head.margin(row);
  const variance = head.variance(row, work);
  if (variance < 1e-200) return 0;
  const belief = new Belief(loss, target);
  let move = 0;
  let spread = variance;
  for (let round = 0; round < ROUNDS; round++) {
    move = belief.solve(prior, move, variance * C, spread);
    const wanted = variance / (1 + variance * C * belief.curvature);
    if (!(Math.abs(wanted - spread) > TOLERANCE * spread)) break;
    // Damping ends the oscillation that a kink near the edge of the belief can cause.
    spread = round < 4 ? wanted : Math.sqrt(wanted * spread);
  }
  const gain = C * belief.curvature;
  if (!(Math.abs(move) < 1e100 && gain < 1e100)) return 0;
  head.step(row, work, variance, move / variance, gain);
  return move;
}
