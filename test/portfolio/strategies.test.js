import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { casesOf } from "../conformance/cases.js";
import { market } from "../conformance/drivers/portfolio.js";
import { apply, identity } from "../support/algebra.js";
import { dot, generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import * as twins from "./twins.js";

const { backtest, create, BestConstantMixPortfolio } = freshet;
const { sum } = twins;

function weightsOf(strategy, days) {
  return days.map((x) => {
    strategy.update(x);
    return [...strategy.weights()];
  });
}

describe.each([4, 7])("on %i assets", (assets) => {
  const days = market(60, 1, assets);
  const [simple, exponential] = [twins.simpleForecasts(days, 5), twins.exponentialForecasts(days, 0.3)];
  const worst = twins.allIn(days.map((x) => x.map((value) => -value)));

  // biome-ignore format: a table
  test.each([
    ["PassiveAggressiveReversionPortfolio", { epsilon: 0.995 }, twins.passiveAggressive(days, -1, 0.995)],
    ["PassiveAggressiveReversionPortfolio", { variant: "linear", C: 3 }, twins.passiveAggressive(days, -1, 0.5, (loss, norm) => Math.min(3, loss / norm))],
    ["PassiveAggressiveReversionPortfolio", { variant: "squared", C: 3 }, twins.passiveAggressive(days, -1, 0.5, (loss, norm) => loss / (norm + 1 / 6))],
    ["PassiveAggressiveReversionPortfolio", { epsilon: -1e12 }, worst],
    ["MovingAverageReversionPortfolio", { epsilon: 1.01 }, twins.passiveAggressive(simple, 1, 1.01)],
    ["MovingAverageReversionPortfolio", { epsilon: 1.01, average: "exponential" }, twins.passiveAggressive(exponential, 1, 1.01)],
    ["MovingAverageReversionPortfolio", { epsilon: 1e12 }, twins.allIn(simple)],
    ["BuyWorstPerformer", {}, worst],
    ["MaximumReversionPortfolio", { window: 2 }, worst],
    ["MaximumReversionPortfolio", { average: "exponential" }, twins.allIn(exponential)],
    ["AdaptiveMeanReversionPortfolio", {}, twins.adaptive(days, -1)],
    ["AdaptiveMeanReversionPortfolio", { gradient: "relatives" }, twins.adaptive(days, -1, { offset: 0 })],
    ["AdaptiveMovingAveragePortfolio", { schedule: "inverseSqrt" }, twins.adaptive(simple, 1, { inverseSqrt: true })],
    ["ExponentiatedGradientPortfolio", {}, twins.exponentiated(days)],
    ["ExponentiatedGradientPortfolio", { learningRate: 0 }, days.map((x) => x.map(() => 1 / assets))],
    ["ConfidenceWeightedReversionPortfolio", {}, twins.confidenceWeighted(days, true)],
    ["ConfidenceWeightedReversionPortfolio", { constraint: "variance" }, twins.confidenceWeighted(days, false)],
    ["AnticorPortfolio", { window: 5, compounded: false }, twins.pooled(days, [2, 3, 4, 5].map((w) => twins.anticor(days, w)))],
  ])("%s %o follows its printed rule", (name, options, expected) => {
    expectClose(weightsOf(create(name, options), days), expected, 1e-7);
  });

  test("ONS meets the conditions of its quadratic programme", () => {
    let [A, p, b] = [identity(assets), new Array(assets).fill(0), new Array(assets).fill(1 / assets)];
    for (const [t, next] of weightsOf(create("OnlineNewtonPortfolio", { learningRate: 4 }), days).entries()) {
      const g = days[t].map((value) => value / dot(b, days[t]));
      A = A.map((row, i) => row.map((value, j) => value + g[i] * g[j]));
      p = p.map((value, i) => value + 2 * g[i]);
      b = next;
      const slope = apply(A, b).map((value, i) => value - 4 * p[i]);
      expectClose(dot(b, slope) - Math.min(...slope), 0, 1e-8);
    }
  });

  test("pattern matching holds the best mixes of the days that follow like stretches", () => {
    const best = (rows) =>
      rows.length ? [...new BestConstantMixPortfolio().fit(rows).weights()] : days[0].map(() => 1 / assets);
    const expert = (w, keep) =>
      days.map((_, today) => {
        const stretch = (end) => days.slice(end - w, end).flat();
        const candidates = today > w ? [...days.keys()].slice(w, today + 1) : [];
        const apart = (day) => Math.hypot(...stretch(day).map((value, i) => value - stretch(today + 1)[i]));
        const alike = (day) => twins.correlation(stretch(day), stretch(today + 1));
        return best(keep(candidates, { apart, alike, seen: today + 1 }).map((day) => days[day]));
      });
    const all = days.map((_, t) => best(t ? days.slice(0, t + 1) : []));
    const within =
      (radius) =>
      (found, { apart }) =>
        found.filter((day) => apart(day) <= radius);
    const nearest =
      (share) =>
      (found, { apart, seen }) =>
        found.sort((a, b) => apart(a) - apart(b)).slice(0, Math.floor(seen * share));
    for (const [similarity, rules, more] of [
      ["correlation", [(found, { alike }) => found.filter((day) => alike(day) >= 0.1)], []],
      ["kernel", [within(0.1), within(0.05)], [all]],
      ["nearest", [nearest(0.02), nearest(0.52)], [all]],
    ]) {
      const strategy = create("PatternMatchingPortfolio", { similarity, window: 2, levels: 2, radius: 0.1 });
      const experts = [1, 2].flatMap((w) => rules.map((rule) => expert(w, rule)));
      expectClose(weightsOf(strategy, days), twins.pooled(days, [...experts, ...more]), 1e-4);
    }
  });
});

describe.each(casesOf(freshet).filter(({ task }) => task === "portfolio"))("$id", ({ make }) => {
  test("changing tomorrow's prices never changes today's weights or wealth", () => {
    const days = market(80, 1);
    const whole = backtest(make(), days, { cost: 0.01 });
    const held = weightsOf(make(), days);
    for (const today of [1, 7, 40, 79]) {
      const other = backtest(make(), [...days.slice(0, today), ...market(80 - today, 2)], { cost: 0.01 });
      expect(other.curve.slice(0, today)).toEqual(whole.curve.slice(0, today));
      expect(other.traded.slice(0, today + 1)).toEqual(whole.traded.slice(0, today + 1));
      // The changed day is earned with the weights that were given before either version of it was seen.
      const growth = dot(held[today - 1], market(1, 2)[0]) || 1;
      expectClose(other.curve[today] / other.curve[today - 1], growth * (1 - 0.005 * whole.traded[today]));
    }
  });

  test("its weights stay on the simplex through flat days, crashes and the largest moves", () => {
    const random = generator(4);
    const wild = (day) => (day < 20 ? 1 : day < 40 ? 1.01 : [1e-12, 1e12, 1, 0.5][Math.floor(4 * random())]);
    const days = Array.from({ length: 260 }, (_, day) =>
      Array.from({ length: 5 }, (_, i) => (day > 200 && i === 0 ? 1e-12 : wild(day))),
    );
    for (const weights of weightsOf(make(), days)) {
      expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
      expectClose(sum(weights), make().options.whenNoSignal === "cash" ? Number(sum(weights) > 0.5) : 1);
    }
  });
});

test.each(freshet.catalog.filter(({ task }) => task.endsWith("portfolio")))("$name holds a lone asset", ({ name }) => {
  const days = market(70, 1, 1);
  expectClose(
    backtest(create(name), days).wealth,
    days.reduce((wealth, [x]) => wealth * x, 1),
  );
});

test("on Cover's market, rebalancing earns (9/8)^k, the market 1, and the worst performer 1.5 * 2^(k - 1)", () => {
  const days = Array.from({ length: 20 }, (_, t) => [1, t % 2 ? 0.5 : 2]);
  const names = ["ConstantMixPortfolio", "BestConstantMixPortfolio", "MarketPortfolio", "BuyWorstPerformer"];
  expectClose(
    names.map((name) => backtest(create(name), days).wealth),
    [1.125 ** 10, 1.125 ** 10, 1, 1.5 * 2 ** 9],
  );
});

test("the best constant mix meets its optimality conditions, in any order of days, and bounds the others", () => {
  const days = market(300, 3, 12).map((x) => x.map((value) => value ** 12));
  const b = new BestConstantMixPortfolio().fit(days).weights();
  expect(b.filter((weight) => weight > 0).length).toBeGreaterThan(2);
  expectClose(Math.max(...b.map((_, i) => sum(days.map((x) => x[i] / dot(b, x))))), 300, 1e-8);
  expectClose(new BestConstantMixPortfolio().fit(days.toReversed()).weights(), b, 1e-6);
  const [best, stock, held, universal] = ["BestConstantMix", "BestStock", "Market", "Universal"].map(
    (name) => backtest(create(`${name}Portfolio`), days).wealth,
  );
  const growths = days[0].map((_, i) => days.reduce((wealth, x) => wealth * x[i], 1));
  expectClose([stock, held], [Math.max(...growths), sum(growths) / 12]);
  expect(best).toBeGreaterThan(Math.max(stock, universal));
});

test("the universal portfolio of two assets earns the integral over all mixes", () => {
  // The integral of (1 + b)(1 - b / 2) from 0 to 1.
  expectClose(
    backtest(create("UniversalPortfolio", { members: 20000 }), [
      [1, 2],
      [1, 0.5],
    ]).wealth,
    13 / 12,
    0.002,
  );
});

test("with no signal it invests, spreads or holds cash, and ties go to the first asset", () => {
  const after = (whenNoSignal) => weightsOf(create("BuyWorstPerformer", { whenNoSignal }), [[1.2, 1, 1, 1.1]])[0];
  expect(["invest", "uniform", "cash"].map(after)).toEqual([
    [0, 1, 0, 0],
    [0.25, 0.25, 0.25, 0.25],
    [0, 0, 0, 0],
  ]);
});
