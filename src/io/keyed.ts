// Rows that name their own values, as those of JSON and Parquet do.
import { located } from "../errors.js";
import { forEachLeaf } from "../preprocessing/flatten.js";
import { requireColumns } from "./limits.js";
import type { RawRow } from "./lines.js";
import { commonest } from "./split.js";

/** A flat row under its own keys. */
export interface KeyedRow {
  readonly values: Map<string, unknown>;
  readonly line: number;
}

/** Flattens an object. The items of a bare array are named like the columns of a table with no header. */
export function keyedRow(value: object, line: number): KeyedRow {
  const values = new Map<string, unknown>();
  const record = Array.isArray(value) ? Object.fromEntries(value.map((item, i) => [`column${i + 1}`, item])) : value;
  try {
    forEachLeaf(record, (key, leaf) => values.set((/[^ -~]/.test(key) ? key.normalize("NFC") : key).trim(), leaf));
  } catch (error) {
    throw located(error, `Line ${line}`);
  }
  requireColumns(values.size, line);
  return { values, line };
}

/** The columns that the first rows have between them, and the means to lay any row out by them. */
export class KeyedColumns {
  readonly names: string[];
  private readonly places: Map<string, number>;

  constructor(rows: readonly KeyedRow[]) {
    const counts = new Map<string, number>();
    for (const { values } of rows) for (const key of values.keys()) counts.set(key, (counts.get(key) ?? 0) + 1);
    const order = new Map([...counts.keys()].map((key, i) => [key, i]));
    // Where keys are many and rare, as words are, only the common ones are columns; the rest go with their rows.
    const least = counts.size > 1000 ? rows.length / 10 : 0;
    const names = [...counts.keys()].filter((key) => (counts.get(key) ?? 0) >= least);
    // The default target is the last column, so that is the key with which most rows end.
    const [place] = commonest(rows.map(({ values }) => order.get([...values.keys()].at(-1) ?? "") ?? -1));
    const last = [...order.keys()][place];
    this.names = names.sort((a, b) => Number(a === last) - Number(b === last));
    this.places = new Map(names.map((name, i) => [name, i]));
  }

  layOut({ values, line }: KeyedRow): RawRow {
    const cells = new Array<unknown>(this.names.length).fill(null);
    let extra: Record<string, unknown> | undefined;
    for (const [key, value] of values) {
      const place = this.places.get(key);
      if (place !== undefined) {
        cells[place] = value;
      } else {
        extra ??= Object.create(null) as Record<string, unknown>;
        extra[key] = typeof value === "number" && !Number.isFinite(value) ? null : value;
      }
    }
    return { cells, line, extra };
  }
}
