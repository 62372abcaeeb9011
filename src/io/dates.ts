// Dates as people write them. One with no zone is taken as UTC, so that the machine's zone never matters.
import type { DateOrder } from "./schema.js";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/;
const TIME =
  /(?:^|t|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?(?:([-+])(\d\d):?(\d\d)?)?$/;
const NUMERIC = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;

const SERIAL_OF_1970 = 25569;

/** Whether a cell could be a spreadsheet's number for a day from 1970 to 2064. */
export function isSerial(text: string): boolean {
  return /^\d{5}(?:\.\d+)?$/.test(text) && Number(text) >= SERIAL_OF_1970 && Number(text) < 60000;
}

function monthOf(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(word)) + 1;
}

/** The year, month and day of a date without its time. */
function partsOf(text: string, order: DateOrder): [year: string, month: number, day: number] | undefined {
  const numeric = NUMERIC.exec(text);
  if (numeric) {
    const [, a, mark, b, c] = numeric;
    // 1.2.10 is a version.
    if (mark === "." && text.length < 8) return undefined;
    if (a.length === 4 || order === "ymd") return [a, Number(b), Number(c)];
    return order === "mdy" ? [c, Number(a), Number(b)] : [c, Number(b), Number(a)];
  }
  const short = /^(\d{4})[-/](\d\d)$|^(\d{4})(\d\d)(\d\d)$|^(\d{4})年(\d\d?)月(\d\d?)日$/.exec(text)?.filter(Boolean);
  if (short) return [short[1], Number(short[2]), Number(short[3] ?? 1)];
  const words = text.replace(/(\d)(?:st|nd|rd|th)\b/, "$1").match(/[a-z]+|\d+/g) ?? [];
  const month = words.find(monthOf);
  const numbers = words.filter((word) => word !== month);
  if (!month || !numbers.every((word) => /^\d/.test(word))) return undefined;
  if (numbers.length === 1) return numbers[0].length === 4 ? [numbers[0], monthOf(month), 1] : undefined;
  const [day, year] = numbers[0]?.length === 4 ? numbers.reverse() : numbers;
  return numbers.length === 2 ? [year, monthOf(month), Number(day)] : undefined;
}

function timeOf([
  ,
  hours,
  minutes,
  seconds = "0",
  fraction = "0",
  half,
  sign,
  zoneHours,
  zoneMinutes = "0",
]: string[]): number {
  if (Number(hours) > (half ? 12 : 24) || Number(minutes) > 59 || Number(seconds) > 60) return Number.NaN;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const zone = sign ? Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes)) : 0;
  return (
    1000 * (60 * (60 * hour + Number(minutes) - zone) + Number(seconds)) + Number(fraction.padEnd(3, "0").slice(0, 3))
  );
}

/** Milliseconds since 1970, or NaN. A time alone falls on 1 January 1970. */
export function parseDate(given: string, order: DateOrder): number {
  if (given.length > 60) return Number.NaN;
  if (order === "serial")
    return isSerial(given) ? 1000 * Math.round((Number(given) - SERIAL_OF_1970) * 86400) : Number.NaN;
  const lower = given.toLowerCase().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const text = order === "time" ? lower.replace(/^(\d\d?)\.(\d\d)\.(\d\d)$/, "$1:$2:$3") : lower;
  const clock = TIME.exec(text);
  const time = clock ? timeOf(clock) : 0;
  if (order === "time") return clock?.index === 0 ? time : Number.NaN;
  const parts = partsOf(clock ? text.slice(0, clock.index) : text, order);
  if (!parts || (parts[0].length !== 2 && parts[0].length !== 4)) return Number.NaN;
  const [written, month, day] = parts;
  // Two-digit years run from 1969 to 2068, as in POSIX.
  const year = Number(written) + (written.length === 4 ? 0 : Number(written) < 69 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, day));
  return year >= 1000 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.getTime() + time
    : Number.NaN;
}

export const DATE_ORDERS: readonly DateOrder[] = ["mdy", "dmy", "ymd", "time"];

export function looksLikeDate(text: string): boolean {
  return /\d/.test(text) && DATE_ORDERS.some((order) => !Number.isNaN(parseDate(text, order)));
}

/** How well an order reads some cells. */
export interface DateFit {
  readonly order: DateOrder;
  readonly times: number[];
  /** How many cells it reads. */
  readonly count: number;
  /** The sum of the steps between them, which the right order keeps small in a file that runs in time. */
  readonly travel: number;
}

export function fitDates(cells: readonly string[], order: DateOrder): DateFit {
  const times = cells.map((cell) => parseDate(cell, order));
  const read = times.filter((time) => !Number.isNaN(time));
  return {
    order,
    times,
    count: read.length,
    travel: read.reduce((sum, time, i) => sum + Math.abs(time - read[Math.max(i - 1, 0)]), 0),
  };
}
