import { ActiveClassifier, ActivePassiveAggressiveClassifier, Perceptron, sparse } from "freshet-ml";
import { mean, ranged, readCsv, readLibsvm, shuffled } from "../data.js";

export const citation =
  'Liu, Fan, Li and Gao, "Online Passive-Aggressive Active Learning for Trapezoidal Data Streams"';

/**
 * Reveals the columns a tenth at a time. The text gives tenth j of the rows j tenths of the columns; the published
 * figures come from the schedule of the code that it follows, which lags one tenth behind.
 */
function trapezoid({ X, y }, width) {
  const tenth = Math.floor(X.length / 10);
  const visible = (t) => Math.max(1, Math.floor((Math.min(10, Math.max(1, Math.floor(t / tenth))) * width) / 10));
  const cut = (x, t) => {
    if (Array.isArray(x)) return x.slice(0, visible(t));
    const count = x.indices.filter((index) => index < visible(t)).length;
    return sparse(x.indices.slice(0, count), x.values.slice(0, count));
  };
  return { X: X.map(cut), y };
}

/** One pass, scored over all rows. As in that code, a margin of exactly 0 between two classes is a mistake. */
function pass(model, { X, y }) {
  let hits = 0;
  for (const [i, x] of X.entries()) {
    hits += Number(model.predict(x) === y[i] && (model.classes.length > 2 || model.score(x) !== 0));
    if (model.wantsLabel(x)) model.learn(x, y[i]);
  }
  return { accuracy: hits / X.length, labelShare: model.rows / X.length };
}

/** The accuracy over all rows and the share of labels used, both in percent. */
function figures(data, width, orders, lines) {
  const streams = Array.from({ length: orders }, (_, i) => trapezoid(shuffled(data, i + 1), width));
  return lines.flatMap(([name, make, published, reference]) => {
    const runs = streams.map((stream, seed) => pass(make(seed), stream));
    return [
      { name, ours: 100 * mean(runs.map((run) => run.accuracy)), published, reference, tolerance: 1 },
      { name: `${name}, labels`, ours: 100 * mean(runs.map((run) => run.labelShare)), published: 20, tolerance: 1.5 },
    ];
  });
}

const active = (options) => (seed) => new ActivePassiveAggressiveClassifier({ intercept: false, seed, ...options });
const perceptron = (options) => (seed) =>
  new ActiveClassifier({ model: new Perceptron({ intercept: false }), seed, ...options });
const random = { query: "random", labelShare: 0.2 };
const mushrooms = () => readLibsvm("binary/mushrooms.libsvm", 112, { dense: false });

export const experiments = [
  {
    name: "mushrooms",
    quick: true,
    run: () =>
      figures(mushrooms(), 112, 10, [
        ["PAA", active({ variant: "hard", curiosity: 0.65 }), 85.8],
        ["PAA-I", active({ C: 0.1, curiosity: 0.58 }), 86.47],
        ["PAA-II", active({ variant: "squared", C: 0.1, curiosity: 0.5 }), 86.98],
      ]),
  },
  {
    name: "mushrooms",
    run: () =>
      figures(mushrooms(), 112, 20, [
        ["PAA-I, tuning itself", active({ C: 0.1, labelShare: 0.2 }), 86.47],
        ["PA, random requests", active({ variant: "hard", ...random }), 85.11],
        ["PA-I, random requests", active({ C: 0.1, ...random }), 85.68],
        ["perceptron", perceptron({ curiosity: 1.4 }), 83.88],
        ["perceptron, random requests", perceptron(random), 83.48, 80.91],
      ]),
  },
  {
    name: "a9a",
    run: () =>
      figures(readLibsvm("binary/a9a.libsvm.gz", 123, { dense: false }), 123, 5, [
        ["PAA", active({ variant: "hard", curiosity: 0.66 }), 75.29],
        ["PAA-I", active({ C: 0.01, curiosity: 0.5 }), 79.45],
        ["PAA-II", active({ variant: "squared", C: 0.01, curiosity: 0.42 }), 79.96],
      ]),
  },
  {
    name: "satimage",
    run() {
      const { X, y } = readCsv("multiclass/satimage.csv");
      return figures({ X: ranged(X, -1, 1), y }, 36, 10, [
        ["MPAA-I", active({ curiosity: 0.45 }), undefined, 71.8],
        ["MPA-I, random requests", active(random), undefined, 70.7],
      ]);
    },
  },
];
