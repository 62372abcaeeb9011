import { expect, test } from "vitest";
import { HoeffdingForestClassifier, HoeffdingForestRegressor } from "../../src/index.js";
import { generator, problem } from "../support/data.js";

test("fully grown and unsmoothed, it returns the target of each row that it has learnt", () => {
  const { X, y } = problem("multiclass", 200);
  const model = new HoeffdingForestClassifier({ members: 3, splitRisk: 1, smoothing: 0 }).fit(X, y);
  for (const [i, x] of X.entries()) expect(model.predictProba(x)[y[i]]).toBeGreaterThan(0.99);
});

test("with nothing to split on, it gives the mean and the shares of the classes", () => {
  const X = Array.from({ length: 100 }, () => [3, 0]);
  const numbers = new HoeffdingForestRegressor().fit(X, [...X.keys()]);
  expect(numbers.predict([3, 0])).toBeCloseTo(49.5, 9);
  const classes = new HoeffdingForestClassifier().fit(
    X,
    X.map((_, i) => i % 4 === 0),
  );
  expect(classes.predictProba([3, 0]).true).toBeCloseTo((0.25 + 0.005) / 1.01, 6);
});

test("a leaf splits only once the Hoeffding bound is below the share of the error that the split removes", () => {
  // The split removes all the error, and sqrt(ln(1 / risk) / 2n) falls below 1 at n = 11.
  const model = new HoeffdingForestRegressor({ splitRisk: Math.exp(-21), smoothing: 0 });
  const gaps = Array.from({ length: 13 }, (_, i) => {
    model.learn([i % 2], i % 2);
    return model.predict([1]) - model.predict([0]);
  });
  expect(gaps.slice(0, 10)).toEqual(new Array(10).fill(0));
  expect(gaps[12]).toBeCloseTo(1, 9);
});

test("it finds a rule among noisy columns, and a new rule once the window has turned over", () => {
  const random = generator(3);
  const model = new HoeffdingForestClassifier({ members: 8, window: 1000 });
  for (const rule of [(x) => x[0] > 0.5 !== x[1] > 0, (x) => Math.abs(x[5]) > 0.7]) {
    const X = Array.from({ length: 2800 }, () => random.vector(6));
    model.learnMany(X.slice(300), X.slice(300).map(rule));
    expect(X.slice(0, 300).filter((x) => model.predict(x) === rule(x)).length / 300).toBeGreaterThan(0.93);
  }
});
