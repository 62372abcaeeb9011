import { Perceptron, TotalErrorRatePassiveAggressiveClassifier } from "freshet-ml";
import { folds, mean, meanOver, readCsv, scored, zScored } from "../data.js";

export const citation = 'Jang, "Online Passive-Aggressive Total-Error-Rate Minimization"';

const GRID = [0.01, 0.1, 0.3, 0.5, 0.9, 0.99].flatMap((weight) => [
  { positiveWeight: weight },
  { negativeWeight: weight },
]);

/** Table 2: the perceptron, PATER-I, PATER-II, and the two with the best class weights of the paper's grid. */
const PUBLISHED = {
  wdbc: [94.7, 96.0, 93.1, 96.1, 93.5],
  heart: [78.7, 81.0, 82.8, 82.1, 84.0],
  pima: [68.1, 66.8, 72.1, 70.2, 74.7],
  "german-numeric": [68.5, 63.1, 68.6, 71.9, 75.6],
};

/** A function from a model to its accuracy in percent, over ten repeats of two-fold cross-validation. */
function protocol(name) {
  const { X, y } = readCsv(`binary/${name}.csv`);
  const data = { X: zScored(X), y };
  return (make) =>
    100 *
    meanOver(10, (seed) =>
      mean(folds(data, 2, seed).map(({ train, test }) => scored(make().fit(train.X, train.y), test).accuracy)),
    );
}

const pater = (options) => () => new TotalErrorRatePassiveAggressiveClassifier(options);

export const experiments = [
  ...Object.entries(PUBLISHED).map(([name, published]) => ({
    name,
    quick: name === "heart",
    run() {
      const accuracy = protocol(name);
      const best = (loss) => Math.max(...GRID.map((weights) => accuracy(pater({ loss, ...weights }))));
      return [
        { name: "perceptron", ours: accuracy(() => new Perceptron()), tolerance: 3 },
        { name: "PATER-I", ours: accuracy(pater()), tolerance: 2 },
        { name: "PATER-II", ours: accuracy(pater({ loss: "accumulated" })), tolerance: 1 },
        { name: "weighted PATER-I", ours: best("instantaneous"), tolerance: 2 },
        { name: "weighted PATER-II", ours: best("accumulated"), tolerance: 1 },
      ].map((figure, i) => ({ ...figure, published: published[i] }));
    },
  })),
  {
    name: "wdbc, as printed",
    run() {
      const accuracy = protocol("wdbc");
      // The printed rules are erratic, so all that is asked of them is to fall short of the paper's own table.
      return [
        {
          name: "PATER-I",
          ours: accuracy(pater({ asPrinted: true })),
          published: 96.0,
          reference: 90.8,
          tolerance: 3,
          bound: "most",
        },
        {
          name: "PATER-II",
          ours: accuracy(pater({ asPrinted: true, loss: "accumulated" })),
          published: 93.1,
          reference: 66.2,
          tolerance: 15,
          bound: "most",
        },
      ];
    },
  },
];
