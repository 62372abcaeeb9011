import { problem } from "../../support/data.js";
import { BAD_ROWS, GOOD_ROW } from "./core.js";

export const drivers = {
  distance: {
    examples(count, seed) {
      const { X, y } = problem("binary", count, { seed });
      return X.map((x, i) => [x, y[i] > 0 ? 1 : 0]);
    },
    feed(model, examples) {
      for (const [x, side] of examples) model.update(x, side);
    },
    probe: (model) => [model.squaredDistance, model.counts],
    refusals: (model) => [
      ...[...BAD_ROWS, [1, 2]].flatMap((x) => [() => model.update(x, 0), () => model.updateMany([GOOD_ROW, x], 1)]),
      () => model.update(GOOD_ROW, 2),
      () => model.clear("first"),
    ],
  },
};

/** Maps that learn nothing from a row need no long stream, and a fitted one ignores rows after its sample. */
const short = (...list) => list.map((options) => ({ options: { components: 24, ...options }, longRows: 10_000 }));

export const cases = {
  FourierFeatures: short({}, { gamma: "auto", kernel: "laplacian", sampling: "halton", paired: false }),
  OrthogonalFourierFeatures: short({}),
  NystromFeatures: short({ warmup: 100 }, { landmarks: "kMedoids", budget: 31, iterations: 2, gamma: 0.5 }),
  GammaEstimator: [{ longRows: 100_000 }],
  ProductSketch: short({ degree: 3, offset: 1, components: 22 }),
  HadamardProductSketch: short({}, { weights: "stacked", output: "complex", offset: 1, degree: 12 }),
  TensorSketch: short({ components: 32 }, { output: "complexToReal", degree: 3, offset: 1 }),
  SketchedKernelDistance: [{ options: { components: 32 }, longRows: 100_000 }],
  OptimizedMaclaurinFeatures: short({ warmup: 60, maxDegree: 3 }),
  RandomMaclaurinFeatures: short({ kernel: "polynomial", output: "complex" }),
  SphericalRandomFeatures: short({}),
  OpticalRandomFeatures: short({ power: 4, offset: 1 }),
  InteractionFeatures: short({ left: [0, 1] }),
  MaskedFourierFeatures: short({}),
  BlockFourierFeatures: short({ gammaSpread: 1, centerSpread: 1 }),
  LearnedFourierFeatures: short(
    { components: 6, iterations: 2 },
    { components: 6, iterations: 1, dictionary: "block", solver: "admm", gamma: 1 },
  ),
  LabelAlignedFourierFeatures: short({ warmup: 100 }, { score: "leverage", merge: true, gamma: 1 }),
  SineBasisFeatures: [{ options: { frequencies: 6 }, longRows: 10_000 }],
  SparseAdditiveFeatures: short({ activation: "relu" }),
  TensorKernelRidgeRegressor: [{ options: { frequencies: 6, rank: 2, epochs: 1, gamma: 1, regularization: 0.01 } }],
  TensorKernelRidgeClassifier: [{ options: { frequencies: 6, rank: 2, epochs: 1, penalty: "exact" } }],
  SparseRandomFeatureRegressor: [{ options: { components: 10, candidates: 51, iterations: 4 } }],
  FeatureGaussianProcessRegressor: [{ longRows: 200_000 }, { options: { complex: true }, longRows: 50_000 }],
  FeatureGaussianProcessClassifier: [{ options: { draws: 10 }, longRows: 50_000 }],
  LocalGaussianProcessRegressor: [{ options: { components: 8, budget: 3 } }],
};
