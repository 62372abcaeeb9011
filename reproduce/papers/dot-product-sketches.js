import {
  FeatureGaussianProcessClassifier,
  FeatureGaussianProcessRegressor,
  LocalGaussianProcessRegressor,
  OptimizedMaclaurinFeatures,
  pipeline,
  SphericalRandomFeatures,
  sketchVariance,
} from "freshet-ml";
import { gaussianKernel, kernelError, polynomialKernel, unitLength } from "../../bench/kernel-error.js";
import { solve } from "../../test/support/algebra.js";
import { dot } from "../../test/support/data.js";
import { mean, meanOver, readCsv, split, zScored } from "../data.js";

export const citation = 'Wacker, "Random Features for Dot Product Kernels and Beyond"';

const KERNEL = { degree: 20, gamma: 1 / 8, offset: 7 / 8 };
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

/** A 90/10 split with rows of unit length, padded to a power of two. The thesis's "centred" means standardised. */
function prepared(data, seed, centred = true) {
  const { train, test } = split(data, 0.9, seed);
  const width = 2 ** Math.ceil(Math.log2(data.X[0].length));
  const part = ({ X, y }) => ({
    X: (centred ? zScored(X, train.X) : X).map((x) => unitLength(Array.from({ length: width }, (_, j) => x[j] ?? 0))),
    y,
  });
  return { train: part(train), test: part(test), components: 5 * width };
}

const maclaurin = (components, seed) =>
  new OptimizedMaclaurinFeatures({ ...KERNEL, kernel: "polynomial", weights: "rademacher", components, seed });
const spherical = (components, seed) => new SphericalRandomFeatures({ degree: 20, range: 4, components, seed });

function frobenius(data, make, centred) {
  return meanOver(10, (seed) => {
    const { train, test, components } = prepared(data, seed, centred);
    const map = make(components, seed).fit(train.X.slice(0, 250));
    return kernelError(map, test.X.slice(0, 300), polynomialKernel(KERNEL));
  });
}

/** Table D.1, as [mean, standard deviation]: Maclaurin on raw rows, Maclaurin and spherical features on centred ones. */
const TABLE = {
  concrete: ["concrete.csv", [0.276, 0.17], [0.482, 0.03], [0.61, 0.07]],
  kin8nm: ["kin8nm.csv.gz", [0.525, 0.04], [0.521, 0.03], [0.947, 0.03]],
  energy: ["energy.csv", [0.222, 0.14], [0.484, 0.05]],
  yacht: ["yacht.csv", [0.276, 0.11], [0.484, 0.03]],
  Boston: ["housing.csv", [0.212, 0.15], [0.421, 0.06]],
  powerplant: ["ccpp.csv", [0.062, 0.04], [0.527, 0.1]],
};

const kernelErrors = Object.entries(TABLE).map(([name, [file, ...cells]]) => ({
  name: `${name}, kernel error`,
  quick: name === "concrete",
  run() {
    const data = readCsv(`regression/${file}`);
    const columns = [
      ["Maclaurin, raw", maclaurin, false],
      ["Maclaurin, centred", maclaurin, true],
      ["spherical, centred", spherical, true],
    ];
    return cells.map(([published, tolerance], i) => ({
      name: columns[i][0],
      ours: frobenius(data, columns[i][1], columns[i][2]),
      published,
      tolerance,
    }));
  },
}));

/** The mean negative log likelihood, with the noise given as a share of the targets' variance. */
function regressionLoss(map, train, test, share) {
  const signalVariance = deviation(train.y) ** 2;
  const model = pipeline(
    map,
    new FeatureGaussianProcessRegressor({ signalVariance, noiseVariance: share * signalVariance }),
  ).fit(train.X, train.y);
  const beliefs = test.X.map((x) => model.predictDistribution(x));
  return mean(
    beliefs.map(({ mean, variance }, i) => (Math.log(2 * Math.PI * variance) + (test.y[i] - mean) ** 2 / variance) / 2),
  );
}

const likelihoods = [
  ["concrete", 3.66, 3.542],
  ["kin8nm", -0.203, -0.323],
].map(([name, ...published]) => ({
  name: `${name}, log loss`,
  run() {
    const data = readCsv(`regression/${TABLE[name][0]}`);
    const runs = Array.from({ length: 10 }, (_, i) => {
      const { train, test, components } = prepared(data, i + 1);
      const inner = split(train, 0.9, 1);
      const shares = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1];
      const losses = shares.map((share) => regressionLoss(spherical(components, i), inner.train, inner.test, share));
      const share = shares[losses.indexOf(Math.min(...losses))];
      return [spherical, maclaurin].map((make) => regressionLoss(make(components, i), train, test, share));
    });
    return ["spherical", "Maclaurin"].map((name, k) => ({
      name,
      ours: mean(runs.map((run) => run[k])),
      published: published[k],
      tolerance: 0.15,
    }));
  },
}));

function magic() {
  const data = readCsv("binary/magic04.csv.gz");
  const ours = meanOver(3, (seed) => {
    const { train, test, components } = prepared(data, seed);
    const model = pipeline(maclaurin(components, seed), new FeatureGaussianProcessClassifier()).fit(train.X, train.y);
    return -mean(test.X.map((x, i) => Math.log(model.predictProba(x)[test.y[i]])));
  });
  return [{ name: "Maclaurin", ours, published: 0.35, tolerance: 0.02 }];
}

/** What measures how far a localised process's mean is from the exact one's. */
function gapFromExact({ X, y }, queries, shared) {
  const kernel = (a, b) => shared.signalVariance * gaussianKernel(shared.gamma)(a, b);
  const weights = solve(
    X.map((a, i) => X.map((b, j) => kernel(a, b) + (i === j ? shared.noiseVariance : 0))),
    y,
  );
  const exact = queries.map((query) =>
    dot(
      weights,
      X.map((x) => kernel(x, query)),
    ),
  );
  return (options) => {
    const model = new LocalGaussianProcessRegressor({ ...shared, ...options, intercept: false }).fit(X, y);
    return Math.sqrt(mean(model.predictMany(queries).map((value, i) => (value - exact[i]) ** 2)));
  };
}

function sinc() {
  const line = (count) => Array.from({ length: count }, (_, i) => [(3 * i) / (count - 1) - 1.5]);
  const data = { X: line(50), y: line(50).map(([x]) => Math.sin(5 * Math.PI * x) / (5 * Math.PI * x)) };
  const gap = gapFromExact(data, line(200), {
    components: 10,
    gamma: 0.5 / 0.16 ** 2,
    signalVariance: 0.08,
    noiseVariance: 0.01,
  });
  return [
    { name: "one centre", ours: gap({ radius: Infinity }), reference: 0.048, tolerance: 0.01, bound: "most" },
    { name: "around each query", ours: gap({ centers: "query" }), reference: 0.004, tolerance: 0.002, bound: "most" },
  ];
}

function yacht() {
  const { X, y } = readCsv("regression/yacht.csv");
  const data = { X: zScored(X), y: zScored(y.map((value) => [value])).flat() };
  const gaps = Array.from({ length: 20 }, (_, seed) => {
    const { train, test } = split(data, 0.9, seed + 1);
    const gap = gapFromExact(train, test.X, {
      components: 64,
      gamma: 0.5,
      signalVariance: 1,
      noiseVariance: 0.01,
      seed,
      budget: 300,
    });
    return [Infinity, 2, 1].map((radius) => gap({ radius }));
  });
  return [
    ["one centre", 0.52],
    ["radius 2", 0.37],
    ["radius 1", 0.46],
  ].map(([name, reference], k) => ({
    name,
    ours: mean(gaps.map((gap) => gap[k])),
    reference,
    tolerance: 0.1,
    bound: "most",
  }));
}

function letter() {
  const X = readCsv("multiclass/letter.csv").X.slice(0, 1000).map(unitLength);
  return [2, 3, 7].map((degree) => {
    const variance = (i, output) => sketchVariance(X[i], X[i + 500], { degree, offset: 1, components: 64, output });
    const ours = mean(Array.from({ length: 500 }, (_, i) => variance(i, "complexToReal") / variance(i, "real")));
    return { name: `degree ${degree}`, ours, published: 1, bound: "most" };
  });
}

export const experiments = [
  ...kernelErrors,
  ...likelihoods,
  { name: "magic04, log loss", run: magic },
  { name: "sinc, gap from the exact process", run: sinc },
  { name: "yacht, gap from the exact process", run: yacht },
  { name: "letter, complex-to-real over real variance", run: letter },
];
