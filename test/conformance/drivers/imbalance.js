import { generator } from "../../support/data.js";

const priorTracker = {
  examples: (count, seed) =>
    generator(seed)
      .vector(count)
      .map((z, i) => 2 * z + (i % 10 ? -2 : 2)),
  feed(model, ratios) {
    for (const ratio of ratios) model.update(ratio);
  },
  probe: (model) => [model.prior, model.posterior(1), model.logRatioOf(0.3)],
  refusals: (model) =>
    [Number.NaN, Number.POSITIVE_INFINITY, "1", null].flatMap((value) => [
      () => model.update(value),
      () => model.logRatioOf(value),
    ]),
};

const smallNetworks = { hidden: [8], ratios: [1], epochs: 5, draws: 4, learningRate: 0.02 };
const smallGroups = { chunkSize: 100, groups: 4, members: 2 };
const longRows = 100_000;

export const drivers = { "prior-tracker": priorTracker };
export const cases = {
  WeightedOnlineSequentialElmClassifier: [
    { options: { components: 12 } },
    { options: { components: 9, chunkSize: 20, warmup: 50, validationSize: 40 }, longRows },
    { options: { components: 12, weighting: "totalErrorRate", regularization: 0.01 }, longRows },
  ],
  ClassBalancedProximalSvmClassifier: [{}, { options: { window: 100, chunkSize: 7 }, task: "binary", longRows }],
  KernelElmClassifier: [{ options: { weighting: "golden" } }],
  UnderBaggingKernelElmClassifier: [{}, { options: { vote: "majority" } }],
  FeatureGroupImbalancedStreamClassifier: [
    { options: smallGroups, longRows: 50_000 },
    { options: { ...smallGroups, sampling: "smote", model: { name: "LogisticRegression" } }, longRows: 10_000 },
  ],
  UncorrelatedBaggingClassifier: [{ options: { chunkSize: 100, budget: 60 }, longRows }],
  LikelihoodRatioEnsemble: [{ options: smallNetworks }, { options: { ...smallNetworks, loss: "calibrated" } }],
  OnlinePriorTracker: [{}, { options: { rule: "obil" } }],
  PriorShiftAdaptiveClassifier: [
    { options: { model: { name: "LikelihoodRatioEnsemble", options: smallNetworks } } },
    { options: { model: { name: "LogisticRegression" } }, task: "binary", longRows },
  ],
  OverSamplingClassifier: [{ longRows }],
  UnderSamplingClassifier: [{ longRows }],
  OnlineBaggingClassifier: [{ options: { members: 3, sampling: "over" }, longRows }],
};
