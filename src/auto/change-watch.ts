import { Part } from "../core/part.js";

/** It says nothing until it has seen this many rows of a concept. */
const PATIENCE = 200;
/** In deviations of the loss: the rise that is let pass in each row, and the sum of the rest that counts as a leap. */
const SLACK = 0.25;
const LEAP = 15;
/** The recent vote must lead by this many standard errors. */
const LEAD = 3;

/**
 * Tells when the rows of the window have begun to mislead: the loss has leapt, by the cumulative sum of Page,
 * "Continuous Inspection Schemes", and since the leap a vote among recent rows has beaten one among all. A move to new
 * ground raises the loss too, but then old rows do no harm, and the two votes agree.
 */
export class ChangeWatch extends Part {
  readonly state = {
    rows: 0,
    mean: 0,
    variance: 0,
    /** The sum, the rows since it was last 0, and over those the recent vote's lead and its squares. */
    excess: 0,
    run: 0,
    lead: 0,
    leadSquares: 0,
  };

  /** Takes a row's loss, and by how much the recent vote did better. Returns the age in rows of a change, or 0. */
  update(loss: number, lead: number): number {
    const { state } = this;
    const gap = loss - state.mean;
    const deviation = Math.sqrt(state.variance) + 1e-100;
    if (++state.rows > PATIENCE) state.excess = Math.max(state.excess + Math.min(gap / deviation, 3) - SLACK, 0);
    const going = Number(state.excess > 0);
    state.run = going * (state.run + 1);
    state.lead = going * (state.lead + lead);
    state.leadSquares = going * (state.leadSquares + lead * lead);
    const rate = 1 / Math.min(1 + (state.rows - 1) / 2, 1000);
    state.mean += rate * gap;
    state.variance += rate * (gap * gap - state.variance);
    if (state.excess < LEAP || state.lead <= LEAD * Math.sqrt(state.leadSquares)) return 0;
    state.rows = 0;
    state.excess = 0;
    return state.run;
  }
}
