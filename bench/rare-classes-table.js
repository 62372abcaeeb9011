// node bench/rare-classes-table.js [NAME...]: prints the table of docs/rare-classes.md, or the lines that hold a NAME.
import { ClassificationMetrics, create } from "freshet-ml";
import { folds, mean, zScored } from "../reproduce/data.js";
import { binarySet } from "../reproduce/rare-classes.js";
import { python } from "./processes.js";

const SETS = [
  ["Fraud", "creditcard-fraud-subset.csv.gz", 1],
  ["Mammography", "mammography.csv", 1],
  ["Sick", "sick-euthyroid.csv", "sick-euthyroid"],
  ["Oil", "oil-spill.csv", 1],
  ["Yeast4", "yeast4.csv", "positive"],
];
const METHODS = [
  ["LogisticRegression"],
  ["OverSamplingClassifier"],
  ["UnderSamplingClassifier"],
  ["OnlineBaggingClassifier", { sampling: "under" }],
  ["ClassBalancedProximalSvmClassifier"],
  ["WeightedOnlineSequentialElmClassifier"],
  ["UncorrelatedBaggingClassifier"],
  ["FeatureGroupImbalancedStreamClassifier"],
  ["ProximalAucRanker"],
  ["SaddlePointAucRanker"],
  ["MiniBatchAucRanker"],
  ["ReservoirAucRanker"],
  ["CovarianceAucRanker"],
  ["ExactSquareLossAucRanker"],
  ["FourierAucRanker"],
  ["NystromAucRanker"],
  ["PrimalDualAucRanker"],
  ["UnderBaggingKernelElmClassifier"],
  ["LikelihoodRatioEnsemble"],
  ["PriorShiftAdaptiveClassifier"],
];
const asked = process.argv.slice(2);
const wanted = (name) => asked.length === 0 || asked.some((part) => name.includes(part));

const splits = SETS.map(([, file, positive]) =>
  folds(binarySet(`imbalanced/${file}`, positive), 3, 1, { stratified: true }).map(({ train, test }) => ({
    train: { X: zScored(train.X), y: train.y },
    test: { X: zScored(test.X, train.X), y: test.y },
  })),
);

/** Fits a model, and then observes, scores and predicts each test row. */
function run(name, options, { train, test }) {
  const start = performance.now();
  const model = create(name, options).fit(train.X, train.y);
  const [scores, predictions] = [[], []];
  for (const x of test.X) {
    scores.push(model.score(x));
    predictions.push(model.predict(x));
    model.observe?.(x);
  }
  return { scores, predictions, seconds: (performance.now() - start) / 1000 };
}

function measured({ scores, predictions, seconds }, { test }) {
  const metrics = new ClassificationMetrics();
  for (const [i, score] of scores.entries()) metrics.update(test.y[i], predictions?.[i] ?? Number(score > 0), score);
  return { ...metrics.result(), seconds };
}

/** `runs` holds, for each set, the outcome of each fold. */
function print(title, runs) {
  const results = runs.map((ofSet, s) => ofSet.map((outcome, fold) => measured(outcome, splits[s][fold])));
  const cell = (some) =>
    ["auc", "averagePrecision", "gMean"].map((name) => (100 * mean(some.map((r) => r[name]))).toFixed(1)).join(" / ");
  const all = results.flat();
  const milliseconds = Number((1000 * mean(all.map(({ seconds }) => seconds))).toPrecision(2));
  console.log(`| ${[title, ...results.map(cell), cell(all), milliseconds.toLocaleString("en-US")].join(" | ")} |`);
}

console.log(
  `| Method | ${SETS.map(([name]) => name).join(" | ")} | Mean | ms |\n|---${"|--:".repeat(SETS.length + 2)}|`,
);
if (wanted("SGDClassifier")) {
  const peer = splits.map((ofSet) => python("weighted_sgd", ofSet));
  for (const setting of ["default", "tuned"])
    print(
      `scikit-learn \`SGDClassifier\`, ${setting}`,
      peer.map((ofSet) => ofSet[setting]),
    );
}
for (const [name, options] of METHODS.filter(([name]) => wanted(name))) {
  const kind = `${options ? `, ${Object.values(options)}` : ""}${create(name, options).isOnline ? "" : " (batch)"}`;
  print(
    `\`${name}\`${kind}`,
    splits.map((ofSet) => ofSet.map((split) => run(name, options, split))),
  );
}
