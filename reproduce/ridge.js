// Ridge regression on a feature map, which several papers use to score their maps.
import { pipeline, RecursiveLeastSquares } from "freshet-ml";
import { mean } from "./data.js";

export const ridgeOn = (map, regularization, intercept = false) =>
  pipeline(map, new RecursiveLeastSquares({ regularization, intercept }));

/** The percentage of test rows that ridge on labels of -1 and +1 gets wrong; with more classes, one against the rest. */
export function ridgeError(map, { train, test }, options) {
  const classes = [...new Set(train.y)];
  const [Z, held] = [map.fit(train.X, train.y).transformMany(train.X), map.transformMany(test.X)];
  const scores = classes.slice(0, classes.length === 2 ? 1 : undefined).map((label) => {
    const signs = train.y.map((each) => (each === label ? 1 : -1));
    return new RecursiveLeastSquares({ ...options, guard: false }).fit(Z, signs).predictMany(held);
  });
  if (classes.length === 2) scores.push(scores[0].map((score) => -score));
  const misses = test.y.map((label, i) => {
    const row = scores.map((column) => column[i]);
    return Number(classes[row.indexOf(Math.max(...row))] !== label);
  });
  return 100 * mean(misses);
}

/** The mean squared error of a fitted model. */
export const squaredError = (model, { X, y }) => mean(model.predictMany(X).map((value, i) => (value - y[i]) ** 2));
