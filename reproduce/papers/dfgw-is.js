import { FeatureGroupImbalancedStreamClassifier, quadraticStream, UncorrelatedBaggingClassifier } from "freshet-ml";
import { mean } from "../data.js";
import { frozenMetrics } from "../rare-classes.js";

export const citation =
  'Wu, Edwards, Fan, Gao and Zhang, "Classifying Imbalanced Data Streams via Dynamic Feature Group Weighting with Importance Sampling"';

const grouped = (sampling) => (seed) => new FeatureGroupImbalancedStreamClassifier({ sampling, seed });
const METHODS = {
  importance: grouped("importance"),
  bagging: (seed) => new UncorrelatedBaggingClassifier({ seed }),
  under: grouped("under"),
  smote: grouped("smote"),
};

/** Learns each chunk and scores the next, whose rows are first observed. Returns each metric's mean over the chunks. */
function chunked(method, drift, seeds, chunks = 51) {
  const results = seeds.flatMap((seed) => {
    const model = METHODS[method](seed);
    const examples = [...quadraticStream({ rows: 1000 * chunks, drift, seed })];
    return Array.from({ length: chunks }, (_, t) => {
      const chunk = examples.slice(1000 * t, 1000 * (t + 1));
      const data = { X: chunk.map(([x]) => x), y: chunk.map(([, y]) => y) };
      for (const x of data.X) model.observe?.(x);
      const result = frozenMetrics(model, data);
      model.learnMany(data.X, data.y);
      return result;
    }).slice(1);
  });
  return Object.fromEntries(["auc", "f1", "gMean"].map((name) => [name, mean(results.map((result) => result[name]))]));
}

const against = (ours, [auc, f1, gMean]) => [
  { name: "AUC", ours: ours.auc, published: auc, tolerance: 0.025 },
  // F1 turns on the generator's unstated constants, so it is only held between 0.12 and 0.27.
  { name: "F1", ours: ours.f1, published: f1, reference: 0.195, tolerance: 0.075 },
  { name: "G-mean", ours: ours.gMean, published: gMean, tolerance: 0.05 },
];

function dual() {
  const results = Object.keys(METHODS).map((method) => chunked(method, "both", [1, 2, 3]));
  const baselines = [
    ["uncorrelated bagging", 0.914, 0.92],
    ["undersampling", 0.809, 0.856],
    ["SMOTE", 0.718, 0.799],
  ];
  return [
    ...against(results[0], [0.96, 0.173, 0.882]),
    ...baselines.flatMap(([name, published, reference], i) => [
      { name: `${name}, AUC`, ours: results[i + 1].auc, published, reference, tolerance: 0.04 },
      {
        name: `${name}, AUC below the one before`,
        ours: results[i].auc - results[i + 1].auc,
        reference: 0,
        bound: "least",
      },
    ]),
    { name: "uncorrelated bagging, F1", ours: results[1].f1, published: 0.092, reference: 0.194, tolerance: 0.05 },
  ];
}

export const experiments = [
  {
    name: "Syn_dual, one stream",
    quick: true,
    run: () => [
      {
        name: "uncorrelated bagging, AUC",
        ours: chunked("bagging", "both", [1]).auc,
        published: 0.914,
        tolerance: 0.03,
      },
    ],
  },
  { name: "Syn_dual", run: dual },
  { name: "Syn_feature", run: () => against(chunked("importance", "inputs", [4, 5]), [0.958, 0.228, 0.881]) },
  { name: "Syn_cond", run: () => against(chunked("importance", "boundary", [6, 7]), [0.964, 0.174, 0.885]) },
];
