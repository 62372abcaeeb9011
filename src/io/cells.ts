// One cell, read as its column's type.
import { describe } from "../errors.js";
import { parseDate } from "./dates.js";
import { parseNumber } from "./numbers.js";
import type { Cell, Column } from "./schema.js";

/** Reads a cell. It gives `null` for a missing value, and `undefined` for one that does not fit the column. */
export type CellReader = (raw: unknown) => Cell | undefined;

const MISSING = /^(?:|\?|na|n\/a|#n\/a|<na>|null|nan|\\n)$/i;
/** Words that mean a missing value among numbers, dates or booleans, but may be a category. */
const NO_VALUE = /^(?:[-–—.]|--|none|nil|nat|missing|unknown|undefined|n\.a\.)$/i;

export function trimmed(raw: unknown): unknown {
  return typeof raw === "string" ? (raw.endsWith("\0") ? raw.replaceAll("\0", "") : raw).trim() : raw;
}

export function isMissing(raw: unknown): boolean {
  return typeof raw === "string"
    ? raw.length < 5 && MISSING.test(raw)
    : raw === null || raw === undefined || Number.isNaN(raw);
}

export function isNoValue(raw: unknown): boolean {
  return typeof raw === "string" && NO_VALUE.test(raw);
}

/** What true, false, yes or no means, in any letter case. */
export function parseBoolean(raw: unknown): boolean | undefined {
  if (typeof raw !== "string") return typeof raw === "boolean" ? raw : undefined;
  return /^(?:true|yes)$/i.test(raw) ? true : /^(?:false|no)$/i.test(raw) ? false : undefined;
}

function toText(raw: unknown): string {
  if (typeof raw !== "string") return raw instanceof Date ? (raw.toJSON() ?? "") : String(raw);
  return /[\u0300-\u036f\u1100-\u11ff\u3099\u309a]/.test(raw) ? raw.normalize("NFC") : raw;
}

function valueReader({ type, decimal = ".", dateOrder = "ymd", spelling }: Column): CellReader {
  const number = (raw: unknown): number | undefined => {
    const value = typeof raw === "string" ? parseNumber(raw, decimal) : raw instanceof Date ? Number.NaN : Number(raw);
    return Number.isFinite(value) ? value : undefined;
  };
  if (type === "number") return number;
  if (type === "any")
    return (raw) => (typeof raw === "boolean" || raw instanceof Date ? raw : (number(raw) ?? toText(raw)));
  if (type === "boolean") {
    return (raw) => {
      const value = parseBoolean(raw) ?? (/^[01]$/.test(String(raw)) ? Number(raw) === 1 : undefined);
      return spelling && value !== undefined ? spelling[Number(value)] : value;
    };
  }
  if (type !== "date") return toText;
  return (raw) => {
    const time = raw instanceof Date ? raw.getTime() : parseDate(String(raw), dateOrder);
    return Number.isNaN(time) ? undefined : new Date(time);
  };
}

export function cellReader(column: Column): CellReader {
  const read = valueReader(column);
  return (given) => {
    const raw = trimmed(given);
    return isMissing(raw) ? null : (read(raw) ?? (isNoValue(raw) ? null : undefined));
  };
}

/** Why a cell does not fit its column, with the flag that would make it fit. */
export function misfit({ name, type, decimal, dateOrder }: Column, raw: unknown): string {
  const start = `${describe(raw)} in column ${describe(name)} is not`;
  if (type === "boolean") return `${start} true, false, yes or no (for other values, use --categorical)`;
  if (type === "date") {
    const other = dateOrder === "dmy" ? "mdy" : "dmy";
    return `${start} a date${Number.isNaN(parseDate(String(raw), other)) ? "" : ` in the order ${dateOrder} (try --date-order ${other})`}`;
  }
  const otherMark = !Number.isNaN(parseNumber(String(raw), decimal === "," ? "." : ","));
  return `${start} a number${otherMark ? ` with a decimal ${decimal === "," ? "comma" : "point"} (see --decimal)` : ""}`;
}
