import type { DataRecord } from "../core/data.js";
import { MAX_MAGNITUDE } from "../core/row.js";
import { DataError, describe } from "../errors.js";

/** Reads a record once into flat arrays, in the sorted order of its keys, and refuses values that cannot be encoded. */
export class RecordReader {
  /** The keys, sorted. The array is replaced, not changed, when a record has other keys than the one before. */
  keys: readonly string[] = [];
  /** For each key its number, or NaN. */
  numbers = new Float64Array(0);
  /** For each key its category, or `undefined`. */
  categories: (string | undefined)[] = [];
  /** The keys as the last record listed them, and where each is in `keys`. */
  private listed: string[] = [];
  private places: number[] = [];

  read(record: DataRecord): void {
    if (this.readListed(record)) return;
    this.listed = [];
    for (const key in record) this.listed.push(key);
    this.keys = [...this.listed].sort();
    const placeOf = new Map(this.keys.map((key, place) => [key, place]));
    this.places = this.listed.map((key) => placeOf.get(key) ?? 0);
    this.numbers = new Float64Array(this.keys.length);
    this.categories = this.keys.map(() => undefined);
    this.readListed(record);
  }

  /** Returns false if the record does not list the same keys, in the same order, as the one before. */
  private readListed(record: DataRecord): boolean {
    const { listed, places, numbers, categories } = this;
    let i = 0;
    for (const key in record) {
      if (i === listed.length || key !== listed[i]) return false;
      const place = places[i++];
      const value = record[key];
      if (typeof value === "number" && Number.isFinite(value)) {
        numbers[place] = Math.min(Math.max(value, -MAX_MAGNITUDE), MAX_MAGNITUDE);
        categories[place] = undefined;
      } else {
        numbers[place] = Number.NaN;
        categories[place] = categoryOf(key, value);
      }
    }
    return i === listed.length;
  }
}

function categoryOf(key: string, value: unknown): string | undefined {
  if (typeof value === "string") return value === "" ? undefined : value;
  if (typeof value === "boolean") return value ? "true" : "false";
  if (value === null || value === undefined) return undefined;
  const remedy = "A record holds finite numbers, strings and booleans; write null for a missing value.";
  throw new DataError("INVALID_ROW", `Column ${describe(key)} is ${describe(value)}. ${remedy}`);
}
