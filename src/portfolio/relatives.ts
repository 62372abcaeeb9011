// The checks that price relatives pass on their way in.
import { blockLength, type DenseRow, Matrix } from "../core/data.js";
import { DataError, describe, located } from "../errors.js";
import { heap, read, requireMemory, scratch } from "../wasm/memory.js";
import { portfolio } from "../wasm/modules.js";

/** One row for each day and one column for each asset: its closing price over the one before. */
export type Relatives = readonly DenseRow[] | Matrix;

/** No price moves by more than this factor in a day. The bound keeps every product of the strategies finite. */
export const LARGEST_RELATIVE = 1e12;

function badRelative(asset: number, value: unknown): DataError {
  const remedy = "Give today's price over yesterday's, from 1e-12 to 1e12, and 1 for an asset that did not trade.";
  return new DataError("INVALID_ROW", `The price relative of asset ${asset} is ${describe(value)}. ${remedy}`);
}

function lengthOf(x: unknown): number {
  if ((Array.isArray(x) || x instanceof Float64Array || x instanceof Float32Array) && x.length > 0) return x.length;
  throw new DataError(
    "INVALID_ROW",
    `A day must be an array with a price relative for each asset, not ${describe(x)}.`,
  );
}

function checkWidth(found: number, assets: number): void {
  if (found === assets) return;
  const remedy = "Give every day the same assets, with 1 for any that did not trade.";
  throw new DataError("WRONG_WIDTH", `The day has ${found} price relatives, but there are ${assets} assets. ${remedy}`);
}

/** Checks a day and copies it to `pointer`. */
export function stageDay(pointer: number, x: DenseRow, assets: number): void {
  checkWidth(lengthOf(x), assets);
  const { f64 } = heap;
  const start = pointer >> 3;
  if (Array.isArray(x)) {
    for (let i = 0; i < assets; i++) {
      const value: unknown = x[i];
      if (typeof value !== "number") throw badRelative(i, value);
      f64[start + i] = value;
    }
  } else {
    f64.set(x, start);
  }
  const bad = portfolio.firstOutside(pointer, assets, 1 / LARGEST_RELATIVE, LARGEST_RELATIVE);
  if (bad >= 0) throw badRelative(bad, read(pointer, bad));
}

/** The number of assets of a day, where `known` is 0 if the day is to decide. */
export function assetsOf(x: DenseRow, known: number): number {
  return known || lengthOf(x);
}

/** Checks all the days, and copies them to scratch. */
export function stageDays(relatives: Relatives, known: number): { values: number; days: number; assets: number } {
  const days = blockLength(relatives);
  if (days === 0) throw new DataError("INVALID_ROW", "There are no price relatives. Give at least one day.");
  const row = (day: number): DenseRow => (relatives instanceof Matrix ? relatives.row(day) : relatives[day]);
  let day = 0;
  try {
    const assets = assetsOf(row(0), known);
    requireMemory(8 * days * assets, `A table of ${days} days by ${assets} assets`, "Use fewer days or assets.");
    const values = scratch(days * assets);
    if (relatives instanceof Matrix && relatives.columns === assets) {
      heap.f64.set(relatives.data, values >> 3);
      const bad = portfolio.firstOutside(values, days * assets, 1 / LARGEST_RELATIVE, LARGEST_RELATIVE);
      day = bad < 0 ? days : Math.floor(bad / assets);
    }
    for (; day < days; day++) stageDay(values + 8 * day * assets, row(day), assets);
    return { values, days, assets };
  } catch (error) {
    throw located(error, `Row ${day}`);
  }
}
