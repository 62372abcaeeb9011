import type { Page } from "../report/page.js";
import type { Placing } from "./compare-table.js";
import { counted } from "./progress.js";
import { titleOf } from "./report.js";

/** More lines than this cannot be told apart. */
const MOST_CURVES = 5;

/** The report of `compare`. `placings` and the table's rows are in order of rank. */
export function comparePage(
  path: string,
  placings: readonly Placing[],
  metric: string,
  [header, ...rows]: string[][],
): Page {
  const [best] = placings;
  const curves = placings.slice(0, MOST_CURVES).map(({ label, curve }) => ({ label, y: curve.series[0].y }));
  return {
    title: titleOf(path),
    subtitle: `${placings.length} models, test-then-train, ranked by ${metric}.`,
    figures: [
      ["Rows", counted(best.report.rows)],
      ["Best", best.label],
    ],
    sections: [
      { ...best.curve, title: "Learning curves of the leaders", series: [...curves, ...best.curve.series.slice(1)] },
      { kind: "table", title: "Ranking", header: header.slice(1), rows: rows.map((row) => row.slice(1)), wide: true },
    ],
  };
}
