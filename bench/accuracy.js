// node bench/accuracy.js [targets] [ranks] [effort]: the test-then-train accuracy of AutoClassifier and AutoRegressor,
// against River's published results, against single learners tuned on each set, and by effort. It fails if a target is
// missed. It needs the public data sets; see reproduce/data.js.
import { readFileSync } from "node:fs";
import * as freshet from "freshet-ml";
import { openExamples } from "freshet-ml/io";
import { dataPath, mean, pick, prequential, shuffled } from "../reproduce/data.js";

const { pipeline, FourierFeatures, OneVsRest, RecordEncoder, StandardScaler, TargetScaler } = freshet;

/** A file, the best result among River's published models, and our target where that is not simply to beat River. */
const TARGETS = [
  ["river-benchmark/phishing.csv", 0.9135],
  ["river-benchmark/bananas.csv", 0.8894, 0.895],
  ["river-benchmark/image-segments.csv", 0.9017, 0.925],
  ["river-benchmark/approval-polls.csv", 0.2685],
  ["river-benchmark/chick-weights.csv", 22.9],
  ["streams/elec2.csv.gz", 0.9064],
  ["text/sms-spam.csv", undefined, 0.975],
];

const filesIn = (folder, names) =>
  names.split(" ").map((name) => `${folder}/${name.includes(".") ? name : `${name}.csv`}`);

/** Streams keep their order, and the other sets are shuffled. Each is cut to this many rows. */
const ROWS = 1500;
const SETS = {
  classify: [
    ...filesIn("binary", "credit-approval german-numeric ionosphere kr-vs-kp magic04.csv.gz pima sonar spambase"),
    ...filesIn("binary", "mammographic-mass votes svmguide1.libsvm"),
    ...filesIn("imbalanced", "yeast4 sick-euthyroid page-blocks0"),
    ...filesIn("multiclass", "car glass pendigits satimage vehicle wine"),
    ...filesIn("streams", "weather"),
    ...filesIn("text", "sms-spam rcv1-subset-1000.libsvm.gz"),
  ],
  regress: [
    ...filesIn("regression", "abalone airfoil cal-housing.csv.gz concrete cpu-small forest-fires kin8nm.csv.gz"),
    ...filesIn("regression", "skillcraft wine-quality-white yacht"),
    ...filesIn("streams", "nile-minima"),
  ],
};

const each = (values, make) => values.map((value) => (data) => make(value, data));
const fourier = (gamma, { width }) => new FourierFeatures({ components: 128, gamma: gamma / width });

/** The settings of each single learner, as functions from a data set to its stages. `dense` ones skip wide sets. */
const RIVALS = {
  classify: {
    Logistic: { grid: each([0.03, 0.1, 0.3, 1], (learningRate) => [new freshet.LogisticRegression({ learningRate })]) },
    PA: { grid: each([0.003, 0.03, 0.3, 3], (C) => [new freshet.PassiveAggressiveClassifier({ C })]) },
    AROW: {
      grid: each([0.1, 1, 10], (regularization, { wide }) => [
        new OneVsRest({
          model: new freshet.ArowClassifier({ regularization, covariance: wide ? "diagonal" : "full" }),
        }),
      ]),
    },
    Fourier: {
      dense: true,
      grid: each([0.1, 0.5, 2], (gamma, data) => [
        fourier(gamma, data),
        new freshet.LogisticRegression({ learningRate: 1 }),
      ]),
    },
    Forest: {
      dense: true,
      grid: each([0.2, 5], (smoothing) => [new freshet.HoeffdingForestClassifier({ smoothing })]),
    },
    Neighbours: {
      dense: true,
      grid: each([1, 5, 20], (neighbors) => [new freshet.NearestNeighborsClassifier({ neighbors })]),
    },
  },
  regress: {
    RLS: { grid: each([1, 0.995, 0.95], (forgetting) => [new freshet.RecursiveLeastSquares({ forgetting })]) },
    PA: {
      grid: each([0.003, 0.03, 0.3], (C) => [
        new TargetScaler({ model: new freshet.PassiveAggressiveRegressor({ C }) }),
      ]),
    },
    Fourier: {
      grid: each([0.1, 0.5, 2], (gamma, data) => [
        fourier(gamma, data),
        new freshet.RecursiveLeastSquares({ regularization: 0.03 }),
      ]),
    },
    Forest: { grid: each([0.2, 5], (smoothing) => [new freshet.HoeffdingForestRegressor({ smoothing })]) },
    Neighbours: { grid: each([1, 5, 20], (neighbors) => [new freshet.NearestNeighborsRegressor({ neighbors })]) },
  },
};

async function read(name, task) {
  const file = await openExamples(readFileSync(dataPath(name)), { task });
  const [X, y] = [[], []];
  for await (const [x, target] of file) {
    X.push(x);
    y.push(target);
  }
  const width = file.schema.width ?? file.schema.columns.length - 1;
  const wide = width > 1000 || file.schema.columns.some(({ type }) => type === "text");
  return { X, y, width, wide, records: file.records, classifying: file.task === "classify" };
}

const automatic = ({ classifying }, options) =>
  new (classifying ? freshet.AutoClassifier : freshet.AutoRegressor)(options);
/** Larger is better. */
const merit = ({ accuracy, mae }) => accuracy ?? -mae;
const show = (value) => (value === undefined ? "" : Math.abs(value).toPrecision(Math.abs(value) < 1e4 ? 4 : 5));
const shortName = (name) => name.replace(/.*\/|\..*/g, "");
const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const header = (...cells) => console.log(`\n| ${cells.join(" | ")} |\n|---${"|--:".repeat(cells.length - 1)}|`);

function judge(met) {
  if (!met) process.exitCode = 1;
  return met ? "met" : "**missed**";
}

async function targets() {
  header("Data", "Metric", "Freshet", "River's best", "Target", "Result");
  for (const [name, river, target] of TARGETS) {
    const data = await read(name, /approval|chick/.test(name) ? "regress" : "classify");
    const ours = merit(prequential(automatic(data), data));
    const met = target === undefined ? ours > (data.classifying ? river : -river) : ours >= target;
    print(
      shortName(name),
      data.classifying ? "accuracy" : "MAE",
      show(ours),
      show(river),
      target ?? "beat River",
      judge(met),
    );
  }
}

function tuned({ grid, dense }, data) {
  if (dense && data.wide) return undefined;
  const front = () => [...(data.records ? [new RecordEncoder()] : []), ...(data.wide ? [] : [new StandardScaler()])];
  return Math.max(...grid.map((stages) => merit(prequential(pipeline(...front(), ...stages(data)), data))));
}

/** The mean gap between the confidence of the predictions and their accuracy, over ten bins of confidence. */
function calibrationError({ X, y }, model) {
  const gaps = new Array(10).fill(0);
  for (const [i, x] of X.entries()) {
    const label = model.predict(x);
    const confidence = model.predictProba(x)[label] ?? 0;
    gaps[Math.min(Math.floor(10 * confidence), 9)] += confidence - Number(label === y[i]);
    model.learn(x, y[i]);
  }
  return gaps.reduce((sum, gap) => sum + Math.abs(gap), 0) / X.length;
}

/** Ties share their ranks. */
const rankOf = (value, all) => 0.5 + all.reduce((sum, other) => sum + (other > value) + (other === value) / 2, 0);

async function ranks() {
  for (const [task, names] of Object.entries(SETS)) {
    const rivals = RIVALS[task];
    header(
      task === "classify" ? "Accuracy" : "MAE",
      "Auto",
      ...Object.keys(rivals),
      task === "classify" ? "Calibration error" : "95% coverage",
    );
    const table = [];
    for (const name of names) {
      const whole = await read(name, task);
      const ordered = name.startsWith("streams/") ? whole : shuffled(whole, 1);
      const data = { ...whole, ...pick(ordered, [...ordered.X.keys()].slice(0, ROWS)) };
      const ours = prequential(automatic(data), data);
      const merits = [merit(ours), ...Object.values(rivals).map((rival) => tuned(rival, data))];
      table.push(merits.map((value) => (value === undefined ? undefined : rankOf(value, merits))));
      print(
        shortName(name),
        ...merits.map(show),
        (ours.coverage ?? calibrationError(data, automatic(data))).toFixed(3),
      );
    }
    const averages = table[0].map((_, j) => mean(table.map((row) => row[j]).filter(Boolean)));
    print(
      "**Average rank**",
      ...averages.map((rank) => rank.toFixed(2)),
      judge(averages[0] < Math.min(...averages.slice(1))),
    );
  }
}

async function effort() {
  const efforts = [0.25, 1, 4];
  header("Data", ...efforts.map((value) => `effort ${value}`));
  for (const [name, task] of [
    ["multiclass/letter.csv", "classify"],
    ["regression/kin8nm.csv.gz", "regress"],
  ]) {
    const data = await read(name, task);
    print(
      shortName(name),
      ...efforts.map((value) => show(merit(prequential(automatic(data, { effort: value }), data)))),
    );
  }
}

const parts = { targets, ranks, effort };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name)) throw new Error(`The parts are: ${Object.keys(parts).join(", ")}.`);
  await parts[name]();
}
