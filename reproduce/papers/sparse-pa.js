import {
  HedgeMultiKernelClassifier,
  KernelPassiveAggressiveClassifier,
  KernelPerceptronClassifier,
  SparseKernelLogisticClassifier,
  SparsePassiveAggressiveKernelClassifier,
  SparsePassiveAggressiveMultiKernelClassifier,
} from "freshet-ml";
import { mean, prequential, ranged, readCsv, readLibsvm, scored, shuffled } from "../data.js";

export const citation =
  'Lu, Sahoo, Zhao and Hoi, "Sparse Passive-Aggressive Learning for Bounded Online Kernel Methods"';

const adult = (name) => readLibsvm(`binary/${name}.libsvm.gz`, 123, { dense: false });
const scaled = ({ X, y }) => ({ X: ranged(X, -1, 1), y });

function wholeAdult() {
  const [train, test] = [adult("a9a"), adult("a9a.t")];
  return { X: train.X.concat(test.X), y: train.y.concat(test.y) };
}

/** The mean online accuracy, error (both in %) and support size over some orders of the rows. */
function online(data, orders, make) {
  const runs = Array.from({ length: orders }, (_, seed) => {
    const model = make(seed);
    return [100 * prequential(model, shuffled(data, seed + 1)).accuracy, model.supportSize];
  });
  const accuracy = mean(runs.map(([value]) => value));
  return { accuracy, error: 100 - accuracy, size: mean(runs.map(([, size]) => size)) };
}

const gamma = 0.4;
const spa = (average) => (seed) => new SparsePassiveAggressiveKernelClassifier({ gamma, sparsity: 20, average, seed });
const ensemble = (sparsity) => (seed) => new SparsePassiveAggressiveMultiKernelClassifier({ sparsity, seed });
const atLeast = (name, ours, published, reference, tolerance) => ({
  name,
  ours,
  published,
  reference,
  tolerance,
  bound: "least",
});
const atMost = (...figure) => ({ ...atLeast(...figure), bound: "most" });

/** Table 5, whose baselines have no budget. */
function smallEnsembles(name, read, [published, reference], perceptrons, passiveAggressive) {
  function run() {
    const data = read();
    const vote = (rule) => online(data, 5, () => new HedgeMultiKernelClassifier({ rule })).error;
    return [
      atMost("multi-kernel SPA error %", online(data, 10, ensemble(3)).error, published, reference, 0.6),
      atMost("DD error %", vote("perceptron"), perceptrons, undefined, 1),
      atMost("DDPA error %", vote("passiveAggressive"), ...passiveAggressive, 1),
    ];
  }
  return { name, quick: name === "svmguide3", run };
}

export const experiments = [
  {
    name: "a9a online",
    run() {
      const data = wholeAdult();
      const { accuracy, size } = online(data, 5, spa(true));
      const budget = 1350;
      return [
        { name: "SPA-avg accuracy %", ours: accuracy, published: 82.04, tolerance: 0.5 },
        { name: "SPA support vectors", ours: size, published: 1350, tolerance: 100 },
        atLeast(
          "RBP accuracy %",
          online(data, 1, () => new KernelPerceptronClassifier({ gamma, budget })).accuracy,
          78.83,
          78.38,
          0.5,
        ),
        atLeast(
          "BPA-S accuracy %",
          online(data, 1, () => new KernelPassiveAggressiveClassifier({ gamma, budget })).accuracy,
          80.44,
          undefined,
          0.5,
        ),
      ];
    },
  },
  {
    name: "a9a test file",
    run() {
      const [train, test] = [adult("a9a"), adult("a9a.t")];
      const accuracy = (average) =>
        mean(
          [1, 2, 3, 4, 5].map((seed) => {
            const { X, y } = shuffled(train, seed);
            return (
              100 *
              scored(new SparsePassiveAggressiveKernelClassifier({ gamma: 1 / 16, average, seed }).fit(X, y), test)
                .accuracy
            );
          }),
        );
      return [
        atLeast("SPA-avg accuracy %", accuracy(true), undefined, 84.83, 0.43),
        atLeast("SPA-last accuracy %", accuracy(false), 82.97, undefined, 2.59),
      ];
    },
  },
  {
    name: "cod-rna online",
    run() {
      const data = scaled(readLibsvm("binary/cod-rna-train-standardized.libsvm.gz", 8));
      const [averaged, last] = [online(data, 5, spa(true)), online(data, 5, spa(false))];
      const once = (model) => online(data, 1, () => model).accuracy;
      const oskl = (seed) =>
        new SparseKernelLogisticClassifier({
          gamma,
          sampling: "derivative",
          sparsity: 12,
          learningRate: 0.25,
          radius: 1e9,
          seed,
        });
      return [
        atLeast("SPA-avg accuracy %", averaged.accuracy, 91.59, 90.32, 1),
        atLeast("its lead over SPA-last", averaged.accuracy - last.accuracy, undefined, 3.8, 1.8),
        { name: "SPA support vectors", ours: averaged.size, published: 822, tolerance: 60 },
        atLeast("perceptron accuracy %", once(new KernelPerceptronClassifier({ gamma })), 90.79, undefined, 0.5),
        atLeast("OGD accuracy %", once(new KernelPerceptronClassifier({ gamma, margin: 1 })), 93.31, undefined, 0.5),
        atLeast("RBP accuracy %", once(new KernelPerceptronClassifier({ gamma, budget: 822 })), 86.59, 86.08, 0.5),
        atLeast(
          "BPA-S accuracy %",
          once(new KernelPassiveAggressiveClassifier({ gamma, budget: 822 })),
          91.23,
          undefined,
          0.5,
        ),
        atLeast("OSKL accuracy %", online(data, 3, oskl).accuracy, 92.07, 90.63, 1),
      ];
    },
  },
  smallEnsembles("svmguide3", () => readLibsvm("binary/svmguide3.libsvm", 21), [22.21], 25.41, [21.81, 22.59]),
  smallEnsembles("german", () => scaled(readLibsvm("binary/german.numer.libsvm", 24)), [28.57, 29.25], 30.71, [
    28.92,
    undefined,
  ]),
  {
    name: "magic04, unscaled",
    run: () => [
      atMost(
        "multi-kernel SPA error %",
        online(readCsv("binary/magic04.csv.gz"), 2, ensemble(3)).error,
        19.62,
        20.01,
        0.99,
      ),
    ],
  },
  {
    name: "ijcnn1",
    run: () => [
      atMost(
        "multi-kernel SPA error %",
        online(readLibsvm("binary/ijcnn1.libsvm.gz", 22), 2, ensemble(10)).error,
        7.06,
        7.56,
        0.94,
      ),
    ],
  },
];
