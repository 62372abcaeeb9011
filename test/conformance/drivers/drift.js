import { generator, problem } from "../../support/data.js";
import { BAD_ROWS } from "./core.js";

const detector = {
  /** Losses in [0, 1], whose mean jumps halfway. */
  examples(count, seed) {
    const random = generator(seed);
    return Array.from({ length: count }, (_, i) => (i < count / 2 ? 0.3 * random() : 0.6 + 0.4 * random()));
  },
  feed(model, values) {
    for (const value of values) model.update(value);
  },
  probe: (model) => [model.rows, model.drifts, model.status, model.mean ?? null, model.window ?? null],
  refusals: (model) =>
    [Number.NaN, Number.POSITIVE_INFINITY, "1", null, undefined, [1]].map((value) => () => model.update(value)),
};

const inputDetector = {
  /** Rows that move after two thirds. */
  examples: (count, seed) =>
    problem("binary", count, { seed }).X.map((x, i) => (3 * i < 2 * count ? x : x.with(0, x[0] + 2))),
  feed: detector.feed,
  probe: (model) => [model.rows, model.drifts, model.score],
  refusals: (model) => [...BAD_ROWS, [1, 2], { a: 1 }].map((x) => () => model.update(x)),
};

export const drivers = { detector, "input-detector": inputDetector };
export const cases = {
  InputDriftDetector: [{ options: { window: 30, components: 32 }, longRows: 100_000 }],
  DriftRetrainingClassifier: [{ longRows: 200_000 }],
  DriftRetrainingRegressor: [{ longRows: 200_000 }],
  Kswin: [{ options: { window: 60, sampleSize: 20, significance: 0.001 }, longRows: 200_000 }],
};
