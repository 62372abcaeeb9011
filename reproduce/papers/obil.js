import { ClassificationMetrics, LikelihoodRatioEnsemble, OnlinePriorTracker } from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { mean, meanOver, shuffled, zScored } from "../data.js";
import { binarySet, dealt } from "../rare-classes.js";

export const citation = 'Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks"';

/** The mean estimate from row 5,000 on, given the exact ratios of unit Gaussians that lie `gap` apart. */
function tracked(rule, share, gap) {
  const random = generator(1);
  const tracker = new OnlinePriorTracker({ rule, prior: 0.03 });
  const ratio = () => gap * (random.normal() + (random() < share ? gap : 0)) - (gap * gap) / 2;
  return mean(Array.from({ length: 100_000 }, () => tracker.update(ratio())).slice(5000));
}

function trackerTable() {
  return [
    [0.01, 2, 0.086],
    [0.03, 2, 0.093],
    [0.12, 4, 0.068],
    [0.3, 2, 0.217],
    [0.3, 4, 0.149],
  ].flatMap(([share, gap, printed]) => [
    {
      name: `share ${share}, gap ${gap}, printed rule`,
      ours: tracked("obil", share, gap),
      published: share,
      reference: printed,
      tolerance: 0.01,
    },
    {
      name: `share ${share}, gap ${gap}, online EM`,
      ours: tracked("em", share, gap),
      reference: share,
      tolerance: 0.01,
    },
  ]);
}

/**
 * Fits an ensemble to each of some 70/30 splits. Returns a function that gives a metric's mean when the test part has
 * `factor` times the negatives per positive. Each test row goes through the networks once, and its ratio is then fed to
 * trackers in ten orders, which is what PriorShiftAdaptiveClassifier would do at ten times the cost.
 */
function trained(file, positive, splits) {
  const data = binarySet(`imbalanced/${file}`, positive);
  const runs = Array.from({ length: splits }, (_, seed) => {
    const [train, test] = dealt(data, seed, (_, count) => [0.7 * count]);
    const model = new LikelihoodRatioEnsemble({ seed }).fit(zScored(train.X), train.y);
    return { prior: mean(train.y), X: zScored(test.X, train.X).map((x) => model.logLikelihoodRatio(x)), y: test.y };
  });
  const once = (run, seed, factor, options) => {
    const [kept] = dealt(run, seed, (label, count) => [count * Math.min(label ? 1 / factor : factor, 1)]);
    const { X, y } = shuffled(kept, seed);
    const tracker = new OnlinePriorTracker({ rule: "obil", prior: run.prior, ...options });
    const metrics = new ClassificationMetrics();
    for (const [i, ratio] of X.entries()) {
      metrics.update(y[i], Number(tracker.posterior(ratio) > 0.5), ratio);
      tracker.update(ratio);
    }
    return metrics.result();
  };
  return (metric, factor, options) =>
    mean(runs.map((run) => meanOver(10, (seed) => once(run, seed, factor, options)[metric])));
}

function mammography() {
  const measure = trained("mammography.csv", 1, 6);
  const gain = measure("f1", 1 / 4) - measure("f1", 1 / 4, { maxStep: 0 });
  return [
    { name: "F1 at R/4", ours: measure("f1", 1 / 4), published: 0.82, reference: 0.778, tolerance: 0.05 },
    { name: "F1 at R", ours: measure("f1", 1), published: 0.72, reference: 0.664, tolerance: 0.05 },
    { name: "F1 at 4R", ours: measure("f1", 4), published: 0.68, reference: 0.47, tolerance: 0.05 },
    { name: "average precision", ours: measure("averagePrecision", 1), published: 0.68, tolerance: 0.05 },
    { name: "F1 gain over a fixed share at R/4", ours: gain, reference: 0, bound: "least" },
  ];
}

const f1 = (name, file, positive, splits, target) => ({
  name,
  run: () => [{ name: "F1 at R", ours: trained(file, positive, splits)("f1", 1), ...target }],
});

export const experiments = [
  { name: "Tracker", quick: true, run: trackerTable },
  { name: "Mammography", run: mammography },
  f1("Sick-euthyroid", "sick-euthyroid.csv", "sick-euthyroid", 3, { published: 0.74, bound: "least" }),
  f1("Yeast4", "yeast4.csv", "positive", 10, { published: 0.52, reference: 0.349, tolerance: 0.1 }),
];
