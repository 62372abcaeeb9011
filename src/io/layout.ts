// Where a delimited table starts, and whether its first row names the columns.
import { isMissing } from "./cells.js";
import { looksLikeDate } from "./dates.js";
import { looksLikeNumber } from "./numbers.js";
import type { ExampleOptions } from "./options.js";
import { looseName } from "./schema.js";
import { type Cells, commonest } from "./split.js";

/** The most rows that may stand above the header. */
const MAX_TITLES = 50;

const USUAL_NAME = /^(?:text|message|label|target|class|category|name|id)$/;

export interface Layout {
  /** How many rows stand above the table. */
  readonly titles: number;
  /** The header's cells as the file has them, if it has one. */
  readonly header: readonly string[] | undefined;
  /** A name for each column; blank where the file gives none. */
  readonly names: readonly string[];
}

/** The number of cells, not counting empty ones at the end. */
export function extent(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

function isValue(cell: string): boolean {
  return looksLikeNumber(cell) || looksLikeDate(cell) || /^(true|false)$/i.test(cell);
}

/** R writes no name above its column of row names. */
function lacksFirstName([first, ...body]: readonly Cells[]): boolean {
  const width = first.cells.length + 1;
  if (width < 3 || body.length === 0 || first.cells.some((cell) => cell === "" || isValue(cell))) return false;
  if (!body[0].cells.some(isValue) || body.some(({ cells }) => cells.length !== width || cells[width - 1] === ""))
    return false;
  return new Set(body.map(({ cells }) => cells[0])).size === body.length;
}

function countTitles(rows: readonly Cells[]): number {
  const [width] = commonest(rows.map(({ cells }) => extent(cells)));
  const isTitle = ({ cells }: Cells, i: number): boolean => {
    if (
      /^sep=/i.test(cells[0]) ||
      (cells[0].startsWith("#") && (cells.length !== width || rows[i + 1]?.cells[0].startsWith("#")))
    )
      return true;
    if (extent(cells) >= width || lacksFirstName(rows.slice(i))) return false;
    const aboveNames = rows[i + 1]?.cells.slice(0, width).every((cell) => cell !== "" && !isValue(cell));
    if (isValue(cells[0])) return extent(cells) === 1 && aboveNames;
    if (cells.length < width || extent(cells) === 1) return true;
    return 2 * extent(cells) <= width && (aboveNames || extent(rows[i + 1]?.cells ?? []) < width);
  };
  return Math.max(
    0,
    rows.slice(0, MAX_TITLES).findIndex((row, i) => !isTitle(row, i)),
  );
}

function isHeader(first: readonly string[], body: readonly Cells[], { schema, target }: ExampleOptions): boolean {
  const words = first.filter((cell) => cell !== "" && !isValue(cell)).map(looseName);
  const known = new Set(schema?.columns.map(({ name }) => looseName(name)));
  const named = first.filter((cell) => known.has(looseName(cell))).length;
  if (words.some((word) => known.has(word)) || (named === first.length && named > 2)) return true;
  if (target && words.includes(looseName(target))) return true;
  if (!schema && words.length === first.length && words.some((word) => USUAL_NAME.test(word))) return true;
  let above = 0;
  let among = 0;
  let repeated = 0;
  for (const [i, cell] of first.entries()) {
    const below = body.map(({ cells }) => cells[i] ?? "").filter((value) => !isMissing(value));
    const typed = below.slice(0, 20).filter(isValue).length > Math.min(below.length, 20) / 2;
    if (isMissing(cell)) continue;
    if (isValue(cell)) among++;
    else if (typed) above++;
    else if (below.includes(cell)) repeated++;
  }
  // Years, and the positions that pandas writes, are numbers and yet names.
  const numbers = first.filter(isValue).map(Number);
  const counting = numbers.length > 2 && numbers.every((n, i) => Number.isInteger(n) && n === numbers[0] + i);
  if (above > 0) return above >= among || counting || repeated === 0;
  if (schema) return false;
  if (counting && numbers[0] > 1800 && numbers[0] < 2100 && repeated === 0) return true;
  if (among === 0) return 2 * repeated < words.length;
  const fractions = body.length > 0 && body.every(({ cells }) => cells.some((cell) => /\d[.,]\d/.test(cell)));
  return counting && repeated === 0 && body.length > 2 && (words.length > 0 || fractions);
}

export function findLayout(sample: readonly Cells[], options: ExampleOptions): Layout {
  const titles = countTitles(sample);
  const rows = sample.slice(titles);
  const first = rows[0].cells;
  // NumPy writes its header as a comment, so between spaces its "#" is a cell.
  const comment = sample[titles - 1]?.cells;
  if (comment?.[0] === "#" && comment.length === first.length + 1 && first.every(isValue) && options.header !== false) {
    return { titles: titles - 1, header: comment, names: comment.slice(1) };
  }
  const given = lacksFirstName(rows) && options.header !== false ? ["", ...first] : first;
  const others = rows.slice(1, 500).filter(({ cells }) => cells.some((cell, i) => cell !== first[i]));
  const hasHeader = options.header ?? isHeader(given, others, options);
  const names = hasHeader ? [given[0].replace(/^# +(?!of\b)/, ""), ...given.slice(1)] : [];
  const [usual] = commonest(rows.map(({ cells }) => cells.length));
  const whole = rows.filter(({ cells }) => cells.length === usual);
  const filled = whole.reduce((most, { cells }) => Math.max(most, extent(cells)), 0);
  const expected = options.schema?.columns.length ?? 0;
  const width = hasHeader
    ? Math.max(extent(names), Math.min(filled, names.length))
    : Math.max(filled, Math.min(usual, expected));
  return {
    titles,
    header: hasHeader ? first : undefined,
    names: Array.from({ length: width }, (_, i) => names[i] ?? ""),
  };
}
