import {
  ConfidenceWeightedClassifier,
  MahalanobisPassiveAggressiveClassifier,
  PassiveAggressiveClassifier,
} from "freshet-ml";
import { mean, meanOver, readCsv, shuffled, zScored } from "../data.js";

export const citation = 'Nguyen, Chang and Hui, "Distribution-Aware Online Classifiers"';

const intercept = false;
const plain = (C) => () => new PassiveAggressiveClassifier({ C, variant: "squared", intercept });
const mahalanobis = (C) => () => new MahalanobisPassiveAggressiveClassifier({ C, intercept });
const confident = (caution) => () => new ConfidenceWeightedClassifier({ caution, intercept });

/** The F1 of one class in percent, from the predictions of one online pass, over ten orders. */
function f1(make, data, label) {
  return meanOver(10, (seed) => {
    const { X, y } = shuffled(data, seed);
    const model = make();
    let hits = 0;
    let misses = 0;
    for (const [i, x] of X.entries()) {
      if (model.predict(x) !== y[i]) misses++;
      else if (y[i] === label) hits++;
      model.learn(x, y[i]);
    }
    return (200 * hits) / (2 * hits + misses);
  });
}

/** Categories become 1, 2, ... in alphabetical order; a missing category is 0, and a missing number the mean. */
function creditApproval() {
  const { X, y } = readCsv("binary/credit-approval.csv");
  const codes = X[0].map((_, j) => {
    const present = X.map((x) => x[j]).filter((value) => value !== null);
    const categories = [...new Set(present)].sort();
    const usual = mean(present);
    return typeof present[0] === "number" ? (value) => value ?? usual : (value) => categories.indexOf(value) + 1;
  });
  return { X: X.map((x) => x.map((value, j) => codes[j](value))), y };
}

const figures = (data, labels, lines) =>
  lines.flatMap(([name, make, published, reference, rest]) =>
    labels.map((label, k) => ({
      name: `${name}, F1 of "${label}"`,
      ours: f1(make, data, label),
      published: published?.[k],
      reference: reference?.[k],
      tolerance: 2.5,
      ...rest,
    })),
  );

export const experiments = [
  {
    name: "BUPA, z-scored",
    quick: true,
    run() {
      const { X, y } = readCsv("binary/bupa.csv");
      return figures(
        { X: zScored(X), y },
        [2, 1],
        [
          ["PAM-II", mahalanobis(1), [64.28, 60.2]],
          ["PA-II", plain(0.1), [61.21, 57.85]],
          ["CW", confident(2), [61.79, 57.61], [59.65, 56.13]],
        ],
      );
    },
  },
  {
    name: "CRX, raw",
    run: () =>
      figures(
        creditApproval(),
        ["+", "-"],
        [
          ["PAM-II", mahalanobis(1), [80.37, 84.13], undefined, { tolerance: 0, bound: "least" }],
          ["PA-II", plain(1e-4), [68.54, 77.83], [50.79, 62.8]],
          ["CW", confident(0.25), [78.28, 82.54], [75.87, 80.15]],
        ],
      ),
  },
  {
    name: "CRX, z-scored",
    run() {
      const { X, y } = creditApproval();
      return figures(
        { X: zScored(X), y },
        ["+", "-"],
        [
          ["PAM-II", mahalanobis(0.1), undefined, [83.89, 85.57], { tolerance: 1 }],
          ["PA-II", plain(0.01), undefined, [84.35, 86.05], { tolerance: 1 }],
        ],
      );
    },
  },
];
