import { problem } from "../../support/data.js";
import { BAD_ROWS, drivers as core, GOOD_ROW } from "./core.js";

/** A classifier that is given only the labels that it asks for. */
const active = {
  ...core.multiclass,
  feed(model, examples) {
    for (const [x, y] of examples) if (model.wantsLabel(x)) model.learn(x, y);
  },
  probe: (model) => [core.multiclass.probe(model), model.queryProbability(GOOD_ROW)],
  refusals: (model) => BAD_ROWS.map((x) => () => model.wantsLabel(x)),
};

const lags = {
  examples: core.regression.examples,
  feed: core.regression.feed,
  probe: (model) => problem("regression", 2).X.map((x) => model.transform(x)),
  refusals: (model) => [
    ...[...BAD_ROWS, [1], { a: 1 }].flatMap((x) => [() => model.learn(x, 1), () => model.transform(x)]),
    ...[Number.NaN, "1", undefined].flatMap((y) => [
      () => model.learn(GOOD_ROW, y),
      () => model.remember(y),
      () => model.learnMany([GOOD_ROW, GOOD_ROW], [1, y]),
    ]),
  ],
};

export const drivers = { active, lags };

const longRows = 100_000;
const diagonal = { covariance: "diagonal" };
const subspace = { components: 4, warmup: 40, epochs: 10 };

export const cases = {
  MahalanobisPassiveAggressiveClassifier: [{}, { options: { ...diagonal, variant: "linear" }, longRows }],
  ConfidenceWeightedClassifier: [{}, { options: diagonal, longRows }],
  TotalErrorRatePassiveAggressiveClassifier: [{}, { options: { loss: "accumulated", positiveWeight: 0.9 }, longRows }],
  ActivePassiveAggressiveClassifier: [{ longRows }, { options: { labelShare: 0.2 }, task: "active", longRows }],
  ActiveClassifier: [
    { longRows },
    { options: { query: "random", model: { name: "Perceptron" } }, task: "active", longRows },
  ],
  GeneralizedPassiveAggressiveClassifier: [{ longRows }],
  GeneralizedPassiveAggressiveRegressor: [
    { longRows },
    { options: { loss: "quantile", quantile: 0.8, C: 0.1 }, longRows },
  ],
  AdaptiveKalmanRegressor: [{ longRows }],
  VariationalPassiveAggressiveRegressor: [{ longRows: 30_000 }],
  SelfTuningVariationalRegressor: [{ longRows: 30_000 }],
  BayesianPassiveAggressiveClassifier: [{ longRows }],
  BayesianPassiveAggressiveRegressor: [
    { longRows },
    { options: { ...diagonal, selfTuning: true, processNoise: 0.001 }, longRows },
  ],
  BayesianGeneralizedPassiveAggressiveClassifier: [{ longRows: 30_000 }],
  BayesianGeneralizedPassiveAggressiveRegressor: [{ longRows: 30_000 }],
  BayesianMultiViewSubspaceClassifier: [{ options: subspace, longRows: 5000 }],
  BayesianMultiViewSubspaceRegressor: [
    { options: { ...subspace, views: [2, 2], chunkSize: 8, iterations: 4 }, longRows: 10_000 },
  ],
};
