import { FourierFeatures, LabelAlignedFourierFeatures } from "freshet-ml";
import { meanOver, ranged, readCsv, readLibsvm, split } from "../data.js";
import { ridgeError } from "../ridge.js";

export const citation =
  'Liu, Huang, Chen, Yang and Suykens, "Random Fourier Features via Fast Surrogate Leverage Weighted Sampling"';

const MAPS = {
  plain: (options) => new FourierFeatures({ ...options, paired: true }),
  Halton: (options) => new FourierFeatures({ ...options, paired: true, sampling: "halton" }),
  leverage: (options) => new LabelAlignedFourierFeatures({ ...options, score: "leverage" }),
  aligned: (options) => new LabelAlignedFourierFeatures(options),
};

/** Rows are `[map, published, reference]`. The penalty is 0.05 in all, since the printed 0.05 a row learns nothing. */
function experiment(name, read, multiple, runs, rows, quick) {
  const run = () => {
    const { X, y } = read();
    const data = { X: ranged(X), y };
    const components = 2 * multiple * X[0].length;
    const halves = Array.from({ length: runs }, (_, i) => split(data, 0.5, i + 1));
    return rows.map(([map, published, reference]) => {
      const error = (seed) =>
        ridgeError(MAPS[map]({ components, gamma: 1, seed }), halves[seed - 1], {
          regularization: 0.05,
          intercept: false,
        });
      return {
        name: map,
        ours: 100 - meanOver(runs, error),
        published,
        reference,
        tolerance: reference ? 1.5 : 0,
        bound: "least",
      };
    });
  };
  return { name: `${name}, ${multiple} frequencies an input, accuracy`, quick, run };
}

const magic = () => readCsv("binary/magic04.csv.gz");
const codRna = () => readLibsvm("binary/cod-rna-train-standardized.libsvm.gz", 8);

function clippedEeg() {
  const { X, y } = readCsv("binary/eeg-eye-state.csv.gz");
  const columns = X[0].map((_, j) => Float64Array.from(X, (x) => x[j]).sort());
  const tail = Math.round(0.001 * X.length);
  return {
    X: X.map((x) => x.map((value, j) => Math.min(Math.max(value, columns[j][tail]), columns[j].at(-1 - tail)))),
    y,
  };
}

export const experiments = [
  experiment(
    "magic04",
    magic,
    4,
    3,
    [
      ["plain", 77.78, 85.6],
      ["aligned", 77.77, 84.4],
    ],
    true,
  ),
  experiment("magic04", magic, 16, 3, [
    ["plain", 80.04, 86.3],
    ["Halton", 79.95],
    ["leverage", 80.8, 86],
    ["aligned", 80.74, 86.1],
  ]),
  experiment("cod-RNA", codRna, 16, 2, [
    ["plain", 87.29, 95.1],
    ["aligned", 93.74],
  ]),
  experiment("EEG, clipped", clippedEeg, 16, 3, [
    ["plain", 78.54, 86.1],
    ["aligned", 87.23, 84.4],
  ]),
];
