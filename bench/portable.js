// The part of the benchmark that runs alike in Node, Deno and Chromium: the machine's limits, each hot kernel through
// the learner that users call, and each family's main learner.
import { generator, problem } from "../test/support/data.js";
import { plainExpansion, plainReservoirRanker } from "./kernel-loops.js";
import { plainFourier, plainHinge, plainSecondOrder } from "./plain-loops.js";
import { race, time } from "./timing.js";

const SECONDS = 0.3;
const ROWS = 1000;

function data(task, width, noise = 1) {
  const { X, y } = problem(task, ROWS, { width, noise });
  return { rows: X.map((x) => Float64Array.from(x)), y };
}

/** The share of the limit counts the whole of `transformMany`: copying, checking and the cosines too. */
function* limits(library, module) {
  const { multiplyAdd } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(module))).exports;
  const [rows, width, outputs] = [64, 512, 512];
  const block = library.matrix(Float64Array.from({ length: rows * width }, generator(1)), rows, width);
  const map = new library.FourierFeatures({ components: 2 * outputs, gamma: 1 / width });
  const into = new Float64Array(2 * rows * outputs);
  const operations = 2 * rows * width * outputs;
  const projecting = () => map.transformMany(block, into);
  const { ours, peer } = race(projecting, () => multiplyAdd(operations / 96, 0.5), operations, 1);
  yield { name: "Limit of float32 multiply-add", ours: 1 / peer, unit: "GFLOP/s" };
  yield {
    name: `Projection of a block, ${width} by ${outputs}, a multiply-add`,
    ours: 2000 * ours,
    unit: "ps",
    peerName: "the limit",
    peer: 2000 * peer,
    target: 0.75,
  };
  const [from, to] = [1, 2].map((value) => new Uint8Array(128 * 2 ** 20).fill(value));
  yield { name: "Limit of copying memory", ours: 1 / time(() => to.set(from), from.length, SECONDS), unit: "GB/s" };
}

function* kernels(library) {
  const { rows, y } = data("binary", 128);
  const block = library.matrix(Float64Array.from(rows.flatMap((x) => [...x])), ROWS, 128);
  const map = new library.FourierFeatures({ components: 1024, gamma: 1 / 128 });
  const few = rows.slice(0, 64);
  const into = new Float64Array(1024 * few.length);
  const stored = new library.KernelPerceptronClassifier({ gamma: 1 / 128, margin: 1e9 }).fit(rows, y);
  const [expansion, fourier] = [plainExpansion(rows, y, 1 / 128), plainFourier(128, 1024)];
  const plainRanking = () => {
    const learn = plainReservoirRanker(128, 100, 4);
    for (let i = 0; i < ROWS; i++) learn(rows[i], y[i]);
  };
  const contests = [
    [
      "Hinge step, 128 inputs",
      ROWS,
      () => new library.PassiveAggressiveClassifier().learnMany(block, y),
      () => plainHinge(rows, y),
    ],
    [
      "Rank-one update, 128 inputs",
      ROWS,
      () => new library.MahalanobisPassiveAggressiveClassifier({ intercept: false }).learnMany(block, y),
      () => plainSecondOrder(rows, y),
    ],
    ["1,024 Fourier features of 128 inputs", few.length, () => map.transformMany(few, into), () => few.map(fourier)],
    ["Kernel row, a stored row of 128 inputs", ROWS, () => stored.score(rows[0]), () => expansion(rows[0])],
    [
      "Reservoir step, 100 rows of 128 inputs",
      ROWS,
      () => new library.MiniBatchAucRanker().learnMany(block, y),
      plainRanking,
    ],
  ];
  for (const [name, units, ours, peer] of contests) {
    yield { name, ...race(ours, peer, units, SECONDS), unit: "ns", peerName: "plain JavaScript" };
  }
}

const LEARNERS = {
  binary: [
    "LogisticRegression",
    "ProximalAucRanker",
    "BudgetedKernelSvm",
    "WeightedOnlineSequentialElmClassifier",
    "HoeffdingForestClassifier",
    "AutoClassifier",
  ],
  regression: ["BayesianPassiveAggressiveRegressor", "BipartiteGraphMultiKernelRegressor", "AutoRegressor"],
};

function* learners(library) {
  for (const [task, names] of Object.entries(LEARNERS)) {
    const { rows, y } = data(task, 10);
    for (const name of names) {
      const model = library.create(name);
      const pass = () => {
        for (let i = 0; i < ROWS; i++) {
          model.predict(rows[i]);
          model.learn(rows[i], y[i]);
        }
      };
      // Windows and budgets fill, and the engine compiles, before the clock starts.
      for (let warm = 0; warm < 8; warm++) pass();
      yield { name: `${name}, predict and learn 10 inputs`, ours: time(pass, ROWS, SECONDS), unit: "ns" };
    }
  }
  const random = generator(1);
  const relatives = library.matrix(
    Float64Array.from({ length: 36 * ROWS }, () => 1 + random.normal() / 50),
    ROWS,
    36,
  );
  const trade = () => library.backtest(new library.PassiveAggressiveReversionPortfolio(), relatives);
  yield { name: "PAMR, a day of 36 assets", ours: time(trade, ROWS, SECONDS), unit: "ns" };
}

/** `limitsModule` is bench/limits.ts, compiled. */
export function measure(library, limitsModule) {
  return [...limits(library, limitsModule), ...kernels(library), ...learners(library)];
}
