import { expect, test } from "vitest";
import { backtest, breakEvenCost, create, matrix } from "../../src/index.js";
import { market } from "../conformance/drivers/portfolio.js";
import { expectClose, expectRefused, expectSameBytes } from "../support/expectations.js";

const PAMR = "PassiveAggressiveReversionPortfolio";

test("every figure matches a case worked by hand", () => {
  const result = backtest(
    create("ConstantMixPortfolio"),
    [
      [1, 2],
      [1, 0.5],
      [1, 1],
    ],
    { cost: 0.06, periodsPerYear: 6 },
  );
  // All is bought on the first day; then the weights drift to 1/3 and 2/3, and 1/6 of the wealth moves back.
  const returns = [1.5 * 0.97, 0.75 * 0.99, 0.99];
  const wealth = returns[0] * returns[1] * returns[2];
  const mean = Math.log(wealth) / 3;
  const volatility = Math.sqrt((6 * returns.reduce((sum, value) => sum + (Math.log(value) - mean) ** 2, 0)) / 2);
  const expected = {
    wealth,
    logWealth: 3 * mean,
    grossLogWealth: Math.log(1.125),
    days: 3,
    annualReturn: wealth ** 2 - 1,
    volatility,
    sharpe: (6 * mean) / volatility,
    maxDrawdown: 1 - returns[1] * returns[2],
    turnover: 1 / 6,
    curve: [returns[0], returns[0] * returns[1], wealth],
    traded: [1, 1 / 3, 1 / 3],
  };
  for (const [name, value] of Object.entries(expected)) expectClose(result[name], value, 1e-12, name);
});

test("cash earns nothing, and leaving an asset for it costs half the rate", () => {
  const { curve } = backtest(
    create("BuyWorstPerformer", { whenNoSignal: "cash" }),
    [
      [2, 2],
      [3, 3],
      [5, 5],
    ],
    { cost: 0.2 },
  );
  expectClose(curve, [1.8, 1.62, 1.62]);
});

test("it leaves the strategy as a loop of update would, from rows or from a matrix", () => {
  const days = market(50, 1);
  const looped = create(PAMR);
  for (const x of days) looped.update(x);
  for (const block of [days, matrix(Float64Array.from(days.flat()), 50, 5)]) {
    const strategy = create(PAMR);
    backtest(strategy, block);
    expectSameBytes(strategy.save(), looped.save());
  }
});

test("a bad day is refused with its place, before any day is traded", () => {
  const strategy = create(PAMR);
  const days = [
    [1, 1],
    [1, 1],
    [1, 0],
  ];
  for (const block of [days, matrix(Float64Array.from(days.flat()), 3, 2)])
    expectRefused(strategy, () => backtest(strategy, block), /Row 2: .*asset 1 is 0/);
  expectRefused(strategy, () => backtest(strategy, []), /at least one day/);
  expectRefused(strategy, () => backtest(strategy, [[1, 1]], { cost: -1 }), /cost/);
  expect(() => backtest(create("Hedge"), days)).toThrow(/portfolio strategy/);
});

test("at the break-even cost the lead is gone", () => {
  const days = market(200, 1).map((x, t) => x.map((value, i) => value * ((t + i) % 2 ? 1.01 : 0.99)));
  const run = (name, cost) => backtest(create(name), days, { cost });
  const cost = breakEvenCost(run(PAMR, 0.001), run("MarketPortfolio", 0.001));
  expect(cost).toBeGreaterThan(0.001);
  expectClose(run(PAMR, cost).wealth, run("MarketPortfolio", cost).wealth, 1e-9);
  expect(breakEvenCost(run("MarketPortfolio"), run(PAMR))).toBe(0);
  expect(breakEvenCost(run("BestStockPortfolio"), run("MarketPortfolio"))).toBe(Number.POSITIVE_INFINITY);
});

test("hindsight is marked, and cannot be had without the days", () => {
  expect(["BestStockPortfolio", PAMR].map((name) => backtest(create(name), [[1, 2]]).hindsight)).toEqual([true, false]);
  const strategy = create("BestStockPortfolio");
  expectRefused(strategy, () => strategy.update([1, 2]), /needs hindsight/);
});

test("the first weights are equal once the number of assets is known", () => {
  expect([...create(PAMR).weights()]).toEqual([]);
  expect([...create(PAMR, { assets: 2 }).weights()]).toEqual([0.5, 0.5]);
  expectClose(create("ConstantMixPortfolio", { mix: [60, 40] }).weights(), [0.6, 0.4]);
});
