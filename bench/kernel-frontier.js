// Test accuracy against training time, beside LIBSVM's svm-train. `node bench/kernel-frontier.js [SET]` draws the plots in docs/.
// Both sides count processor time, on all threads.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { create, pipeline, StandardScaler } from "freshet-ml";
import { readLibsvm, scored, shuffled, split } from "../reproduce/data.js";
import { linePlot } from "./plot.js";

/** A learner at several values of one option. */
const sweep = (label, name, options, option, values, scale = false) => ({
  label,
  makers: values.map((value) => () => {
    const model = create(name, { ...options, [option]: value });
    return scale ? pipeline(new StandardScaler(), model) : model;
  }),
});

const adult = (name) => readLibsvm(`binary/${name}.libsvm.gz`, 123, { dense: false });
const hyperplanes = { average: true, assignment: "online" };

/** `svm` holds svm-train's settings, and `entrant` names the sweep and the place in it that the benchmark checks. */
export const CONTESTS = {
  a9a: {
    read: () => ({ train: shuffled(adult("a9a"), 1), test: adult("a9a.t") }),
    svm: ["-c", "1", "-g", "0.05"],
    entrant: [0, 2],
    sweeps: [
      sweep("SPA, averaged", "SparsePassiveAggressiveKernelClassifier", { gamma: 1 / 16 }, "sparsity", [20, 10, 5, 2]),
      sweep("Pegasos, averaged", "PegasosClassifier", { average: true, regularization: 1e-3 }, "epochs", [1, 3, 10]),
      sweep("BSGD", "BudgetedKernelSvm", { gamma: 0.005, averageOver: 500 }, "budget", [20, 100, 500]),
      sweep(
        "LLSVM",
        "LandmarkKernelSvm",
        { gamma: 0.02, chunkSize: 50_000, landmarks: "uniform" },
        "budget",
        [20, 50, 150],
      ),
      sweep("DualSVRG", "DualSpaceSvrgClassifier", { gamma: 0.02, learningRate: 0.1 }, "components", [64, 256, 1024]),
    ],
  },
  ijcnn1: {
    read: () => split(readLibsvm("binary/ijcnn1.libsvm.gz", 22), 0.8, 1),
    svm: ["-c", "32", "-g", "2"],
    entrant: [0, 2],
    sweeps: [
      sweep(
        "Scaler, AMM averaged",
        "MultiHyperplaneClassifier",
        { ...hyperplanes, budget: 8, pruneThreshold: 0, shuffle: false },
        "epochs",
        [1, 4, 10, 40],
        true,
      ),
      sweep(
        "Scaler, GAMM averaged",
        "GrowingMultiHyperplaneClassifier",
        { ...hyperplanes, budget: 24, bias: 2, regularization: 1e-5 },
        "epochs",
        [1, 4, 16],
        true,
      ),
      sweep(
        "BSGD",
        "BudgetedKernelSvm",
        { gamma: 4, regularization: 1e-5, averageOver: 500 },
        "budget",
        [100, 300, 1000],
      ),
      sweep("LLSVM", "LandmarkKernelSvm", { gamma: 2, C: 32, chunkSize: 50_000 }, "budget", [50, 150]),
      sweep(
        "SPA, averaged",
        "SparsePassiveAggressiveKernelClassifier",
        { gamma: 4, learningRate: 10 },
        "sparsity",
        [8, 3, 1],
      ),
    ],
  },
};

function asLibsvm({ X, y }) {
  const pairs = (x) => Array.from(x.indices ?? x.keys(), (index, k) => [index + 1, x.indices ? x.values[k] : x[k]]);
  const words = (x) => pairs(x).flatMap(([index, value]) => (value === 0 ? [] : `${index}:${value}`));
  return X.map((x, i) => `${[y[i], ...words(x)].join(" ")}\n`).join("");
}

/** svm-train's `[seconds, accuracy in %]`, with a cache of 1 GB. */
export function measureSvm({ train, test }, settings) {
  const folder = mkdtempSync(join(tmpdir(), "freshet-"));
  const [trainFile, testFile, model, output] = ["train", "test", "model", "output"].map((name) => join(folder, name));
  try {
    writeFileSync(trainFile, asLibsvm(train));
    writeFileSync(testFile, asLibsvm(test));
    const command = ["-f", "%U %S", "svm-train", "-q", "-m", "1000", ...settings, trainFile, model];
    const { status, stderr } = spawnSync("/usr/bin/time", command, { encoding: "utf8" });
    if (status !== 0) throw new Error(`svm-train failed: ${stderr}`);
    const seconds = stderr
      .trim()
      .split(/\s/)
      .slice(-2)
      .reduce((sum, part) => sum + Number(part), 0);
    const report = execFileSync("svm-predict", [testFile, model, output], { encoding: "utf8" });
    return [seconds, Number(/= ([\d.]+)%/.exec(report)[1])];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A learner's `[seconds, accuracy in %]`: the best time of some fits to rows that are in memory. */
export function measure({ train, test }, make, runs = 3) {
  let seconds = Number.POSITIVE_INFINITY;
  let model;
  for (let run = 0; run < runs; run++) {
    const start = process.cpuUsage();
    model = make().fit(train.X, train.y);
    const { user, system } = process.cpuUsage(start);
    seconds = Math.min(seconds, (user + system) / 1e6);
  }
  return [seconds, 100 * scored(model, test).accuracy];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, { read, svm, sweeps }] of Object.entries(CONTESTS)) {
    if (process.argv[2] && process.argv[2] !== name) continue;
    const data = read();
    const [seconds, accuracy] = measureSvm(data, svm);
    const series = sweeps.map(({ label, makers }) => ({
      name: label,
      points: makers.map((make) => measure(data, make, 2)).map(([time, ours]) => [time / seconds, ours]),
    }));
    const fastest = Math.min(...series.flatMap(({ points }) => points.map(([share]) => share)));
    const goal = [
      [fastest, accuracy - 1],
      [1 / 20, accuracy - 1],
      [1 / 20, accuracy],
    ];
    series.push(
      { name: `svm-train ${svm.join(" ")}`, points: [[1, accuracy]] },
      { name: "1 point below, in 1/20 of its time", points: goal, dashed: true },
    );
    for (const { name: label, points } of series)
      console.log(name, label, points.map(([share, value]) => `${share.toFixed(4)}: ${value.toFixed(2)}`).join(", "));
    const axes = {
      x: { label: "Processor time to train, as a share of svm-train's", log: true },
      y: { label: "Test accuracy, %" },
    };
    writeFileSync(
      new URL(`../docs/kernels-${name}.svg`, import.meta.url),
      linePlot({ title: `Accuracy against time on ${name}`, ...axes, series }),
    );
  }
}
