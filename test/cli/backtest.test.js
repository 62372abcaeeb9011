import { expect, test } from "vitest";
import { backtest, catalog, create } from "../../src/index.js";
import { market } from "../conformance/drivers/portfolio.js";
import { expectClose } from "../support/expectations.js";
import { freshet } from "../support/tools.js";

const run = (input, ...flags) => freshet(["backtest", "-", ...flags], { input });
const json = (input, ...flags) => JSON.parse(run(input, "--json", ...flags).stdout);
const relatives = `a,b,c,d,e\n${market(40, 1).join("\n")}`;

test("newest-first prices with a gap and a late asset give the library's figures for the same relatives", () => {
  const prices = "Date,A,B,Late\n2024-01-05,12,$30.00,55\n2024-01-04,11,,50\n2024-01-03,8,25,\n2024-01-02,10,20,\n";
  const { stdout, stderr } = run(prices, "--json", "--model", "PAMR", "--cost", "0.01");
  const days = [
    [0.8, 1.25, 1],
    [11 / 8, 1, 1],
    [12 / 11, 1.2, 1.1],
  ];
  const result = JSON.parse(stdout);
  for (const [found, name] of [
    [result, "PassiveAggressiveReversionPortfolio"],
    [result.market, "MarketPortfolio"],
  ]) {
    const expected = backtest(create(name), days, { cost: 0.01 });
    for (const key of ["wealth", "annualReturn", "volatility", "sharpe", "maxDrawdown", "turnover"])
      expectClose(found[key], expected[key]);
  }
  expect(stderr).toMatch(/sorted by date.*cash until then: "Late".*1 missing cell/s);
});

test.each([
  [
    "a row for each date and asset",
    "symbol,date,price\nA,Jan 1 2000,1\nA,Feb 1 2000,2\nB,Jan 1 2000,10\nB,Feb 1 2000,40\n",
    3,
    12,
  ],
  [
    "one asset's quotes",
    "Date,Open,High,Low,Close,Adj Close,Volume\n2024-01-05,5,5,5,5,4,0\n2024-01-12,6,6,6,6,5,9\n",
    1.25,
    52,
  ],
  ["European numbers and dates", "Tag;A\n31.01.2024;3,00\n30.01.2024;1,50\n", 2, 252],
])("it reads %s", (_, text, wealth, periodsPerYear) => {
  const result = json(text, "--model", "MarketPortfolio");
  expectClose([result.wealth, result.periodsPerYear], [wealth, periodsPerYear]);
});

test.each([
  ["date,A\n2024-01-02,5\n2024-01-03,0\n", /Line 3: the price of "A" is 0/],
  ["date,A\n2024-01-02,-5\n2024-01-03,1\n", /Line 2: the price of "A" is -5/],
  ["date,A\n2024-01-02,5\n2024-01-02,6\n", /Line 3.*line 2, which has the same date/],
  ["date,A\n2024-01-02,5\n", /at least two dates/],
  ["name,kind\nx,y\nz,w\n", /no column of prices/],
])("bad prices end with status 1 (%#)", (text, message) => {
  expect(run(text)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});

test("with no model it compares every strategy, and marks hindsight", () => {
  const { strategies, wealth } = json(relatives, "--relatives");
  const known = catalog.filter(({ task }) => task.endsWith("portfolio")).map(({ name }) => name);
  expect([...new Set(strategies.map(({ model }) => model))].sort()).toEqual(known);
  expect(wealth).toBe(Math.max(...strategies.filter(({ hindsight }) => !hindsight).map((each) => each.wealth)));
  const { stdout } = run(relatives, "--relatives");
  expect(stdout.match(/^\w+(?= \(hindsight\))/gm).sort()).toEqual(["BCRP", "BestStock"]);
  expect(stdout).toMatch(/Lead ends at cost\n.*\d%\n/);
});

test("options reach the strategy, and bad usage ends with status 2", () => {
  const { weights } = json(relatives, "--relatives", "--model", "crp", "--set", "mix=[1,0,0,0,3]");
  expectClose(weights, [0.25, 0, 0, 0, 0.75]);
  for (const flags of [
    ["--model", "Hedge"],
    ["--cost", "2"],
    ["--set", "window=3"],
  ])
    expect(run(relatives, ...flags).status).toBe(2);
  expect(run(relatives, "--model", "EG").stderr).toMatch(/pass --relatives/);
});
