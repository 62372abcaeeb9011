import {
  CovarianceAucRanker,
  ExactSquareLossAucRanker,
  PrimalDualAucRanker,
  ProximalAucRanker,
  ReservoirAucRanker,
  SaddlePointAucRanker,
} from "freshet-ml";
import { pick, ranged, readCsv, readLibsvm } from "../data.js";
import { afterPasses, crossValidatedAuc, unitRows } from "../ranking.js";

export const citation = 'Natole, "Fast Optimization Algorithms for AUC Maximization"';

const scaled = ({ X, y }) => ({ X: ranged(X, -1, 1), y });
const complete = (data) =>
  pick(
    data,
    [...data.X.keys()].filter((i) => !data.X[i].includes(null)),
  );

const SETS = {
  diabetes: () => scaled(readCsv("binary/pima.csv")),
  fourclass: () => scaled(readLibsvm("binary/fourclass.libsvm", 2)),
  german: () => scaled(readLibsvm("binary/german.numer.libsvm", 24)),
  a9a: () => readLibsvm("binary/a9a.libsvm.gz", 123),
  breastw: () => complete(readCsv("binary/breast-cancer-w.csv")),
  mammography: () => readCsv("imbalanced/mammography.csv"),
};

/** Tables 3.2, 4.2, 5.2 and 6.4: rows of unit length, and the 15 passes of the author's demonstration. */
function systems(
  name,
  published,
  { repeats = 5, tolerance = 0.01, proximal = { regularization: 1e-3 }, regularization = 0.01, iterations = 300 } = {},
) {
  const spam = (options) => (train) =>
    afterPasses(new ProximalAucRanker({ ...proximal, ...options }).fixStatistics(train.X, train.y), train, 15);
  const methods = [
    ["regSOLAM", (train) => afterPasses(new SaddlePointAucRanker(), train, 15)],
    ["SPAM-L2", spam({})],
    ["SPAM-NET", spam({ l1Regularization: 1e-5 })],
    ["SPDAM", ({ X, y }, seed) => new PrimalDualAucRanker({ regularization, iterations, seed }).fit(X, y)],
  ];
  function run() {
    const { X, y } = SETS[name]();
    const data = { X: unitRows(X), y };
    return methods.flatMap(([method, train], i) =>
      published[i]
        ? {
            name: `${method} AUC`,
            ours: crossValidatedAuc(data, repeats, train),
            published: published[i],
            tolerance,
            bound: "least",
          }
        : [],
    );
  }
  return { name, quick: name === "diabetes", run };
}

/** Table 3.2's baselines: scaled columns, and one pass. Each target is a published figure and perhaps a reference. */
function baselines(name, targets, learningRate = 2 ** -5) {
  const methods = {
    OPAUC: () => new CovarianceAucRanker({ learningRate }),
    OAMseq: (seed) => new ReservoirAucRanker({ seed }),
    OAMgra: (seed) => new ReservoirAucRanker({ step: "gradient", seed }),
    "B-LS-SVM": () => new ExactSquareLossAucRanker(),
  };
  function run() {
    const data = SETS[name]();
    return Object.entries(targets).map(([method, [published, reference]]) => {
      const ours = crossValidatedAuc(data, 5, ({ X, y }, seed) => methods[method](seed).fit(X, y));
      return { name: `${method} AUC`, ours, published, reference, tolerance: 0.01, bound: "least" };
    });
  }
  return { name: `${name} baselines`, run };
}

const bold = { learningRate: 10, regularization: 1e-5 };

export const experiments = [
  systems("diabetes", [0.814, 0.8272, 0.8085, 0.8275]),
  systems("fourclass", [0.8222, 0.821, 0.8211, 0.8223]),
  systems("german", [0.783, 0.7942, 0.7937, 0.7959]),
  systems("a9a", [0.897, 0.8998, 0.898, 0.8967], {
    repeats: 1,
    tolerance: 0.004,
    proximal: bold,
    regularization: 1e-3,
  }),
  systems("breastw", [0.9308, 0.9352, undefined, 0.9315], { regularization: 1e-3 }),
  systems("mammography", [0.8961, 0.9178, undefined, 0.9152], { proximal: bold, iterations: 500 }),
  baselines("diabetes", { OPAUC: [0.8309], OAMseq: [0.8264, 0.8171], OAMgra: [0.8262], "B-LS-SVM": [0.8325] }),
  baselines("fourclass", { OPAUC: [0.831], OAMseq: [0.8306], OAMgra: [0.8295], "B-LS-SVM": [0.8309] }),
  baselines(
    "german",
    { OPAUC: [0.7978, 0.7903], OAMseq: [0.7747, 0.7557], OAMgra: [0.7723, 0.7504], "B-LS-SVM": [0.7994] },
    2 ** -8,
  ),
];
