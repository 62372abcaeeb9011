import { generator } from "../../support/data.js";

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

export const drivers = { detector };
export const cases = {
  DriftRetrainingClassifier: [{ longRows: 200_000 }],
  DriftRetrainingRegressor: [{ longRows: 200_000 }],
  Kswin: [{ options: { window: 60, sampleSize: 20, significance: 0.001 }, longRows: 200_000 }],
};
