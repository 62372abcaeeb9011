import type { DataRecord } from "../core/data.js";
import { MAX_MAGNITUDE } from "../core/row.js";
import { DataError, describe } from "../errors.js";
import { text } from "../wasm/modules.js";
import { forEachLeaf } from "./flatten.js";
import { NUMBERS, type NumberRecord } from "./number-record.js";

const DAY = 86_400_000;
const CYCLES = [
  ["day", DAY],
  ["week", 7 * DAY],
  ["year", 365.2425 * DAY],
] as const;
/** A date as JSON carries one. */
const ISO_DATE =
  /^(\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{3})?)?\d*(Z|[-+]\d\d:\d\d)?)?$/;

/** The time that a string names in ISO 8601, in UTC unless it has a zone; or NaN. */
function isoTime(value: string): number {
  const parts = value[4] === "-" && ISO_DATE.exec(value);
  if (!parts) return Number.NaN;
  // Engines differ on a day past the end of its month, so the day is added afterwards.
  const [, date, minutes = "00:00", seconds = "", zone = "Z"] = parts;
  return Date.parse(`${date.slice(0, 8)}01T${minutes}${seconds}${zone}`) + (Number(date.slice(8)) - 1) * DAY;
}

/** Reads a record once into flat arrays, in the sorted order of its keys, and refuses values that cannot be encoded. */
export class RecordReader {
  /** The keys, sorted. The array is replaced, not changed, when a record has other keys than the one before. */
  keys: readonly string[] = [];
  /** For each key its number, or NaN. */
  numbers: Float64Array = new Float64Array(0);
  /** For each key its string, or `undefined`. */
  categories: (string | undefined)[] = [];
  /** How many keys have a string. */
  strings = 0;
  /** How many keys are known to have no value. */
  missing = 0;
  /** Whether every key has a number. */
  allNumbers = false;
  /** The keys as the last record listed them, and where each is in `keys`. */
  private listed: string[] = [];
  private places: number[] = [];
  /** What `numbers` is, unless it is borrowed from a `NumberRecord`. */
  private own = new Float64Array(0);
  /** Whether the value of each of `keys` is taken as a string, whatever it is. */
  private literal: boolean[] = [];

  constructor(private readonly literalKeys: ReadonlySet<string>) {}

  read(record: DataRecord): void {
    const direct = (record as { [NUMBERS]?: NumberRecord })[NUMBERS];
    if (direct && direct.keys === this.keys) {
      this.numbers = direct.values;
      if (this.strings > 0) this.categories.fill(undefined);
      this.strings = this.missing = 0;
      this.allNumbers = direct.complete;
      return;
    }
    if (direct || !this.readListed(record)) this.readOther(record, direct);
  }

  /** Reads a record that has other keys than the last, or that is not flat. */
  private readOther(record: DataRecord, direct: NumberRecord | undefined): void {
    const flat = this.flatten(record);
    if (!direct && this.readListed(flat)) return;
    this.allNumbers = false;
    this.listed = Object.keys(flat);
    this.keys = [...this.listed].sort();
    const placeOf = new Map(this.keys.map((key, place) => [key, place]));
    this.places = this.listed.map((key) => placeOf.get(key) ?? 0);
    this.own = new Float64Array(this.keys.length);
    this.categories = this.keys.map(() => undefined);
    this.literal = this.keys.map((key) => this.literalKeys.has(key));
    if (direct && !this.literal.includes(true)) this.keys = direct.keys;
    this.readListed(flat);
  }

  /**
   * Copies a record of ordinary numbers, with the keys of the last that was read, to `into` in the order of `keys`. It
   * returns false for any other, and leaves the reader as it is.
   */
  copyNumbers(record: DataRecord, into: Float64Array, start: number): boolean {
    const { listed, places } = this;
    if (!this.allNumbers || this.numbers !== this.own) return false;
    let i = 0;
    for (const key in record) {
      if (i === listed.length || key !== listed[i]) return false;
      const value = record[key];
      if (typeof value !== "number" || !(Math.abs(value) <= MAX_MAGNITUDE)) return false;
      into[start + places[i++]] = value;
    }
    return i === listed.length;
  }

  /** Returns false unless the record is flat, and lists the same keys in the same order as the one before. */
  private readListed(record: DataRecord): boolean {
    const { listed, places, own: numbers, categories, literal } = this;
    this.numbers = numbers;
    let i = 0;
    // Until the whole record is read, any key may have a string.
    this.strings = listed.length;
    this.allNumbers = false;
    let strings = 0;
    let missing = 0;
    for (const key in record) {
      if (i === listed.length || key !== listed[i]) return false;
      const place = places[i++];
      const value = record[key];
      if (typeof value === "number" && Number.isFinite(value) && !literal[place]) {
        numbers[place] = Math.min(Math.max(value, -MAX_MAGNITUDE), MAX_MAGNITUDE);
        categories[place] = undefined;
        continue;
      }
      numbers[place] = Number.NaN;
      if (value === null || value === undefined || value === "") categories[place] = undefined;
      else if (typeof value === "boolean") categories[place] = value ? "true" : "false";
      else if (typeof value === "string" && (literal[place] || Number.isNaN(isoTime(value)))) categories[place] = value;
      else return false;
      if (categories[place] === undefined) missing++;
      else strings++;
    }
    if (i < listed.length) return false;
    this.strings = strings;
    this.missing = missing;
    this.allNumbers = strings + missing === 0;
    return true;
  }

  /** The record with only numbers, strings, booleans and nulls in it. A date gives its place in each of the cycles. */
  private flatten(record: DataRecord): DataRecord {
    const flat: Record<string, unknown> = Object.create(null);
    forEachLeaf(record, (key, value) => {
      const literal = this.literalKeys.has(key);
      const time =
        value instanceof Date ? value.getTime() : typeof value === "string" && !literal ? isoTime(value) : Number.NaN;
      if (!Number.isNaN(time)) {
        for (const [name, period] of CYCLES) {
          const turns = (time % period) / period;
          flat[`${key}.${name}.sin`] = text.sineOfTurns(turns);
          flat[`${key}.${name}.cos`] = text.sineOfTurns(turns + 0.25);
        }
      } else if (typeof value === "bigint" || Number.isFinite(value)) {
        flat[key] = literal ? String(value) : Math.min(Math.max(Number(value), -MAX_MAGNITUDE), MAX_MAGNITUDE);
      } else if (typeof value === "string" || typeof value === "boolean" || value === null || value === undefined) {
        flat[key] = value;
      } else {
        const remedy =
          "A record holds finite numbers, strings, booleans, dates, arrays and plain objects; write null for a missing value.";
        const found = value instanceof Date ? "an invalid date" : describe(value);
        throw new DataError("INVALID_ROW", `Column ${describe(key)} is ${found}. ${remedy}`);
      }
    });
    return flat;
  }
}
