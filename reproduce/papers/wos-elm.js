import { WeightedOnlineSequentialElmClassifier } from "freshet-ml";
import { meanOver, pick, ranged } from "../data.js";
import { binarySet, dealt, frozenMetrics } from "../rare-classes.js";

export const citation =
  'Mirza, Lin and Toh, "Weighted Online Sequential Extreme Learning Machine for Class Imbalance Learning"';

// File, positive class, hidden units, first chunk, test rows, validation rows, chunk; then the published G-means by
// chunks, by rows and of OTER; the tolerance; and the reference figures, where the published ones are not reached.
const SETS = {
  "mfeat-morph": ["multiview/mfeat.mor.csv", 10, 21, 300, 300, 200, 50, [92.3, 92.3, 92.1], 1],
  transfusion: ["binary/blood-transfusion.csv", 1, 14, 100, 200, 100, 20, [67.9, 67.9, 67.5], 2.5],
  yeast: ["multiclass/yeast.csv", "ME2", 44, 300, 300, 150, 75, [80.4, 80.2, 79.1], 3],
  "page-blocks": ["multiclass/page-blocks.csv", 5, 36, 500, 1000, 1000, 100, [91.7, 91.7, 91.5], 2.5],
  abalone: ["regression/abalone.csv", 15, 19, 500, 1000, 500, 100, [70.9, 70.8, 69.9], 2, [72.7, 72.7, 72.9]],
  haberman: ["imbalanced/haberman.csv", "positive", 9, 120, 60, 40, 20, [63.7, 63.7, 63.4], 3],
  pima: ["imbalanced/pima.csv", "positive", 40, 200, 100, 100, 50, [75.6, 75.6, 76], 2, [72.7, 73, 73]],
};

/** The rows in an order that spreads each class evenly, so that every chunk has about the overall ratio. */
function evenly(data) {
  const seen = [0, 0];
  const sizes = [0, 1].map((label) => data.y.filter((y) => y === label).length);
  const places = data.y.map((label) => (seen[label]++ + 0.5) / sizes[label]);
  return pick(
    data,
    [...places.keys()].sort((a, b) => places[a] - places[b]),
  );
}

function run(name) {
  const [file, positive, components, warmup, testRows, validationRows, chunkSize, published, tolerance, reference] =
    SETS[name];
  const { X, y } = binarySet(file, positive);
  const data = { X: ranged(X, -1, 1), y };
  // The paper has 50 runs. With 100 test rows that leaves a standard error near 1, so Pima gets more.
  const runs = name === "pima" ? 400 : 50;
  const splits = Array.from({ length: runs }, (_, seed) => {
    const [test, validation, rest] = dealt(data, seed, (_, count) =>
      [testRows, validationRows].map((rows) => (rows * count) / y.length),
    );
    return { test, validation, train: evenly(rest) };
  });
  const gMean = (options, tuned) =>
    meanOver(runs, (seed) => {
      const { test, validation, train } = splits[seed - 1];
      const validationSize = tuned ? validation.y.length : 0;
      const model = new WeightedOnlineSequentialElmClassifier({
        components,
        warmup,
        regularization: 1e-6,
        validationSize,
        seed,
        ...options,
      });
      if (tuned) model.learnMany(validation.X, validation.y);
      model.learnMany(train.X, train.y);
      model.flush();
      return 100 * frozenMetrics(model, test).gMean;
    });
  const ours = [gMean({ chunkSize }, true), gMean({}, true), gMean({ weighting: "totalErrorRate" })];
  const figures = ["chunks", "rows", "OTER"].map((way, i) => ({
    name: `G-mean, ${way}`,
    ours: ours[i],
    published: published[i],
    reference: reference?.[i],
    tolerance,
  }));
  if (["mfeat-morph", "transfusion", "yeast"].includes(name))
    figures.push({
      name: "lead over OS-ELM",
      ours: ours[0] - gMean({ weighting: "none" }),
      reference: 10,
      bound: "least",
    });
  return [...figures, { name: "gain from tuning", ours: ours[0] - gMean({ chunkSize }), reference: 0, tolerance: 1 }];
}

export const experiments = Object.keys(SETS).map((name) => ({
  name,
  quick: name === "transfusion",
  run: () => run(name),
}));
