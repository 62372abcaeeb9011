// What `backtest` prints for people.
import type { Backtest } from "../portfolio/backtest.js";
import type { Entrant } from "./backtest-strategies.js";

/** One strategy's backtest, with the cost rate at which its lead over the market vanishes. */
export interface Outcome extends Entrant, Backtest {
  readonly breakEvenCost: number;
  /** For the day after the last. */
  readonly weights: Float64Array;
}

function percent(share: number, digits = 1): string {
  return `${Math.abs(share) < 1000 ? (100 * share).toFixed(digits) : (100 * share).toExponential(1)}%`;
}

function leadEnds({ name, breakEvenCost }: Outcome): string {
  if (name === "MarketPortfolio") return "";
  if (breakEvenCost === 0) return "no lead";
  return Number.isFinite(breakEvenCost) ? percent(breakEvenCost, 3) : "never";
}

/** A header and a row of cells for each strategy. */
export function outcomeRows(outcomes: readonly Outcome[]): string[][] {
  return [
    ["Strategy", "Wealth", "Annual return", "Volatility", "Sharpe", "Max drawdown", "Turnover", "Lead ends at cost"],
    ...outcomes.map((outcome) => [
      outcome.label + (outcome.hindsight ? " (hindsight)" : ""),
      outcome.wealth >= 0.01 && outcome.wealth < 1e5 ? outcome.wealth.toFixed(3) : outcome.wealth.toExponential(2),
      percent(outcome.annualReturn),
      percent(outcome.volatility),
      outcome.sharpe.toFixed(2),
      percent(outcome.maxDrawdown),
      percent(outcome.turnover),
      leadEnds(outcome),
    ]),
  ];
}

export function outcomeText(outcomes: readonly Outcome[]): string {
  const rows = outcomeRows(outcomes);
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = rows.map((row) => row.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))));
  const notes = [
    "Wealth is a multiple of the start. Turnover is the share of it that moves between two rows.",
    "The last column is the --cost at which the lead over the market vanishes.",
    ...(outcomes.some(({ hindsight }) => hindsight)
      ? ["Hindsight strategies know the future; nobody could have followed them."]
      : []),
  ];
  return `${lines.map((line) => line.join("  ").trimEnd()).join("\n")}\n\n${notes.join("\n")}\n`;
}
