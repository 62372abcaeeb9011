// What `compare` prints for people.
import type { Metrics } from "../evaluation/scoreboard.js";
import type { Entrant } from "./compare-field.js";
import type { Finish } from "./compare-worker.js";
import { counted } from "./progress.js";
import { figure } from "./summary.js";

export type Metric = keyof Metrics;
export type Placing = Entrant & Finish;

/** The metrics of each task, of which the first ranks by default. */
export const METRICS: Record<"classify" | "regress", Metric[]> = {
  classify: ["accuracy", "gMean", "f1", "auc"],
  regress: ["mae", "rmse", "r2"],
};

/** Best first. A model that lacks the metric comes last. */
export function ranked(placings: readonly Placing[], metric: Metric): Placing[] {
  const sign = metric === "mae" || metric === "rmse" ? 1 : -1;
  const loss = ({ report }: Placing): number => sign * (report.metrics[metric] ?? sign * Number.MAX_VALUE);
  return [...placings].sort((a, b) => loss(a) - loss(b));
}

function sizeText(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A header and a row for each model, as text. */
export function rankingCells(placings: readonly Placing[], metrics: readonly Metric[]): string[][] {
  const shown = metrics.filter((metric) => placings.some(({ report }) => report.metrics[metric] !== undefined));
  const rows = placings.map(({ label, report, seconds, bytes }, place) => [
    String(place + 1),
    label,
    ...shown.map((metric) => report.metrics[metric]).map((value) => (value === undefined ? "" : figure(value))),
    counted(report.rows / seconds),
    sizeText(bytes),
  ]);
  return [["#", "model", ...shown, "rows/s", "size"], ...rows];
}

/** Cells in columns, with the names to the left and the rest to the right. */
export function aligned(cells: readonly string[][]): string {
  const widths = cells[0].map((_, j) => Math.max(...cells.map((row) => row[j].length)));
  const pad = (cell: string, j: number): string => (j === 1 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]));
  return cells.map((row) => `${row.map(pad).join("  ")}\n`).join("");
}

/** Arguments as one line for a POSIX shell. */
export function shellLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}
