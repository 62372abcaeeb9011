import { generator } from "../../support/data.js";
import { BAD_ROWS } from "./core.js";

const GOOD_DAY = [1.01, 0.99, 1, 1.02, 0.97];
const BAD_DAYS = [
  ...[0, -1, 1e300, Number.NaN, Number.POSITIVE_INFINITY, "1", null].map((value) => GOOD_DAY.with(4, value)),
  Float64Array.from(GOOD_DAY.with(1, Number.NaN)),
  GOOD_DAY.slice(1),
  [...GOOD_DAY, 1],
  [],
  { a: 1 },
  null,
];

/** Price relatives of a market with no pattern. */
export function market(days, seed, assets = 5) {
  const random = generator(seed);
  return Array.from({ length: days }, () => random.vector(assets).map((value) => 1 + value / 50));
}

const portfolio = {
  examples: market,
  feed(model, days) {
    for (const day of days) model.update(day);
  },
  probe: (model) => model.weights(),
  refusals: (model) => BAD_DAYS.map((day) => () => model.update(day)),
};

const hindsight = {
  ...portfolio,
  feed: (model, days) => model.fit(days),
  refusals: (model) => BAD_DAYS.map((day) => () => model.fit([GOOD_DAY, day])),
};

/** A driver for an optimiser of the squared distance to a moving centre. `feedback` is what it is told of that loss. */
function optimizer(feedback, bad) {
  return {
    examples: (count, seed) => market(count, seed, 4),
    feed(model, centers) {
      for (const center of centers) {
        model.tell(feedback((point) => point.map((value, i) => value - center[i] / 4), model.ask()));
      }
    },
    probe: (model) => model.ask(),
    refusals: (model) => bad.map((value) => () => model.tell(value)),
  };
}

const BAD_GRADIENTS = [...BAD_ROWS, [1, 2, 3], { a: 1 }];
const byFunction = optimizer((gradient) => gradient, [[1, 2, 3, 4], ...BAD_GRADIENTS.map((bad) => () => bad)]);
const byValue = optimizer(
  (gradient, point) => gradient(point).reduce((sum, value) => sum + value * value, 0),
  [-1, Number.NaN, Number.POSITIVE_INFINITY, "1", [1], undefined],
);

export const drivers = {
  portfolio,
  "batch-portfolio": hindsight,
  optimizer: optimizer((gradient, point) => gradient(point), BAD_GRADIENTS),
};

const days = (longRows, ...options) => options.map((each) => ({ options: each, longRows }));
const rounds = (driver, ...options) =>
  options.map((each) => ({ options: { dimensions: 4, ...each }, driver, longRows: 20_000 }));

export const cases = {
  MarketPortfolio: days(200_000, {}),
  ConstantMixPortfolio: days(50_000, { mix: [1, 2, 3, 0, 4] }),
  UniversalPortfolio: days(100_000, { members: 20 }),
  ExponentiatedGradientPortfolio: days(200_000, {}),
  OnlineNewtonPortfolio: days(100_000, {}),
  PassiveAggressiveReversionPortfolio: days(200_000, {}),
  ConfidenceWeightedReversionPortfolio: days(200_000, {}, { constraint: "variance" }),
  MovingAverageReversionPortfolio: days(200_000, {}, { average: "exponential" }),
  BuyWorstPerformer: days(100_000, { whenNoSignal: "cash" }),
  MaximumReversionPortfolio: days(100_000, {}),
  AdaptiveMeanReversionPortfolio: days(100_000, {}),
  AdaptiveMovingAveragePortfolio: days(100_000, {}),
  AnticorPortfolio: days(20_000, { window: 5 }),
  PatternMatchingPortfolio: days(
    5000,
    { window: 2, budget: 60 },
    { similarity: "kernel", window: 2, levels: 3, radius: 0.1, budget: 60 },
    { similarity: "nearest", window: 2, levels: 3, budget: 60 },
  ),
  ProjectedGradientDescent: rounds(undefined, { domain: "box" }),
  MaximumPosteriorGradient: rounds(undefined, { domain: "simplex" }),
  FollowLastMinimizer: rounds(byFunction, { iterations: 3 }),
  PassiveAggressiveBanditOptimizer: rounds(byValue, { domain: "simplex", epsilon: 0.001 }),
};
