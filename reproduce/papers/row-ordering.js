import {
  ClusterTreePathSolver,
  EntropyRowOrderer,
  PrincipalComponentOrderer,
  pathLength,
  waveformStream,
} from "freshet-ml";
import { mean, meanOver, pick, readCsv, shuffled, zScored } from "../data.js";

export const citation = 'Djuric, "Big Data Algorithms for Visualization and Supervised Learning", chapter 2: ordering';

const standard = ({ X, y }) => ({ X: zScored(X), y });

const waveform = (rows, noiseColumns) => (seed) => {
  const examples = [...waveformStream({ rows, noiseColumns, seed })];
  return standard({ X: examples.map(([x]) => x), y: examples.map(([, y]) => y) });
};

const sampleOf = (file) => (seed) => {
  const data = shuffled(readCsv(file), seed);
  return standard(pick(data, [...data.X.keys()].slice(0, 1500)));
};

/** The figure of merit of Eq. 2.9: the share of neighbours whose labels differ. */
const merit = (order, y) => mean([...order].slice(1).map((row, i) => Number(y[row] !== y[order[i]])));

const methods = {
  PCA: () => new PrincipalComponentOrderer(),
  "one path": () => new ClusterTreePathSolver({ depth: 11 }),
  "EM-1": (seed) => new EntropyRowOrderer({ iterations: 1, seed }),
  "EM-5": (seed) => new EntropyRowOrderer({ seed }),
};

/** Table 2.3, whose second column is Lin-Kernighan. A lower figure is a better order. */
const table = [
  ["waveform", waveform(1500, 0), [0.462, 0.249, 0.239, 0.238]],
  ["waveform with noise", waveform(1500, 21), [0.472, 0.31, 0.282, 0.237], { "EM-1": 0.307 }],
  ["wine", sampleOf("multiclass/wine.csv"), [0.225, 0.045, 0.047, 0.032]],
  ["banana", sampleOf("binary/banana.csv"), [0.348, 0.147, 0.147, 0.148]],
  ["magic", sampleOf("binary/magic04.csv.gz"), [0.416, 0.243, 0.244, 0.259]],
].map(([name, draw, published, references = {}]) => ({
  name: `${name}, figure of merit`,
  quick: name === "wine",
  run() {
    const draws = [1, 2, 3, 4, 5].map(draw);
    return Object.entries(methods).map(([method, make], i) => ({
      name: method,
      ours: mean(
        draws.map(({ X, y }, run) =>
          merit(
            make(run + 1)
              .fit(X)
              .order(),
            y,
          ),
        ),
      ),
      published: published[i],
      reference: references[method],
      tolerance: 0.02,
      bound: "most",
    }));
  },
}));

const length = (name, ours, published) => ({ name, ours, published, tolerance: 0.03 * published });

export const experiments = [
  ...table,
  {
    name: "waveform of 10,000 rows, TSP-means",
    run() {
      const { X, y } = waveform(10000, 0)(1);
      const order = new ClusterTreePathSolver({ depth: 7 }).fit(X).order();
      return [
        { name: "figure of merit", ours: merit(order, y), published: 0.229, tolerance: 0.02 },
        length("path length", pathLength(X, order), 29840),
      ];
    },
  },
  {
    name: "waveform of 1,500 rows, path length",
    run: () =>
      Object.entries({ "EM-5": 4921, "one path": 4577, PCA: 7231 }).map(([method, published]) => {
        const measure = (seed) => {
          const { X } = waveform(1500, 0)(seed);
          return pathLength(X, methods[method](seed).fit(X).order());
        };
        return length(method, meanOver(3, measure), published);
      }),
  },
];
