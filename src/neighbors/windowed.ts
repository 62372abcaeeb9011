// What the learners that keep a window of rows share.
import { integer, type Option } from "../core/options.js";
import type { Row } from "../core/row.js";
import { scratch } from "../wasm/memory.js";
import type { RowWindow } from "./row-window.js";

export function windowOption(rows: number, most: number): Option<number> {
  return integer(rows, 2, most, "How many of the latest rows are kept. Rows of a rare class are kept for longer.");
}

export const WINDOW_REMEDY = "Use a smaller window, fewer columns, or AutoClassifier or AutoRegressor.";

/** Gives the window plain columns up to this width. */
export function widen(window: RowWindow, width: number): void {
  while (window.width < width) window.addColumn("plain");
}

/** The bent view of a dense row, in scratch. */
export function bentOf(window: RowWindow, row: Row): number {
  const bent = scratch(window.width);
  window.scale(scratch(window.width), bent, row.values);
  return bent;
}

/** Adds a dense row to the window. Returns its bent view, or 0 if the window was refitted. */
export function keep(window: RowWindow, row: Row, target: number, classes: number): number {
  const bent = scratch(window.width);
  const strange = window.scale(scratch(window.width), bent, row.values);
  return window.add(row.values, bent, strange, target, classes) ? 0 : bent;
}
