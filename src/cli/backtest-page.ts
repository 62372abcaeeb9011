import type { Backtest } from "../portfolio/backtest.js";
import type { Chart, Page, Series } from "../report/page.js";
import { type Outcome, outcomeRows } from "./backtest-table.js";
import { titleOf } from "./report.js";

const MOST_CURVES = 5;

/** The percentage of its peak so far that the wealth has lost, as a negative number. */
function drawdown(curve: Float64Array): number[] {
  let peak = 1;
  return Array.from(curve, (wealth) => {
    peak = Math.max(peak, wealth);
    return 100 * (wealth / peak - 1);
  });
}

/** The report of `backtest`. `outcomes` are in order of rank, and `dates` in milliseconds. */
export function backtestPage(
  path: string,
  subtitle: string,
  outcomes: readonly Outcome[],
  market: Backtest,
  dates: ArrayLike<number> | undefined,
): Page {
  const shown = outcomes.filter(({ name }) => name !== "MarketPortfolio").slice(0, MOST_CURVES);
  const [header, ...rows] = outcomeRows(outcomes);
  const chart = (title: string, yLabel: string, of: (curve: Float64Array) => Series["y"]): Chart => ({
    kind: "chart",
    title,
    xLabel: dates ? "Date" : "Period",
    yLabel,
    x: Array.from(market.curve, (_, i) => (dates ? dates[i] / 1000 : i + 1)),
    dated: dates !== undefined,
    series: [
      ...shown.map(({ label, hindsight, curve }) => ({
        label: hindsight ? `${label} (hindsight)` : label,
        y: of(curve),
      })),
      { label: "Market", y: of(market.curve), style: "baseline" },
    ],
    wide: true,
  });
  const positive = (curve: Float64Array): Series["y"] => Array.from(curve, (wealth) => (wealth > 0 ? wealth : null));
  return {
    title: titleOf(path),
    subtitle,
    figures: header.slice(0, 6).map((name, i) => [name, rows[0][i]]),
    sections: [
      { ...chart("Wealth", "Multiple of the start", positive), logarithmic: true },
      chart("Drawdown", "% below the peak", drawdown),
      { kind: "table", title: "Strategies", header, rows, wide: true },
    ],
  };
}
