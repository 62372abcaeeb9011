// What the experiments on AUC maximisers share.
import { folds, mean, meanOver, scored, shuffled } from "./data.js";

/** The rows, scaled to unit length. */
export const unitRows = (X) =>
  X.map((x) => {
    const length = Math.hypot(...x) || 1;
    return Float64Array.from(x, (value) => value / length);
  });

/** A model after some passes over the rows, shuffled anew for each. */
export function afterPasses(model, train, passes) {
  for (let pass = 1; pass <= passes; pass++) {
    const { X, y } = shuffled(train, pass);
    model.learnMany(X, y);
  }
  return model;
}

/** The mean test AUC of `train(rows, seed)` over repeats of 5-fold cross-validation. */
export const crossValidatedAuc = (data, repeats, train) =>
  meanOver(repeats, (seed) =>
    mean(folds(data, 5, seed).map((fold, k) => scored(train(fold.train, 5 * seed + k), fold.test).auc)),
  );
