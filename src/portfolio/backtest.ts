import { fraction, type Given, positive, resolveOptions } from "../core/options.js";
import { describe, UsageError } from "../errors.js";
import { call, copyOut, release, scratch, scratchMark, scratchOf, zeros } from "../wasm/memory.js";
import { core, portfolio } from "../wasm/modules.js";
import { Portfolio } from "./portfolio.js";
import { type Relatives, stageDays } from "./relatives.js";

/** The highest cost rate. At 1, moving everything from one asset to another would leave nothing. */
const HIGHEST_COST = 0.999999;

const options = {
  cost: fraction(0, "[0, 1)", "The cost of a round trip, as a share of its value: half to buy and half to sell."),
  periodsPerYear: positive(252, "The number of rows in a year."),
};

export type BacktestOptions = Given<typeof options>;

/** What a strategy would have earned. All but `grossLogWealth` is after costs. */
export interface Backtest {
  /** The final wealth, as a multiple of the start. */
  wealth: number;
  /** Its logarithm, which stays finite when `wealth` does not. */
  logWealth: number;
  grossLogWealth: number;
  days: number;
  /** The compound yearly return; 0.1 is 10%. */
  annualReturn: number;
  /** The yearly standard deviation of the log returns. */
  volatility: number;
  /** The yearly mean log return over `volatility`, with no risk-free rate; 0 if the returns never vary. */
  sharpe: number;
  /** The largest share of the wealth that was lost from a peak. */
  maxDrawdown: number;
  /** The mean share of the wealth that changes assets in a day, after the first purchase. */
  turnover: number;
  /** Whether the strategy was fitted to these very days. */
  hindsight: boolean;
  /** The wealth at the end of each day. It starts from 1, which is not listed. */
  curve: Float64Array;
  /** All that was bought and sold before each day, as a share of the wealth. */
  traded: Float64Array;
}

/**
 * Trades a strategy through the days, starting from cash: each day it holds its weights, and only then sees that day.
 * The strategy learns as it goes, so its `weights()` afterwards are for the next day. Refused days change nothing.
 *
 * @example
 * ```js
 * import { backtest, ConstantMixPortfolio } from "freshet-ml";
 * backtest(new ConstantMixPortfolio(), [[1, 2], [1, 0.5]], { cost: 0.002 }).wealth; // a little under 1.125
 * ```
 */
export function backtest(strategy: Portfolio, relatives: Relatives, given?: BacktestOptions): Backtest {
  const { cost, periodsPerYear } = resolveOptions("backtest", options, given);
  if (!(strategy instanceof Portfolio)) {
    const problem = `backtest takes a portfolio strategy, such as new MarketPortfolio(), not ${describe(strategy)}.`;
    throw new UsageError("UNSUPPORTED", problem);
  }
  return call(() => {
    const { values, days, assets } = stageDays(relatives, strategy.assets);
    const [growth, traded, curve, summary] = [days, days, days, 3].map(scratch);
    const held = zeros(assets);
    const weights = strategy.open(assets, values, days);
    const mark = scratchMark();
    for (let day = 0; day < days; day++) {
      const x = values + 8 * day * assets;
      portfolio.tradeDay(growth + 8 * day, traded + 8 * day, held, weights, x, assets);
      strategy.advance(x, assets);
      release(mark);
    }
    portfolio.accountDays(summary, curve, growth, traded, days, cost);
    const [logWealth, squares, fall] = copyOut(summary, 3);
    const yearly = (logWealth * periodsPerYear) / days;
    const volatility = Math.sqrt((squares * periodsPerYear) / Math.max(days - 1, 1));
    return {
      wealth: core.exp(logWealth),
      logWealth,
      grossLogWealth: cost > 0 ? logWealth - portfolio.logKept(traded, days, cost) : logWealth,
      days,
      annualReturn: core.exp(yearly) - 1,
      volatility,
      sharpe: volatility > 1e-12 ? yearly / volatility : 0,
      maxDrawdown: 1 - core.exp(-fall),
      turnover: core.sum(traded + 8, days - 1) / (2 * Math.max(days - 1, 1)),
      hindsight: strategy.hindsight,
      curve: copyOut(curve, days),
      traded: copyOut(traded, days),
    };
  });
}

/**
 * The cost rate at which a strategy's lead over a rival vanishes, when both pay it. It is 0 if there is no lead even
 * without costs, and `Infinity` if no rate below 1 ends the lead.
 *
 * @example
 * ```js
 * import { backtest, breakEvenCost, ConstantMixPortfolio, MarketPortfolio } from "freshet-ml";
 * const days = [[1, 2], [1, 0.5]];
 * breakEvenCost(backtest(new ConstantMixPortfolio(), days), backtest(new MarketPortfolio(), days)); // 2/3
 * ```
 */
export function breakEvenCost(result: Backtest, rival: Backtest): number {
  if (![result, rival].every((each) => each?.traded instanceof Float64Array)) {
    throw new UsageError("UNSUPPORTED", "breakEvenCost takes two results of backtest.");
  }
  return call(() => {
    const [ours, theirs] = [result, rival].map(({ grossLogWealth, traded }) => {
      const pointer = scratchOf(traded);
      return (cost: number): number => grossLogWealth + portfolio.logKept(pointer, traded.length, cost);
    });
    if (ours(0) <= theirs(0) + 1e-12) return 0;
    if (ours(HIGHEST_COST) > theirs(HIGHEST_COST)) return Number.POSITIVE_INFINITY;
    let [low, high] = [0, HIGHEST_COST];
    for (let step = 0; step < 44; step++) {
      const middle = (low + high) / 2;
      if (ours(middle) > theirs(middle)) low = middle;
      else high = middle;
    }
    return high;
  });
}
