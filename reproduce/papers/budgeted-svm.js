import {
  BudgetedKernelSvm,
  GrowingMultiHyperplaneClassifier,
  LandmarkKernelSvm,
  MultiHyperplaneClassifier,
  PegasosClassifier,
} from "freshet-ml";
import { generator } from "../../test/support/data.js";
import { meanOver, readLibsvm, scored, shuffled, split, zScored } from "../data.js";

export const citation = 'Djuric, "Big Data Algorithms for Visualization and Supervised Learning", chapters 4 and 5';

/** The mean test error in %, over shuffles of the training rows. */
const error = ({ train, test }, runs, make) =>
  meanOver(runs, (seed) => {
    const { X, y } = shuffled(train, seed);
    return 100 - 100 * scored(make(seed).fit(X, y), test).accuracy;
  });

const figure = (name, ours, published, reference, tolerance) => ({
  name: `${name} error %`,
  ours,
  published,
  reference,
  tolerance,
  bound: "most",
});

function adult() {
  const [train, test] = ["a9a", "a9a.t"].map((name) => readLibsvm(`binary/${name}.libsvm.gz`, 123, { dense: false }));
  return { train, test };
}

/** Table 4.5: 15,000 standardised points of a checkerboard to learn in 15 passes, and 5,000 to test. */
function checkerboard(side, plain, growing) {
  function run() {
    const random = generator(side);
    const points = Array.from({ length: 20_000 }, () => [side * random(), side * random()]);
    const data = split({ X: zScored(points), y: points.map(([a, b]) => (Math.floor(a) + Math.floor(b)) % 2) }, 0.75, 1);
    const options = { epochs: 15, assignment: "online" };
    return [
      figure(
        "AMM",
        error(data, 10, (seed) => new MultiHyperplaneClassifier({ ...options, seed })),
        ...plain,
      ),
      figure(
        "GAMM",
        error(data, 10, (seed) => new GrowingMultiHyperplaneClassifier({ ...options, seed })),
        ...growing,
      ),
    ];
  }
  return { name: `${side} x ${side} board`, quick: side === 2, run };
}

export const experiments = [
  {
    name: "a9a, Table 4.3",
    run() {
      const data = adult();
      return [
        figure(
          "batch AMM",
          error(data, 5, (seed) => new MultiHyperplaneClassifier({ regularization: 1e-3, seed })),
          15.03,
          15.12,
          0.3,
        ),
        figure(
          "online AMM",
          error(data, 5, (seed) => new MultiHyperplaneClassifier({ regularization: 1e-2, epochs: 1, seed })),
          16.44,
          undefined,
          0.23,
        ),
        figure(
          "Pegasos",
          error(data, 5, (seed) => new PegasosClassifier({ regularization: 1e-2, seed })),
          15.04,
          15.21,
          0.3,
        ),
      ];
    },
  },
  {
    // The published test file is not among our data.
    name: "ijcnn1, a fifth held out",
    run() {
      const data = split(readLibsvm("binary/ijcnn1.libsvm.gz", 22), 0.8, 1);
      return [
        figure(
          "Pegasos",
          error(data, 5, (seed) => new PegasosClassifier({ seed })),
          7.76,
          undefined,
          0.5,
        ),
      ];
    },
  },
  // The tolerances are the published spreads.
  checkerboard(2, [1.49, undefined, 0.57], [1.08, undefined, 0.4]),
  checkerboard(3, [16.92, undefined, 9.72], [4.17, undefined, 0.77]),
  checkerboard(4, [35.87, 38.9, 3.39], [7.38, undefined, 1.53]),
  checkerboard(5, [43.27, undefined, 3.71], [22.15, 25.43, 2.08]),
  {
    // Chapter 5 prints figures only for sets that we lack. These references are runs of its toolbox, and of the prototype for BSGD.
    name: "a9a, toolbox settings",
    run() {
      const data = adult();
      const kernel = { gamma: 0.005, budget: 100 };
      const landmark = (landmarks) =>
        error(data, 1, (seed) => new LandmarkKernelSvm({ ...kernel, C: 10, chunkSize: 50_000, landmarks, seed }));
      return [
        figure("LLSVM with k-means", landmark("kMeans"), undefined, 15.24, 0.3),
        figure("LLSVM with random landmarks", landmark("uniform"), undefined, 15.32, 0.3),
        figure(
          "BSGD with merging, averaged",
          error(data, 3, () => new BudgetedKernelSvm({ ...kernel, averageOver: 500 })),
          undefined,
          15.11,
          0.5,
        ),
      ];
    },
  },
];
