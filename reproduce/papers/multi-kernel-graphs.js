import {
  BipartiteGraphMultiKernelRegressor,
  RandomFeatureMultiKernelRegressor,
  SimilarityGraphMultiKernelRegressor,
} from "freshet-ml";
import { mean, meanOver, ranged, readCsv, readTable } from "../data.js";

export const citation = 'Ghari, "Scalable Online Decision Making", chapter 1: graph-aided multi-kernel regression';

/** The thesis's scaling: rows divided by the largest norm, and targets mapped onto [0, 1]. */
export function scaled({ X, y }) {
  const largest = X.reduce((most, x) => Math.max(most, Math.hypot(...x)), 0);
  return { X: X.map((x) => x.map((value) => value / largest)), y: ranged(y.map((value) => [value])).flat() };
}

function bias() {
  const { columns, rows } = readTable("regression/bias-correction.csv.gz");
  const kept = [...columns.keys()].filter((j) => !["station", "Date", "Next_Tmax"].includes(columns[j]));
  const means = kept.map((j) => mean(rows.map((row) => row[j]).filter((value) => value !== null)));
  const filled = rows.map((row) => kept.map((j, k) => row[j] ?? means[k]));
  return { X: filled.map((row) => row.slice(0, -1)), y: filled.map((row) => row.at(-1)) };
}

function naval() {
  const { rows } = readTable("regression/naval.csv.gz");
  return { X: rows.map((row) => row.slice(1, 16)), y: rows.map((row) => row[0]) };
}

/** The mean squared error, times 1000, of predicting each row before learning it. */
function error(Regressor, options, { X, y }, runs) {
  return meanOver(runs, (seed) => {
    const model = new Regressor({ ...options, seed });
    const squares = X.map((x, i) => {
      const miss = model.predict(x) - y[i];
      model.learn(x, y[i]);
      return miss * miss;
    });
    return 1000 * mean(squares);
  });
}

/** The graph that the author's program builds: each kernel, with the narrowest Gaussians. */
export const narrow = Array.from({ length: 76 }, (_, i) =>
  [...new Set([i, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9])].slice(0, 10),
);
const noFloors = { probabilityFloor: 0, nodeProbabilityFloor: 0 };

/** Table 1.1. Each row has the published figures, the prototype's where those are the target, and a relative tolerance. */
const table = [
  ["Raker", RandomFeatureMultiKernelRegressor, {}, [28.64, 12.7, 35.22, 11.35], [], 0.04],
  ["OMKL-GF", BipartiteGraphMultiKernelRegressor, {}, [25.73, 8.15, 34.45, 5.11], [], 0.05],
  ["OMKL-GF, never frozen", BipartiteGraphMultiKernelRegressor, { freezeAfter: 1e9 }, [], [29.8, 12.92, 37.52, 9.6]],
  [
    "OMKL-SFG, the author's graph",
    SimilarityGraphMultiKernelRegressor,
    { graph: narrow, freezeAfter: 300, frozenNode: 0 },
    [32.49, 12.06, 37.75, 5.35],
    [],
  ],
  ["OMKL-SFG as written", SimilarityGraphMultiKernelRegressor, noFloors, [], [36.66, 16.67, 59.08, 18.86]],
  [
    "OMKL-SFG-R as written",
    SimilarityGraphMultiKernelRegressor,
    { ...noFloors, refined: true },
    [33.99, 13.24, 38.58, 7.89],
    [36.52, 16.55, 58.48, 18.9],
  ],
];

const sets = {
  Airfoil: () => readCsv("regression/airfoil.csv"),
  Bias: bias,
  Concrete: () => readCsv("regression/concrete.csv"),
  Naval: naval,
};

export const experiments = Object.entries(sets).map(([set, read], column) => ({
  name: `${set}, MSE x 1000`,
  quick: set === "Concrete",
  run() {
    const data = scaled(read());
    return table.map(([name, Regressor, options, published, reference, share = 0.08]) => {
      const frozen = name === "OMKL-GF";
      const freeze = frozen && set === "Bias" ? { freezeAfter: 500 } : {};
      return {
        name,
        ours: error(Regressor, { ...options, ...freeze }, data, name === "Raker" ? 5 : 20),
        published: published[column],
        reference: reference[column],
        tolerance: (frozen && set === "Naval" ? 0.12 : share) * (reference[column] ?? published[column]),
      };
    });
  },
}));
