import {
  FourierFeatures,
  SineBasisFeatures,
  TensorKernelRidgeClassifier,
  TensorKernelRidgeRegressor,
} from "freshet-ml";
import { mean, meanOver, ranged, readCsv, split, zScored } from "../data.js";
import { ridgeOn, squaredError } from "../ridge.js";

export const citation = 'Wesel and Batselier, "Large-Scale Learning with Fourier Features and Tensor Decompositions"';

const gammaOf = (length) => 0.5 / length ** 2;
// The length scales and penalties are those of an exact Gaussian process, as the paper prescribes.
const AIRFOIL = { gamma: gammaOf(0.335), regularization: 0.0184 };
const YACHT = { gamma: gammaOf(0.48), regularization: 8e-6 };

/** The mean squared error on the standardised target, over ten 90/10 splits. */
function error(file, make) {
  const { X, y } = readCsv(`regression/${file}.csv`);
  const data = { X: ranged(X), y: zScored(y.map((value) => [value])).flat() };
  return meanOver(10, (seed) => {
    const { train, test } = split(data, 0.9, seed);
    return squaredError(make(seed).fit(train.X, train.y), test);
  });
}

const tensor = (options) => (seed) => new TensorKernelRidgeRegressor({ ...options, seed });

function airfoil() {
  const ours = error("airfoil", tensor({ ...AIRFOIL, halfWidth: 1 }));
  const random = error("airfoil", (seed) =>
    ridgeOn(
      new FourierFeatures({ components: 200, paired: false, gamma: AIRFOIL.gamma, seed }),
      AIRFOIL.regularization,
    ),
  );
  return [
    { name: "tensor", ours, published: 0.1679, tolerance: 0.0221, bound: "most" },
    { name: "Fourier features", ours: random, published: 0.218, tolerance: 0.0336 },
    { name: "tensor over Fourier", ours: ours / random, published: 0.77, tolerance: 0.23, bound: "most" },
  ];
}

function yacht() {
  const size = { frequencies: 10, rank: 25 };
  return [
    ["tensor", { ...YACHT, halfWidth: 1 }],
    ["tensor, all settings fitted", {}],
  ].map(([name, options]) => ({
    name,
    ours: error("yacht", tensor({ ...size, ...options })),
    published: 0.0009,
    tolerance: 0.0011,
    bound: "most",
  }));
}

function banana() {
  const { X: raw, y } = readCsv("binary/banana.csv");
  const X = ranged(raw);
  const basis = { frequencies: 12, gamma: gammaOf(0.5), halfWidth: 1 };
  const full = ridgeOn(new SineBasisFeatures({ ...basis, center: 0.5, combine: "product" }), 1e-5)
    .fit(X, y)
    .predictMany(X);
  return [
    [4, 99.1],
    [6, 99.8],
  ].map(([rank, reference]) => {
    const labels = new TensorKernelRidgeClassifier({ ...basis, rank }).fit(X, y).predictMany(X);
    const ours = 100 * mean(labels.map((label, i) => Number(label === Math.sign(full[i]))));
    return { name: `rank ${rank}`, ours, reference, tolerance: 1, bound: "least" };
  });
}

function spambase() {
  const { train, test } = split(readCsv("binary/spambase.csv"), 0.9, 1);
  const model = new TensorKernelRidgeClassifier({ frequencies: 40, halfWidth: 1, epochs: 2 }).fit(train.X, train.y);
  const ours = mean(model.predictMany(test.X).map((label, i) => Number(label !== test.y[i])));
  // Twice the standard error of a rate measured on 460 rows.
  return [{ name: "tensor", ours, published: 0.0935, reference: 0.102, tolerance: 0.028, bound: "most" }];
}

export const experiments = [
  { name: "banana, % agreement with the full basis", quick: true, run: banana },
  { name: "airfoil, squared error", run: airfoil },
  { name: "yacht, squared error", run: yacht },
  { name: "spambase, one split, two sweeps, error", run: spambase },
];
