import { backtest, create, PassiveAggressiveBanditOptimizer } from "freshet-ml";
import { readTable } from "../data.js";

export const citation = 'Salas, "Bayesian Online Learning for Online Portfolio Selection", chapters 5 and 6';

const sets = {
  "NYSE(O)": "nyse-o.csv.gz",
  "NYSE(N)": "nyse-n.csv.gz",
  DJIA: "djia.csv",
  TSE: "tse.csv",
  SP500: "sp500.csv",
  MSCI: "msci.csv",
};

/** Half a unit in the last place of a figure as it is printed. */
function printedDigits(text) {
  const [digits, exponent = 0] = text.split("e");
  return 0.5 * 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
}
const within = (share) => (text) => Math.max(share * Number(text), printedDigits(text));

const exponential = { average: "exponential" };
const NONE = "- - - - - -";

/**
 * Table 6.3, in the order of `sets`: the name, class and options, the published wealth, the prototype's where that is
 * the target, and the tolerance. A set with no figure is passed over.
 */
// biome-ignore format: a table
const table = [
  ["Market", "MarketPortfolio", {}, "14.50 18.06 0.76 1.61 1.34 0.91"],
  ["Best stock", "BestStockPortfolio", {}, "54.14 83.51 1.19 6.28 3.78 1.50"],
  ["BCRP", "BestConstantMixPortfolio", {}, "250.60 120.32 1.24 6.78 4.07 1.51"],
  ["EG", "ExponentiatedGradientPortfolio", {}, "27.09 31.00 0.81 1.59 1.63 0.93"],
  ["ONS", "OnlineNewtonPortfolio", {}, "109.19 21.59 1.53 1.62 3.34 0.86"],
  ["PAMR", "PassiveAggressiveReversionPortfolio", {}, "5.14e15 1.25e6 0.68 264.86 5.09 15.23"],
  ["CWMR", "ConfidenceWeightedReversionPortfolio", {}, "6.49e15 1.41e6 0.68 332.62 5.90 17.28", "- - 0.687 - 5.95 -"],
  ["UP", "UniversalPortfolio", {}, "26.68 31.49 0.81 1.60 1.62 0.92", NONE, within(0.03)],
  ["Anticor", "AnticorPortfolio", {}, "2.41e8 6.21e6 2.29 39.36 5.89 3.22", "3.177e8 6.687e6 2.32 42.54 - 3.25", within(0.005)],
  ["Anticor, one level", "AnticorPortfolio", { compounded: false }, NONE, "- - 1.63 - - 2.77"],
  ["BK", "PatternMatchingPortfolio", { similarity: "kernel" }, "- - 0.68 1.62 2.24 2.64", NONE, within(0.05)],
  ["BNN", "PatternMatchingPortfolio", { similarity: "nearest" }, "- - 0.88 2.27 3.07 13.47", NONE, within(0.05)],
  ["CORN", "PatternMatchingPortfolio", {}, "1.48e13 5.37e5 0.84 3.56 6.35 26.10", NONE, within(0.05)],
  ["OLMAR-S", "MovingAverageReversionPortfolio", {}, "3.68e16 2.54e8 2.12 424.80 5.83 16.39", "8.348e16 4.007e8 2.224 64.55 17.40 14.86"],
  ["OLMAR-S, window 4, toolbox opening", "MovingAverageReversionPortfolio", { window: 4, opening: "repeat" }, NONE, "4.057e16 2.220e8 2.039 400.3 5.670 16.59"],
  ["OLMAR-E", "MovingAverageReversionPortfolio", exponential, "1.09e18 5.10e8 1.20 678.44 8.63 21.21", "3.151e18 6.643e8 1.450 147.1 14.09 16.55"],
  ["OLMAR-E, smoothing 0.5", "MovingAverageReversionPortfolio", { ...exponential, smoothing: 0.5 }, NONE, "1.022e18 4.688e8 1.161 732.4 9.595 22.51"],
  ["SingleOLMAX, cash", "BuyWorstPerformer", { whenNoSignal: "cash" }, "4.09e15 5.09e5 0.59 1.56e3 8.32 7.30", "3.545e15 5.129e5 0.5909 1482.5 8.369 7.361", within(0.001)],
  ["SingleOLMAX", "BuyWorstPerformer", {}, NONE, "4.274e15 7.190e5 0.5873 1482.5 8.873 9.720", within(0.001)],
  ["MultiOLMAX-S, uniform", "MaximumReversionPortfolio", { whenNoSignal: "uniform" }, "4.47e16 3.86e8 2.51 75.88 15.30 11.19", "4.744e16 3.387e8 2.475 84.66 16.27 10.91", within(0.001)],
  ["MultiOLMAX-S", "MaximumReversionPortfolio", {}, NONE, "5.297e16 3.664e8 2.535 84.66 16.99 13.99", within(0.001)],
  ["MultiOLMAX-E, uniform", "MaximumReversionPortfolio", { ...exponential, whenNoSignal: "uniform" }, "2.54e18 4.80e8 1.22 313.09 14.31 13.44", "3.010e18 4.698e8 1.269 329.9 15.15 13.83", within(0.001)],
  ["MultiOLMAX-E", "MaximumReversionPortfolio", exponential, NONE, "3.709e18 4.358e8 1.302 329.9 15.90 17.76", within(0.001)],
  ["AdaPAMR", "AdaptiveMeanReversionPortfolio", {}, NONE, "13019 188.1 0.6964 268.5 7.361 8.634"],
  ["AdaPAMR as printed", "AdaptiveMeanReversionPortfolio", { gradient: "relatives" }, NONE, "31.945 26.94 0.8366 1.859 1.564 0.9096"],
  ["AdaOLMAR-S", "AdaptiveMovingAveragePortfolio", {}, NONE, "8143 309.7 2.242 25.27 6.103 2.387"],
];

const wealth = Object.entries(sets).map(([set, file], column) => ({
  name: `${set} wealth`,
  quick: set === "DJIA",
  run() {
    const { rows } = readTable(`portfolio/${file}`);
    return table.flatMap(([name, type, options, printed, prototype = NONE, tolerance = printedDigits]) => {
      const [published, reference] = [printed, prototype].map((line) => line.split(" ")[column].replace(/^-$/, ""));
      if (!published && !reference) return [];
      return {
        name,
        ours: backtest(create(type, options), rows).wealth,
        published: published ? Number(published) : undefined,
        reference: reference ? Number(reference) : undefined,
        tolerance: tolerance(reference || published),
      };
    });
  },
}));

/** PACO's mean loss over rounds 5,001 to 10,000, on the squared distance to (0.6, 0, ...) in the unit ball. */
function banditLoss(dimensions, epsilon, seed) {
  const optimizer = new PassiveAggressiveBanditOptimizer({ dimensions, epsilon, seed });
  let total = 0;
  for (let round = 0; round < 10000; round++) {
    const loss = optimizer.ask().reduce((sum, value, i) => sum + (value - (i ? 0 : 0.6)) ** 2, 0);
    optimizer.tell(loss);
    if (round >= 5000) total += loss;
  }
  return total / 5000;
}

const bandit = {
  name: "PACO, median run",
  run: () =>
    [2, 5].flatMap((dimensions) =>
      [
        [0.05, 0.0255],
        [0.1, 0.0575],
      ].map(([epsilon, reference]) => ({
        name: `${dimensions} dimensions, epsilon ${epsilon}`,
        // Far from the minimum the pivot all but wanders, and in 5 dimensions some runs have not arrived by the end.
        ours: Float64Array.from({ length: 15 }, (_, i) => banditLoss(dimensions, epsilon, i + 1)).sort()[7],
        reference,
        tolerance: 0.15 * reference,
      })),
    ),
};

export const experiments = [...wealth, bandit];
