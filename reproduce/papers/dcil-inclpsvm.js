import { ClassBalancedProximalSvmClassifier } from "freshet-ml";
import { meanOver, pick, readCsv } from "../data.js";
import { binarySet, dealt, frozenMetrics } from "../rare-classes.js";

export const citation =
  'Pang, Zhu, Chen, Sarrafzadeh, Ban and Inoue, "Dynamic Class Imbalance Learning for Incremental LPSVM"';

const WEIGHTINGS = ["none", "balanced"];
const fitted = (weighting, { X, y }, C = 100) => new ClassBalancedProximalSvmClassifier({ weighting, C }).fit(X, y);
const accuracy = (model, { X, y }) => (100 * X.filter((x, i) => model.predict(x) === y[i]).length) / y.length;

/** Table 3: 20 positives and some negatives to train on, and 40 of each to test. A line has both published G-means. */
function binary(name, load, lines, quick = false) {
  const run = () => {
    const data = load();
    return lines.flatMap(([negatives, ...published]) => {
      const draws = Array.from({ length: 200 }, (_, seed) =>
        dealt(data, seed, (label) => [40, label ? 20 : negatives]),
      );
      return WEIGHTINGS.map((weighting, i) => ({
        name: `${negatives} negatives, G-mean, weighting ${weighting}`,
        ours: meanOver(
          200,
          (seed) => 100 * frozenMetrics(fitted(weighting, draws[seed - 1][1]), draws[seed - 1][0]).gMean,
        ),
        published: published[i],
        tolerance: published[i] === 0 ? 1 : 2,
      }));
    });
  };
  return { name, quick, run };
}

/** Table 6, with as many test rows of each class. The balanced model is held to the reference. */
function multiclass(name, load, each, draws, published, reference, lead) {
  const run = () => {
    const data = load();
    const splits = Array.from({ length: draws }, (_, seed) => dealt(data, seed, () => [each]));
    const [plain, balanced] = WEIGHTINGS.map((weighting) =>
      meanOver(draws, (seed) => accuracy(fitted(weighting, splits[seed - 1][1]), splits[seed - 1][0])),
    );
    return [
      { name: "accuracy, weighting none", ours: plain, published: published[0], tolerance: 2 },
      { name: "accuracy, weighting balanced", ours: balanced, published: published[1], reference, tolerance: 2 },
      { name: "lead of balanced", ours: balanced - plain, reference: lead, bound: "least" },
    ];
  };
  return { name, run };
}

function yeast() {
  const data = readCsv("multiclass/yeast.csv");
  return pick(
    data,
    [...data.y.keys()].filter((i) => data.y[i] !== "ERL"),
  );
}

const usps = () => ["multiclass/usps.csv.gz", "multiclass/usps.t.csv.gz"].map((file) => readCsv(file));

function pooledUsps() {
  const [first, second] = usps();
  return { X: [...first.X, ...second.X], y: [...first.y, ...second.y] };
}

function exactFits() {
  const wisconsin = fitted("balanced", binarySet("imbalanced/wisconsin.csv"));
  const origin = new Array(9).fill(0);
  const intercept = wisconsin.score(origin);
  const [train, test] = usps();
  return [
    { name: "Wisconsin, b", ours: -intercept, reference: 1.44478, tolerance: 1e-6 },
    {
      name: "Wisconsin, first weight",
      ours: wisconsin.score(origin.with(0, 1)) - intercept,
      reference: 0.073777,
      tolerance: 1e-6,
    },
    ...WEIGHTINGS.map((weighting, i) => ({
      name: `USPS's own split, weighting ${weighting}`,
      ours: accuracy(fitted(weighting, train, 1), test),
      reference: [87.1, 89.49][i],
      tolerance: 0.01,
    })),
  ];
}

export const experiments = [
  binary(
    "Wisconsin",
    () => binarySet("imbalanced/wisconsin.csv"),
    [
      [20, 94.33, 94.33],
      [400, 87.4, 93.83],
    ],
    true,
  ),
  binary("Car", () => binarySet("multiclass/car.csv", "vgood"), [
    [20, 89.67, 89.67],
    [1600, 0, 92.9],
  ]),
  binary("Abalone", () => binarySet("regression/abalone.csv", (rings) => rings < 5, []), [
    [20, 95.57, 95.57],
    [4000, 0, 95.34],
  ]),
  multiclass("Glass", () => readCsv("multiclass/glass.csv"), 4, 2000, [41.04, 66.46], 56.42, 10),
  multiclass("Yeast", yeast, 10, 200, [36.04, 52.11], 49.65, 10),
  multiclass("USPS", pooledUsps, 200, 5, [88.39, 92.89], 90.71, 1.5),
  { name: "Exact fits", run: exactFits },
];
