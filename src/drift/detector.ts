import { Model } from "../core/model.js";
import { Part } from "../core/part.js";
import { MAX_MAGNITUDE } from "../core/row.js";
import { DataError, describe } from "../errors.js";
import { enter, explain, leave } from "../wasm/memory.js";

/** What a detector makes of its latest value. "rise" and "fall" are drifts. */
export type Verdict = "stable" | "warning" | "rise" | "fall";

class Tally extends Part {
  readonly state = { rows: 0, drifts: 0, verdict: "stable" as Verdict };
}

/** Watches a stream of numbers, usually a model's losses, and says when their distribution has changed. */
export abstract class DriftDetector<S extends object = object> extends Model<S> {
  private readonly tally = new Tally();

  override savedState(): Record<string, object> {
    return { ...super.savedState(), tally: this.tally };
  }

  /** The number of values so far. */
  get rows(): number {
    return this.tally.state.rows;
  }

  /** The number of drifts so far. */
  get drifts(): number {
    return this.tally.state.drifts;
  }

  /** "rise" or "fall" if the latest value completed a drift, "warning" if one may be under way, or else "stable". */
  get status(): Verdict {
    return this.tally.state.verdict;
  }

  /** Takes in a checked value. */
  protected abstract judge(value: number): Verdict;

  /** Throws unless the detector can take the value. */
  protected admit(value: number): void {
    if (!Number.isFinite(value))
      throw new DataError("INVALID_ROW", `${this.name} takes finite numbers, not ${describe(value)}.`);
  }

  /** Takes the next value, and returns whether it completes a drift. `true` counts as 1 and `false` as 0. */
  update(value: number | boolean): boolean {
    const number = typeof value === "boolean" ? Number(value) : value;
    this.admit(number);
    const { state } = this.tally;
    const mark = enter();
    try {
      state.rows++;
      state.verdict = this.judge(Math.min(Math.max(number, -MAX_MAGNITUDE), MAX_MAGNITUDE));
    } catch (error) {
      throw explain(error);
    } finally {
      leave(mark);
    }
    const drifted = state.verdict === "rise" || state.verdict === "fall";
    if (drifted) state.drifts++;
    return drifted;
  }
}
