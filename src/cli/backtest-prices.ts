// From a table of prices, as people download it, to price relatives.
import { type Matrix, matrix } from "../core/data.js";
import { describe } from "../errors.js";
import { counted, invalidFile } from "../io/log.js";
import { listNames, looseName } from "../io/schema.js";
import type { TableFile, TableRow } from "../io/table.js";
import { LARGEST_RELATIVE } from "../portfolio/relatives.js";
import { note } from "./progress.js";

const DAY = 86_400_000;
/** The columns that hold the price of a quote, best first. */
const PRICE_NAMES = ["adj close", "adj. close", "adjusted close", "adjclose", "close", "close/last", "price"];

/** The prices of one date, with the line of each. */
interface Day {
  readonly time: number;
  readonly quotes: Map<string, { value: number; line: number }>;
}

export interface Prices {
  readonly assets: string[];
  readonly relatives: Matrix;
  /** The date of each row of `relatives`, in milliseconds since 1970, if the file has dates. */
  readonly times: number[] | undefined;
  /** The rows in a year, as the dates show it; 252 without dates. */
  readonly periodsPerYear: number;
}

/** Which columns hold the dates, the prices and, in a table with a row for each date and asset, the assets' names. */
function layoutOf(
  { columns }: TableFile,
  rows: readonly TableRow[],
): { date: number; symbol: number; prices: number[] } {
  const names = columns.map(({ name }) => looseName(name));
  const date = columns.findIndex(({ type }) => type === "date");
  const numeric = [...columns.keys()].filter((i) => rows.some(({ cells }) => typeof cells[i] === "number"));
  if (numeric.length === 0) throw invalidFile("There is no column of prices. Give a column of numbers for each asset.");
  const named = PRICE_NAMES.map((name) => names.indexOf(name)).find((i) => numeric.includes(i));
  const price = named ?? (numeric.length === 1 ? numeric[0] : -1);
  const repeats = date >= 0 && new Set(rows.map(({ cells }) => Number(cells[date]))).size < rows.length;
  const symbol = repeats && price >= 0 ? columns.findIndex(({ type }) => type === "category" || type === "text") : -1;
  if (symbol >= 0) {
    note(`Each row is one asset's price: ${describe(columns[price].name)} by ${describe(columns[symbol].name)}.`);
    return { date, symbol, prices: [price] };
  }
  if (named !== undefined && names.includes("high") && names.includes("low")) {
    note(`These are the quotes of one asset; its price is ${describe(columns[named].name)}.`);
    return { date, symbol, prices: [named] };
  }
  const unused = columns.filter(({ type }, i) => i !== date && type !== "ignored" && !numeric.includes(i));
  if (unused.length > 0) note(`Left out, as they hold no prices: ${listNames(unused.map(({ name }) => name))}.`);
  return { date, symbol, prices: numeric };
}

/** The days in order of date, or without dates in the order of the file. */
function daysOf(
  table: TableFile,
  rows: readonly TableRow[],
  what: string,
): { days: Day[]; assets: string[]; dated: boolean } {
  const { date, symbol, prices } = layoutOf(table, rows);
  const { log, columns } = table;
  const assets = new Set(symbol < 0 ? prices.map((i) => columns[i].name) : []);
  const days = new Map<number, Day>();
  for (const [place, { cells, line }] of rows.entries()) {
    if (cells[date] === null || cells[symbol] === null) {
      log.skip(line, "no date or asset", `the ${cells[date] === null ? "date" : "asset's name"} is missing`);
      continue;
    }
    const time = date < 0 ? place : Number(cells[date]);
    for (const column of prices) {
      const value = cells[column];
      if (typeof value !== "number") continue;
      const asset = symbol < 0 ? columns[column].name : String(cells[symbol]);
      const start = `${log.unit} ${line}: the ${what} of ${describe(asset)}`;
      if (value <= 0) {
        const remedy = "Leave the cell empty if there was no trade, or pass --ignore if the column is no asset.";
        throw invalidFile(`${start} is ${value}, but must be above 0. ${remedy}`);
      }
      const day = days.get(time) ?? { time, quotes: new Map() };
      const earlier = day.quotes.get(asset);
      if (earlier && earlier.value !== value) {
        throw invalidFile(
          `${start} differs from that of line ${earlier.line}, which has the same date. Keep one of them.`,
        );
      }
      days.set(time, day);
      day.quotes.set(asset, { value, line });
      assets.add(asset);
    }
  }
  const inFile = [...days.values()];
  if (symbol < 0 && inFile.some((day, i) => i > 0 && day.time < inFile[i - 1].time))
    note("The rows are sorted by date, oldest first.");
  return { days: inFile.sort((a, b) => a.time - b.time), assets: [...assets], dated: date >= 0 };
}

/** The customary number of rows in a year that is nearest to what the dates show, if one is near. */
function periodsOf(days: readonly Day[]): number {
  const gaps = days.slice(1).map((day, i) => (day.time - days[i].time) / DAY);
  if (gaps.length === 0) return 252;
  const usual = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1];
  const shown = (365.25 * gaps.length) / gaps.reduce((sum, gap) => sum + gap);
  if (usual > 0.9 && usual < 4) return gaps.length > 10 && shown > 330 ? 365 : 252;
  return [52, 12, 4, 1].find((periods) => Math.abs((periods * usual) / 365.25 - 1) < 0.15) ?? shown;
}

/** Says so if the numbers look like the other kind than the flag claims. */
function checkKind(days: readonly Day[], areRelatives: boolean): void {
  const values = days.flatMap(({ quotes }) => Array.from(quotes.values(), ({ value }) => value));
  const nearOne = values.filter((value) => Math.abs(value - 1) < 0.1).length / values.length;
  if (!areRelatives && nearOne > 0.9)
    note("Nearly all the prices are close to 1. If they are price relatives, pass --relatives.");
  if (areRelatives && nearOne < 0.1)
    note("Few of the relatives are close to 1. If they are prices, leave out --relatives.");
}

/** Reads prices, or relatives. An asset keeps its last price over a gap, and is worth a constant until its first. */
export async function readPrices(table: TableFile, areRelatives: boolean): Promise<Prices> {
  const rows: TableRow[] = [];
  for await (const row of table) rows.push(row);
  const { days, assets, dated } = daysOf(table, rows, areRelatives ? "price relative" : "price");
  for (const line of table.log.summary()) note(line);
  const first = areRelatives ? 0 : 1;
  if (days.length <= first) throw invalidFile("A backtest needs prices on at least two dates.");
  checkKind(days, areRelatives);
  const data = new Float64Array((days.length - first) * assets.length).fill(1);
  const late: string[] = [];
  let gaps = 0;
  for (const [column, asset] of assets.entries()) {
    let last: number | undefined;
    if (!days[0].quotes.has(asset)) late.push(asset);
    for (const [row, { quotes }] of days.entries()) {
      const quote = quotes.get(asset);
      if (!quote) {
        gaps += Number(last !== undefined);
        continue;
      }
      const relative = areRelatives ? quote.value : quote.value / (last ?? quote.value);
      if (!(relative <= LARGEST_RELATIVE && relative >= 1 / LARGEST_RELATIVE)) {
        throw invalidFile(
          `${table.log.unit} ${quote.line}: ${describe(asset)} moves by a factor of ${relative}. Mend the cell.`,
        );
      }
      if (row >= first) data[(row - first) * assets.length + column] = relative;
      last = quote.value;
    }
  }
  if (late.length > 0) note(`Starting late, and counted as cash until then: ${listNames(late)}.`);
  if (gaps > 0) note(`Kept the last price over ${counted(gaps, "missing cell")}.`);
  return {
    assets,
    relatives: matrix(data, days.length - first, assets.length),
    times: dated ? days.slice(first).map(({ time }) => time) : undefined,
    periodsPerYear: dated ? periodsOf(days) : 252,
  };
}
