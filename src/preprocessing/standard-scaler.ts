import { number } from "../core/options.js";
import { MAX_MAGNITUDE, type Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { ColumnScaler } from "./column-scaler.js";
import { Moments } from "./moments.js";

const options = {
  clip: number(
    10,
    "a number above 0, or Infinity",
    (n) => n > 0,
    "The most standard deviations that an output may lie from 0.",
  ),
};

/**
 * Brings each column to mean 0 and variance 1, by its running moments. It centres dense rows and a record's numbers,
 * leaves a record's indicators and text alone, and divides a `sparse` row by the root mean square of each column's
 * entries, so that it stays sparse. A column's one largest value is left out of its moments while it lies over 100
 * deviations from the rest. A row costs its non-zeros.
 *
 * Welford, "Note on a Method for Calculating Corrected Sums of Squares and Products".
 *
 * @example
 * ```js
 * import { StandardScaler } from "freshet-ml";
 * const scaler = new StandardScaler();
 * scaler.learnMany([[10], [30]]);
 * scaler.transform([40]); // 2
 * ```
 */
export class StandardScaler extends ColumnScaler<typeof options> {
  static readonly spec: Spec = {
    name: "StandardScaler",
    task: "transformer",
    summary: "Brings each column to mean 0 and variance 1, by its running moments.",
    citation: 'Welford, "Note on a Method for Calculating Corrected Sums of Squares and Products"',
    options,
  };

  readonly state = { moments: new Moments() };
  /** @hidden */
  readonly clip = Math.min(this.options.clip, MAX_MAGNITUDE);

  protected override bytesFor(width: number): number {
    return Moments.bytesFor(width);
  }

  /** The moments guard each column by itself. */
  protected override passesGuard(): boolean {
    return true;
  }

  protected gather(row: Row, count: number, width: number): void {
    this.state.moments.grow(width);
    this.state.moments.add(row.values, row.indices, count);
  }

  protected scale(out: number, row: Row, count: number, shifted: boolean): void {
    this.state.moments.standardize(out, shifted, this.clip, row.values, row.indices, count);
  }
}
