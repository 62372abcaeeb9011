import type { DataRecord } from "../core/data.js";

/** The hidden key under which a `NumberRecord`'s view names it. */
export const NUMBERS = Symbol("numbers");

/**
 * A record of numbers that is refilled for each row of a file. `view` reads like any record, so every model takes it;
 * `RecordEncoder` goes straight to `values` instead, which is what makes a table of numbers fast.
 */
export class NumberRecord {
  /** The number of each key, within `MAX_MAGNITUDE`, or NaN if it is missing. */
  readonly values: Float64Array;
  /** Whether it is known that none is missing. */
  complete = false;
  readonly view: DataRecord;

  /** `keys` must be distinct and sorted. */
  constructor(readonly keys: readonly string[]) {
    const values = new Float64Array(keys.length);
    this.values = values;
    this.view = Object.defineProperty({}, NUMBERS, { value: this });
    for (const [i, key] of keys.entries()) {
      Object.defineProperty(this.view, key, {
        enumerable: true,
        get: () => (Number.isNaN(values[i]) ? null : values[i]),
      });
    }
  }
}
