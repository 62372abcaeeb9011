// The paper's results on these sets are only plots, so the targets are its claims, as the reference measured them.
import { SparseKernelLogisticClassifier } from "freshet-ml";
import { folds, mean, readLibsvm } from "../data.js";

export const citation =
  'Zhang, Jin, Chen, Bu and He, "Efficient Online Learning for Large-Scale Sparse Kernel Logistic Regression"';

/** Means over the first `count` of 5 folds, at the step radius / sqrt(rows). `sigma` is the 5th percentile of distances. */
function validated(data, count, sigma, options) {
  const { radius = 100 } = options;
  const runs = folds(data, 5, 1)
    .slice(0, count)
    .map(({ train, test }, seed) => {
      const learningRate = radius / Math.sqrt(train.y.length);
      const model = new SparseKernelLogisticClassifier({ gamma: 0.5 / sigma ** 2, learningRate, seed, ...options }).fit(
        train.X,
        train.y,
      );
      const chances = test.X.map((x, i) => model.predictProba(x)[test.y[i]]);
      return [
        100 * mean(chances.map((p) => +(p > 0.5))),
        (100 * model.supportSize) / model.rows,
        -mean(chances.map(Math.log)),
      ];
    });
  const [accuracy, kept, logLoss] = [0, 1, 2].map((k) => mean(runs.map((run) => run[k])));
  return { accuracy, kept, logLoss };
}

const figures = (name, { accuracy, kept }, [least, slack], [share, spread]) => [
  { name: `${name} accuracy %`, ours: accuracy, reference: least, tolerance: slack, bound: "least" },
  { name: `${name} rows kept %`, ours: kept, reference: share, tolerance: spread },
];

const read = (name, width) => readLibsvm(`binary/${name}`, width, { dense: false });
const mushrooms = (options) => validated(read("mushrooms.libsvm", 112), 5, Math.sqrt(8), options);

export const experiments = [
  { name: "mushrooms", quick: true, run: () => figures("offset", mushrooms({}), [99.86, 0.36], [15.2, 2.2]) },
  {
    name: "mushrooms",
    run: () => [
      ...figures("all", mushrooms({ sampling: "all" }), [99.86, 0.36], [100, 0]),
      ...figures("margin", mushrooms({ sampling: "margin" }), [99.75, 0.36], [39.5, 2]),
      ...figures("scaled", mushrooms({ sampling: "scaled" }), [99.86, 0.36], [50.9, 2]),
      ...figures("cutoff", mushrooms({ sampling: "cutoff" }), [99.96, 0.36], [4.4, 1]),
    ],
  },
  {
    name: "a9a, one fold",
    run() {
      const data = read("a9a.libsvm.gz", 123);
      const [all, offset, margin] = ["all", "offset", "margin"].map((sampling) => validated(data, 1, 3, { sampling }));
      const plain = validated(data, 1, 3, { calibrate: false });
      return [
        ...figures("offset", offset, [84.8, 0.5], [37.4, 2.4]),
        ...figures("margin", margin, [84.87, 0.5], [74.6, 1.5]),
        {
          name: "accuracy of all less that of offset",
          ours: all.accuracy - offset.accuracy,
          reference: 0.11,
          tolerance: 0.39,
          bound: "most",
        },
        { name: "offset log-loss, plain sigmoid", ours: plain.logLoss, reference: 0.384, tolerance: 0.015 },
        { name: "offset log-loss, calibrated", ours: offset.logLoss, reference: 0.328, tolerance: 0.015 },
      ];
    },
  },
  {
    name: "ijcnn1, two folds",
    run: () =>
      figures("offset", validated(read("ijcnn1.libsvm.gz", 22), 2, 0.726, { radius: 1000 }), [97.02, 0.5], [13.5, 2]),
  },
];
