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
  FourierFeatures: short({}, { gamma: "auto", kernel: "laplacian", sampling: "halton", paired: true }),
  OrthogonalFourierFeatures: short({}),
  NystromFeatures: short({ warmup: 100 }, { landmarks: "kMedoids", budget: 31, iterations: 2, gamma: 0.5 }),
  GammaEstimator: [{ longRows: 100_000 }],
  ProductSketch: short({ degree: 3, offset: 1, components: 22 }),
  HadamardProductSketch: short({}, { weights: "stacked", output: "complex", offset: 1, degree: 12 }),
  TensorSketch: short({ components: 32 }, { output: "complexToReal", degree: 3, offset: 1 }),
  SketchedKernelDistance: [{ options: { components: 32 }, longRows: 100_000 }],
};
