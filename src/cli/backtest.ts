import { create } from "../catalog.js";
import { counted } from "../io/log.js";
import { type Backtest, backtest, breakEvenCost } from "../portfolio/backtest.js";
import { MarketPortfolio } from "../portfolio/market-portfolio.js";
import type { Portfolio } from "../portfolio/portfolio.js";
import { backtestPage } from "./backtest-page.js";
import { readPrices } from "./backtest-prices.js";
import { entrants } from "./backtest-strategies.js";
import { type Outcome, outcomeText } from "./backtest-table.js";
import { modelFlags, withSettings } from "./choose-model.js";
import { badUsage, command, type FlagValues, numberFlag } from "./command.js";
import { closingInput, columnFlags, fileFlags, openTableFile } from "./input.js";
import { note } from "./progress.js";
import { reportFlag, writeReport } from "./report.js";

const flags = {
  model: { value: "NAME", help: "A strategy's class, or a short name such as PAMR; by default all are compared" },
  set: modelFlags.set,
  seed: modelFlags.seed,
  cost: { value: "RATE", help: "The cost of a round trip, such as 0.002: half to buy and half to sell" },
  relatives: { help: "The cells are each price over the one before, not prices" },
  periods: { value: "N", help: "The rows in a year; by default the dates decide, or 252" },
  report: reportFlag,
  json: { help: "Print one JSON object" },
  ignore: columnFlags.ignore,
  ...fileFlags,
} as const;

/** Above this many relatives, pattern matching takes long enough to warn of. */
const LONG_RUN = 50_000;

function figuresOf({ wealth, logWealth, annualReturn, volatility, sharpe, maxDrawdown, turnover }: Backtest): object {
  return { wealth, logWealth, annualReturn, volatility, sharpe, maxDrawdown, turnover };
}

function jsonOf(outcome: Outcome): object {
  const { name, label, hindsight, breakEvenCost, weights } = outcome;
  return { model: name, label, hindsight, ...figuresOf(outcome), breakEvenCost, weights: [...weights] };
}

async function run([path]: string[], given: FlagValues<typeof flags>): Promise<void> {
  const cost = numberFlag("cost", given.cost, 0, 0.99, false) ?? 0;
  const periods = numberFlag("periods", given.periods, 0.01, 1e9, false);
  if (given.set && given.model === undefined) throw badUsage("--set needs --model, to say whose option it is.");
  const field = entrants(given.model).map((entrant) => {
    const { name, options } = withSettings(entrant, given);
    return { entrant, strategy: create<Portfolio>(name, options) };
  });
  const { assets, relatives, times, periodsPerYear } = await readPrices(
    await openTableFile(path, given),
    given.relatives === true,
  );
  const options = { cost, periodsPerYear: periods ?? periodsPerYear };
  if (field.length > 1 && relatives.data.length > LONG_RUN)
    note("Anticor, CORN, BK and BNN take a while on a table of this size; --model runs one strategy.");
  const market = backtest(new MarketPortfolio(), relatives, options);
  const outcomes = field.map(({ entrant, strategy }): Outcome => {
    const result = backtest(strategy, relatives, options);
    return { ...entrant, ...result, breakEvenCost: breakEvenCost(result, market), weights: strategy.weights() };
  });
  outcomes.sort((a, b) => Number(a.hindsight) - Number(b.hindsight) || b.logWealth - a.logWealth);
  const benchmark = { ...entrants("Market")[0], ...market, breakEvenCost: 0, weights: new Float64Array(0) };
  const listed = outcomes.some(({ name }) => name === benchmark.name) ? outcomes : [...outcomes, benchmark];
  const terms = `${counted(assets.length, "asset")}, ${counted(relatives.rows, "period")} (${Number(options.periodsPerYear.toFixed(2))} a year), cost ${cost}`;
  if (given.report) writeReport(given.report, backtestPage(path, terms, listed, market, times));
  if (given.json) {
    const whole = { days: relatives.rows, assets, ...options, ...jsonOf(outcomes[0]), market: figuresOf(market) };
    process.stdout.write(
      `${JSON.stringify(outcomes.length > 1 ? { ...whole, strategies: outcomes.map(jsonOf) } : whole)}\n`,
    );
    return;
  }
  process.stdout.write(`${terms}\n\n${outcomeText(listed)}`);
}

export const main = command({
  usage: "backtest PRICES",
  about: "Trades portfolio strategies through a table of prices, and compares them with the market.",
  flags,
  run: (operands, given) => closingInput(run(operands, given)),
});
