import { parsePlain } from "./numbers.js";

function csvCell(value: unknown): string {
  if (typeof value === "number") return String(value);
  const text = value instanceof Date ? value.toISOString() : String(value ?? "");
  // A spreadsheet runs what starts with one of these signs as a formula, unless an apostrophe stands before it.
  const formula = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) && text.length > 1 && Number.isNaN(parsePlain(text));
  const safe = formula ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/**
 * One line of CSV, with its line feed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
 *
 * @example
 * ```js
 * import { csvLine } from "freshet-ml/io";
 * csvLine(["=1+1", -2, "a,b"]); // '=1+1,-2,"a,b"
 * ```
 */
export function csvLine(cells: readonly unknown[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}
