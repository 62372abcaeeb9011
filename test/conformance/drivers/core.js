// How the checks drive each task. A driver has:
//   examples(count, seed)   the arguments of that many steps
//   feed(model, examples)   takes those steps
//   probe(model)            what the model says now, as plain data, by calls that must change nothing
//   refusals(model)         attempts that must be refused, for a model that has taken some steps
// Drivers and cases also run in browsers and edge runtimes, so they import nothing but test/support/data.js.
import { problem } from "../../support/data.js";

export const GOOD_ROW = [0.1, -0.2, 0.3, 0.4];
export const BAD_ROWS = [
  [0.1, Number.NaN, 0.3, 0.4],
  new Float64Array([0.1, 0.2, 0.3, Number.POSITIVE_INFINITY]),
  new Float32Array([Number.NEGATIVE_INFINITY, 0.2, 0.3, 0.4]),
  [0.1, "0.2", 0.3, 0.4],
  [0.1, null, 0.3, 0.4],
  "row",
  null,
  undefined,
  7,
];
const WRONG_WIDTHS = [
  [0.1, 0.2, 0.3],
  [...GOOD_ROW, 0.5],
];
const PROBES = problem("binary", 6, { seed: 99 }).X;

const badRows = (model) => (model.rowsMayGrow ? BAD_ROWS : [...BAD_ROWS, ...WRONG_WIDTHS]);

function examplesOf(task) {
  return (count, seed) => {
    const { X, y } = problem(task, count, { seed });
    return X.map((x, i) => [x, y[i]]);
  };
}

const unzip = (examples) => [examples.map(([x]) => x), examples.map(([, y]) => y)];

/** Everything that a learner says about a row. */
export function opinions(model, x) {
  const binary = model.isClassifier && model.classes.length <= 2;
  return [
    model.predict(x),
    binary ? model.score(x) : null,
    model.scores?.(x),
    model.predictProba?.(x),
    model.predictDistribution?.(x),
  ];
}

function learner(task, batch) {
  const good = { binary: 1, multiclass: "a", regression: 0.5 }[task];
  const badTargets = [Number.NaN, Number.POSITIVE_INFINITY, null, undefined, {}, task === "multiclass" ? 3 : "a"];
  const many = batch ? "fit" : "learnMany";
  return {
    examples: examplesOf(task),
    feed(model, examples) {
      if (batch) model.fit(...unzip(examples));
      else for (const [x, y] of examples) model.learn(x, y);
    },
    probe: (model) => PROBES.map((x) => opinions(model, x)),
    refusals: (model) => [
      ...badRows(model).flatMap((x) => [
        () => model.learn(x, good),
        () => model.predict(x),
        () => model[many]([GOOD_ROW, x], [good, good]),
      ]),
      ...badTargets.flatMap((y) => [
        () => model.learn(GOOD_ROW, y),
        () => model[many]([GOOD_ROW, GOOD_ROW], [good, y]),
      ]),
      ...[-1, Number.NaN, "2", Number.POSITIVE_INFINITY].map((weight) => () => model.learn(GOOD_ROW, good, weight)),
      () => model[many]([GOOD_ROW], [good, good]),
    ],
  };
}

const transformer = {
  examples: examplesOf("binary"),
  feed(model, examples) {
    if (model.isReady) for (const [x, y] of examples) model.learn(x, y);
    else model.fit(...unzip(examples));
  },
  probe: (model) => PROBES.map((x) => model.transform(x)),
  refusals: (model) =>
    badRows(model).flatMap((x) => [
      () => model.learn(x, 1),
      () => model.transform(x),
      () => model.learnMany([GOOD_ROW, x], [1, 1]),
    ]),
};

/** A record with a number, a category, a boolean and a value that is sometimes missing. */
export const recordOf = (x) => ({
  a: x[0],
  b: x[1],
  kind: x[2] > 0 ? "up" : "down",
  flag: x[3] > 0,
  rare: x[2] > 0.5 ? x[3] : null,
});

const encoder = {
  examples: (count, seed) => examplesOf("binary")(count, seed).map(([x, y]) => [recordOf(x), y]),
  feed: transformer.feed,
  probe: (model) => PROBES.map((x) => model.transform(recordOf(x))),
  refusals: (model) =>
    [{ fresh: "x", a: Number.NaN }, { a: Number.POSITIVE_INFINITY }, { a: () => 1 }, GOOD_ROW, null].flatMap((x) => [
      () => model.learn(x),
      () => model.transform(x),
      () => model.learnMany([{ novel: 1 }, x]),
    ]),
};

const metric = {
  examples: (count, seed) =>
    problem("binary", count, { seed }).X.map((x) => [Math.sign(x[0]), Math.sign(x[0] + x[1]), x[2] * x[2]]),
  feed(model, examples) {
    for (const example of examples) model.update(...example);
  },
  probe: (model) => model.result(),
  refusals: (model) => [
    () => model.update(Number.NaN, 1),
    () => model.update(1, Number.NaN),
    () => model.update(1, 1, Number.NaN),
    () => model.update(null, 1),
  ],
};

export const drivers = { transformer, encoder, metric };
for (const task of ["binary", "multiclass", "regression"]) {
  drivers[task] = learner(task, false);
  drivers[`batch-${task}`] = learner(task, true);
}

/**
 * The configurations to check, where `[{}]` (the defaults) is not enough. A configuration has `options`, and may set
 * `longRows` (the length of the long stream, a million by default), `task` (to pick another driver) or its own `driver`.
 */
export const cases = {
  PassiveAggressiveClassifier: [{}, { options: { variant: "squared" }, task: "binary" }],
  LogisticRegression: [{}, { options: { regularization: 0.001 }, task: "binary" }],
  ArowClassifier: [{}, { options: { covariance: "diagonal" } }],
  RecursiveLeastSquares: [{}, { options: { forgetting: 0.99 } }],
  ClassificationMetrics: [{}, { options: { window: 50 } }],
  RegressionMetrics: [{}, { options: { window: 50 } }],
  Chain: [{ options: { stages: [{ name: "StandardScaler" }, { name: "Normalizer" }] }, task: "transformer" }],
  Pipeline: [
    { options: { stages: [{ name: "StandardScaler" }], model: { name: "LogisticRegression" } }, task: "multiclass" },
  ],
};
