import { KernelElmClassifier, UnderBaggingKernelElmClassifier } from "freshet-ml";
import { meanOver, pick, ranged, readTable } from "../data.js";
import { binarySet, frozenMetrics } from "../rare-classes.js";

export const citation =
  'Raghuwanshi and Shukla, "Class Imbalance Learning Using UnderBagging Based Kernelized Extreme Learning Machine"';

/** The mean G-mean over KEEL's five folds, in percent. */
function crossValidated(name, runs, make) {
  const { X, y } = binarySet(`imbalanced/${name}.csv`);
  const data = { X: ranged(X, -1, 1), y };
  const foldOf = readTable(`imbalanced/folds/${name}.csv`).rows.flat();
  return meanOver(5, (fold) => {
    const [train, test] = [false, true].map((held) =>
      pick(
        data,
        [...y.keys()].filter((i) => (foldOf[i] === fold) === held),
      ),
    );
    return meanOver(runs, (seed) => 100 * frozenMetrics(make(seed).fit(train.X, train.y), test).gMean);
  });
}

/** Each line is a set, the published log2 lambda and log2 sigma, the G-mean of Table 3, a tolerance, and any reference. */
function experiment(name, runs, make, lines, quick = false) {
  const figure = ([set, lambda, sigma, published, tolerance, reference]) => ({
    name: set,
    ours: crossValidated(set, runs, (seed) => make({ C: 2 ** lambda, gamma: 2 ** -sigma }, seed)),
    published,
    reference,
    tolerance,
  });
  return { name, quick, run: () => lines.map(figure) };
}

const weighted = (options) => new KernelElmClassifier({ ...options, weighting: "balanced" });
const bagged = (vote) => (options, seed) => new UnderBaggingKernelElmClassifier({ ...options, vote, seed });

export const experiments = [
  experiment(
    "Weighted kernel ELM, G-mean",
    1,
    weighted,
    [
      ["haberman", 14, 4, 66.26, 0.02],
      ["wisconsin", 8, 4, 97.7, 0.02],
      ["new-thyroid1", 14, 0, 99.72, 0.02],
      ["glass1", 2, -4, 80.35, 0.02],
      ["glass2", 14, 2, 82.59, 0.02],
      ["glass4", 8, 2, 91.17, 0.02],
      ["glass-0-1-2-3_vs_4-5-6", -18, -4, 95.41, 0.02],
      ["ecoli4", 6, 0, 98.24, 0.02, 93.46],
    ],
    true,
  ),
  experiment("Soft vote, G-mean", 30, bagged("soft"), [
    ["yeast4", -6, -2, 84.83, 0.5],
    ["wisconsin", 20, 14, 97.79, 0.5],
    ["new-thyroid1", -2, 0, 99.47, 0.5],
    ["pima", -2, 0, 75.84, 1],
    ["abalone19", 14, 12, 79.22, 1],
    ["haberman", 10, 6, 66.49, 2],
    ["glass2", 24, 18, 83.26, 2, 81.5],
    ["glass1", 46, -12, 81.64, 2, 75.2],
  ]),
  experiment("Majority vote, G-mean", 10, bagged("majority"), [
    ["wisconsin", 34, 20, 97.72, 1.5],
    ["new-thyroid1", -2, 0, 99.29, 1.5],
    ["abalone19", 30, 20, 79.37, 2, 76.37],
    ["glass2", 10, 0, 85.94, 2.5, 78.45],
  ]),
];
