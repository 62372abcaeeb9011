import { Part } from "./part.js";
import { MAX_LEVEL } from "./row.js";

// A level is a biased binary exponent, as `magnitudeLevel` gives it: one more is twice the size.

/** A value is suspect this many levels, about a thousand times, above the largest so far. */
const LEAP = 10;
/** Until there are rows to judge by, the level of 10^15 is the limit. */
const EARLY_LIMIT = 1072;
const EARLY_ROWS = 8;
/** This many suspects, each within PATIENCE rows of the last, are a new scale rather than accidents. */
const STREAK = 3;
const PATIENCE = 100;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The level of one number. */
export function levelOfNumber(value: number): number {
  bits.setFloat64(0, value);
  return (bits.getUint16(0) >> 4) & 2047;
}

/** Tells an isolated, enormous value from the rest of a stream, so that one row cannot ruin a model for good. */
export class Guard extends Part {
  readonly state = { peak: 0, passed: 0, streak: 0, lastSuspect: 0, stopped: 0 };
  /** Magnitudes below this pass and leave the peak as it is. It is 0 while that cannot be said of any. */
  ceiling = 0;

  override restored(): void {
    const { peak, passed } = this.state;
    bits.setFloat64(0, 0);
    if (passed >= EARLY_ROWS && peak > 0) bits.setUint16(0, Math.min(peak + 1, MAX_LEVEL) << 4);
    this.ceiling = bits.getFloat64(0);
  }

  /** Whether values of this level pass whatever comes before them. */
  isClear(level: number): boolean {
    const { peak, passed } = this.state;
    return passed >= EARLY_ROWS && peak > 0 && level <= peak + LEAP;
  }

  /** Records `count` rows that passed, of which the largest had this level. */
  record(level: number, count: number): void {
    const { state } = this;
    const moves = level > state.peak || state.passed < EARLY_ROWS;
    if (level > state.peak) state.peak = level;
    state.passed += count;
    if (moves) this.restored();
  }

  /** Decides on one row, and records it. */
  passes(level: number): boolean {
    const { state } = this;
    const judged = state.passed >= EARLY_ROWS && state.peak > 0;
    if (level > state.peak + LEAP && (judged || level > EARLY_LIMIT)) {
      state.streak = state.passed - state.lastSuspect <= PATIENCE ? state.streak + 1 : 1;
      state.lastSuspect = state.passed;
      if (state.streak < STREAK) {
        state.stopped++;
        return false;
      }
      state.streak = 0;
    }
    this.record(level, 1);
    return true;
  }
}
