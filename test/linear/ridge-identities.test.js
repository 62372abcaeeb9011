import { expect, test } from "vitest";
import { ArowClassifier, OneVsRest, RecursiveLeastSquares, sparse, TargetScaler } from "../../src/index.js";
import { ridge } from "../support/algebra.js";
import { dot, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";

test.each([1, 2, 5, 8])("AROW on %i columns is ridge regression on the rows that updated it", (width) => {
  const { X, y } = problem("binary", 200, { width, noise: 1 });
  const model = new ArowClassifier({ regularization: 5 });
  const updated = [];
  for (const [i, x] of X.entries()) {
    if (y[i] * model.score(x) < 1) updated.push(i);
    model.learn(x, y[i], 1 + (i % 3));
  }
  const w = ridge(
    updated.map((i) => [1, ...X[i]]),
    updated.map((i) => y[i]),
    5,
    updated.map((i) => 1 + (i % 3)),
  );
  expectClose(
    X.map((x) => model.score(x)),
    X.map((x) => dot(w, [1, ...x])),
  );
});

test("diagonal and full AROW agree when each row has one non-zero", () => {
  const { X, y } = problem("binary", 200);
  const [full, diagonal] = ["full", "diagonal"].map(
    (covariance) => new ArowClassifier({ covariance, intercept: false }),
  );
  for (const model of [full, diagonal])
    model.learnMany(
      X.map((x, i) => sparse([i % 4], [x[i % 4]])),
      y,
    );
  expectClose(
    X.map((x) => diagonal.score(x)),
    X.map((x) => full.score(x)),
  );
});

test("a full covariance on very wide rows is refused, naming the diagonal", () => {
  const model = new ArowClassifier();
  expectRefused(model, () => model.learn(sparse([1_000_000], [1]), 1), /MB.*diagonal/);
});

test.each([1, 0.97])("recursive least squares with forgetting %f is discounted ridge regression", (forgetting) => {
  const { X, y } = problem("regression", 150, { width: 5 });
  const model = new RecursiveLeastSquares({ regularization: 2, forgetting, intercept: false });
  model.learnMany(X, y);
  const w = ridge(
    X,
    y,
    2 * forgetting ** 150,
    y.map((_, i) => forgetting ** (149 - i)),
  );
  expectClose(
    model.predictMany(X),
    X.map((x) => dot(w, x)),
  );
});

test("its intercept is all but free, and its variance is that of the noise", () => {
  const { X, y } = problem("regression", 5000, { noise: 0.5 });
  const model = new RecursiveLeastSquares();
  model.learnMany(
    X,
    y.map((value) => value + 100),
  );
  const { mean, variance } = model.predictDistribution([0, 0, 0, 0]);
  expect(mean).toBeCloseTo(100, 1);
  expect(variance).toBeCloseTo(0.25, 1);
});

test("forgetting does not wind up on a column that stays zero", () => {
  const { X, y } = problem("regression", 20_000);
  const model = new RecursiveLeastSquares({ forgetting: 0.9 });
  model.learnMany(
    X.map((x) => x.with(3, 0)),
    y,
  );
  model.learnMany(X.slice(0, 100), y.slice(0, 100));
  expect(model.predict([1, 0, 0, 1])).toBeCloseTo(2, 0);
});

test("OneVsRest gives each class the margin of a classifier trained alone", () => {
  const { X, y } = problem("multiclass", 200);
  const model = new OneVsRest({ model: new ArowClassifier({ regularization: 3 }), classes: ["a", "b", "c"] });
  model.learnMany(X, y);
  for (const label of model.classes) {
    const alone = new ArowClassifier({ regularization: 3 });
    alone.learnMany(
      X,
      y.map((other) => other === label),
    );
    expect(model.scores(X[0])[label]).toBe(alone.score(X[0]));
  }
});

test("under TargetScaler, predictions follow any change of the target's units", () => {
  const { X, y } = problem("regression", 300);
  const [plain, shifted] = [0, 1].map(() => new TargetScaler({ model: new RecursiveLeastSquares() }));
  plain.learnMany(X, y);
  shifted.learnMany(
    X,
    y.map((value) => 1e6 + 500 * value),
  );
  const { mean, variance } = plain.predictDistribution(X[0]);
  expectClose(Object.values(shifted.predictDistribution(X[0])), [1e6 + 500 * mean, 250_000 * variance], 1e-7);
  expectClose(mean, y[0], 0.3);
});
