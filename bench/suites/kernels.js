// Kernel learners and rankers: beside svm-train, beside plain JavaScript, and over a long stream.
import { create, KernelPerceptronClassifier, MiniBatchAucRanker } from "freshet-ml";
import { unitRows } from "../../reproduce/ranking.js";
import { problem } from "../../test/support/data.js";
import { CONTESTS, measure, measureSvm } from "../kernel-frontier.js";
import { plainExpansion, plainReservoirRanker } from "../kernel-loops.js";
import { race } from "../timing.js";

/** `svm-train` takes a minute, and the loops take turns with their peers anyway. */
export const rounds = 1;

const besidePlain = (ours, peer, units) => ({
  ...race(ours, peer, units, 2),
  peerName: "plain JavaScript",
  unit: "ns",
  target: 4,
});

function* loops() {
  for (const width of [22, 128]) {
    const { X, y } = problem("binary", 1000, { width });
    const rows = X.map((x) => Float64Array.from(x));
    const model = new KernelPerceptronClassifier({ gamma: 1 / width, margin: 1e9 }).fit(rows, y);
    const plain = plainExpansion(rows, y, 1 / width);
    if (Math.abs(model.score(rows[0]) - plain(rows[0])) > 1e-9) throw new Error("The two kernel rows disagree");
    yield {
      name: `Kernel row, a stored row of ${width} columns`,
      ...besidePlain(
        () => model.score(rows[0]),
        () => plain(rows[0]),
        rows.length,
      ),
    };
  }
  for (const width of [40, 200]) {
    const { X, y } = problem("binary", 500, { width, noise: 1 });
    const rows = unitRows(X);
    const model = new MiniBatchAucRanker();
    const plain = plainReservoirRanker(width, 100, 4);
    const plainPass = () => {
      for (let i = 0; i < rows.length; i++) plain(rows[i], y[i]);
    };
    yield {
      name: `Reservoir step, 100 rows of ${width} columns`,
      ...besidePlain(() => model.learnMany(rows, y), plainPass, rows.length),
    };
  }
}

function* longStreams() {
  const blocks = Array.from({ length: 20 }, (_, seed) => problem("binary", 5000, { width: 8, seed, noise: 0.5 }));
  for (const [name, options] of [
    ["ProximalAucRanker", {}],
    ["FourierAucRanker", { components: 64, budget: 50 }],
    ["SparsePassiveAggressiveKernelClassifier", { budget: 500 }],
    ["BudgetedKernelSvm", { budget: 50 }],
    ["DualSpaceSvrgClassifier", { components: 64, budget: 30 }],
    ["GrowingMultiHyperplaneClassifier", { pruneThreshold: 0 }],
  ]) {
    const model = create(name, options);
    const stages = [1, 9].map((rounds) => {
      for (let round = 0; round < rounds; round++) for (const { X, y } of blocks) model.learnMany(X, y);
      return { bytes: model.save().length, twin: model.clone() };
    });
    // Copies from both ages go on with the same rows.
    const [early, late] = stages.map(
      ({ twin }) =>
        () =>
          twin.learnMany(blocks[0].X.slice(0, 500), blocks[0].y.slice(0, 500)),
    );
    const { ours, peer } = race(late, early, 500, 0.01);
    yield { name: `${name}: time a row at 1,000,000 rows over that at 100,000`, ours: ours / peer, most: 1.25 };
    yield { name: `${name}: the same for its size`, ours: stages[1].bytes / stages[0].bytes, most: 1.02 };
  }
}

export default function* kernels() {
  yield* loops();
  yield* longStreams();
  for (const [name, { read, svm, sweeps, entrant }] of Object.entries(CONTESTS)) {
    const data = read();
    const { label, makers } = sweeps[entrant[0]];
    const [ours, accuracy] = measure(data, makers[entrant[1]], 5);
    const [peer, theirs] = measureSvm(data, svm);
    yield {
      name: `${name}, training: ${label}`,
      ours,
      peer,
      peerName: `svm-train ${svm.join(" ")}`,
      unit: "s",
      target: 20,
    };
    yield {
      name: `${name}, accuracy below svm-train's ${theirs.toFixed(2)}%`,
      ours: theirs - accuracy,
      unit: "points",
      most: 1,
    };
  }
}
