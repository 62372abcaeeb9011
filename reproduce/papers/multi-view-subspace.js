import { BayesianMultiViewSubspaceClassifier, BayesianMultiViewSubspaceRegressor } from "freshet-ml";
import { mean, readCsv, readLibsvm, scored, split, zScored } from "../data.js";

export const citation =
  'He, Du, Zhuang, Yin, He and Long, "Online Bayesian Max-Margin Subspace Learning for Multi-View Classification and Regression"';

const joined = (views) => ({ X: views[0].X.map((_, i) => views.flatMap(({ X }) => X[i])), y: views[0].y });

/** Over half-and-half splits: the batch fit, the fit on a tenth of the training rows, and that fit after the rest. */
function protocol(data, splits, make, measure) {
  const runs = Array.from({ length: splits }, (_, i) => {
    const { train, test } = split(data, 0.5, i + 1);
    const cut = Math.round(train.y.length / 10);
    const model = make().fit(train.X.slice(0, cut), train.y.slice(0, cut));
    const start = measure(scored(model, test));
    model.learnMany(train.X.slice(cut), train.y.slice(cut));
    model.flush();
    return { start, online: measure(scored(model, test)), batch: measure(scored(make().fit(train.X, train.y), test)) };
  });
  return Object.fromEntries(["start", "online", "batch"].map((key) => [key, mean(runs.map((run) => run[key]))]));
}

const percent = ({ accuracy }) => 100 * accuracy;

/** Each university's pages, the published batch and online accuracy, the reference's batch accuracy, and its floor. */
const WEBKB = {
  cornell: [195, 78.87, 74.18, 73.3, 69],
  texas: [187, 86.52, 81.58, 78.7, 74],
  washington: [230, 83.48, 77.96, 81.5, 77],
  wisconsin: [265, 87.54, 81.86, 85.3, 81],
};

export const experiments = [
  ...Object.entries(WEBKB).map(([name, [pages, batch, online, reference, floor]]) => ({
    name: `WebKB ${name}`,
    run() {
      const views = [1703, pages];
      const data = joined(
        ["words", "links"].map((view, i) => readLibsvm(`multiview/webkb-${name}.${view}.libsvm`, views[i])),
      );
      const make = () => new BayesianMultiViewSubspaceClassifier({ views, classes: [1, 2, 3, 4, 5], epochs: 30 });
      const ours = protocol(data, 10, make, percent);
      return [
        { name: "batch", ours: ours.batch, published: batch, reference, tolerance: reference - floor, bound: "least" },
        { name: "online", ours: ours.online, published: online, tolerance: 6, bound: "least" },
        { name: "gain over the starting fit", ours: ours.online - ours.start, reference: 15, bound: "least" },
      ];
    },
  })),
  {
    name: "handwritten digits, six views",
    run() {
      const files = ["fac.csv.gz", "fou.csv.gz", "kar.csv.gz", "mor.csv", "pix.csv", "zer.csv.gz"];
      const parts = files.map((file) => readCsv(`multiview/mfeat.${file}`));
      const { X, y } = joined(parts);
      const make = () =>
        new BayesianMultiViewSubspaceClassifier({ views: parts.map(({ columns }) => columns.length), epochs: 30 });
      const ours = protocol({ X: zScored(X), y }, 2, make, percent);
      return [
        { name: "batch", ours: ours.batch, reference: 97.3, tolerance: 1.8, bound: "least" },
        { name: "online", ours: ours.online, reference: 96.3, tolerance: 2.3, bound: "least" },
      ];
    },
  },
  {
    name: "housing",
    quick: true,
    run() {
      const { X, y } = readCsv("regression/housing.csv");
      const make = () =>
        new BayesianMultiViewSubspaceRegressor({ views: [6, 7], components: 10, epochs: 100, chunkSize: 30 });
      const ours = protocol({ X: zScored(X), y }, 5, make, ({ rmse }) => rmse);
      return [
        { name: "batch RMSE", ours: ours.batch, reference: 5.0, tolerance: 0.5, bound: "most" },
        { name: "online RMSE", ours: ours.online, reference: 5.54, tolerance: 0.76, bound: "most" },
      ];
    },
  },
];
