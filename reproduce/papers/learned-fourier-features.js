import { FourierFeatures, LearnedFourierFeatures, MaskedFourierFeatures } from "freshet-ml";
import { meanOver, readCsv, shuffled, split, zScored } from "../data.js";
import { ridgeError } from "../ridge.js";

export const citation = 'Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization"';

const MAPS = {
  plain: (options) => new FourierFeatures({ ...options, components: 8, paired: false }),
  masked: (options) => new MaskedFourierFeatures({ ...options, components: 20 }),
  learned: (options) => new LearnedFourierFeatures({ ...options, components: 20, candidates: 100 }),
};

/** The error in percent of 20 cheap features, or of the 8 plain ones that cost as much, over 80/20 splits. */
function errors(file, kinds, splits = 10) {
  const all = shuffled(readCsv(file), 1);
  const data = { X: zScored(all.X.slice(0, all.X.length > 2000 ? 1000 : undefined)), y: all.y };
  // The length scale is the median distance.
  const gamma = new FourierFeatures({ gamma: "auto" }).fit(data.X).gamma / 2;
  const error = (kind) =>
    meanOver(splits, (seed) =>
      ridgeError(MAPS[kind]({ gamma, seed }), split(data, 0.8, seed), { regularization: 0.1 }),
    );
  return kinds.map(error);
}

const KINDS = Object.keys(MAPS);

export const experiments = [
  {
    name: "Pima, 2 splits, error %",
    quick: true,
    run: () => [
      {
        name: "learned",
        ours: errors("binary/pima.csv", ["learned"], 2)[0],
        published: 23.6,
        tolerance: 5,
        bound: "most",
      },
    ],
  },
  {
    name: "Pima, error %",
    run() {
      const [plain, masked, learned] = errors("binary/pima.csv", KINDS);
      return [
        { name: "plain, equal cost", ours: plain, reference: 26.2, tolerance: 3 },
        { name: "masked", ours: masked, reference: 24.2, tolerance: 1.8, bound: "most" },
        { name: "learned", ours: learned, published: 23.6, tolerance: 2.4, bound: "most" },
      ];
    },
  },
  {
    name: "diabetic retinopathy, error %",
    run: () =>
      errors("binary/diabetic-retinopathy.csv", KINDS).map((ours, i) => ({
        name: KINDS[i],
        ours,
        reference: [37.9, 35.2, 35.3][i],
        tolerance: 3,
        bound: "most",
      })),
  },
  {
    name: "satimage, points gained at equal cost",
    run() {
      const [plain, masked, learned] = errors("multiclass/satimage.csv", KINDS);
      return [
        { name: "masked", ours: plain - masked, reference: 8.3, tolerance: 4.3, bound: "least" },
        { name: "learned", ours: plain - learned, reference: 7, tolerance: 3, bound: "least" },
      ];
    },
  },
];
