import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { apply, identity, multiply, ridge, transpose } from "../support/algebra.js";
import { dot, generator, problem } from "../support/data.js";
import { expectClose, expectRefused } from "../support/expectations.js";
import { covarianceOf, weightsOf } from "../support/gaussian.js";

const {
  ArowClassifier,
  ConfidenceWeightedClassifier,
  MahalanobisPassiveAggressiveClassifier: Mahalanobis,
  sparse,
} = freshet;
const intercept = false;
const { X, y } = problem("binary", 200, { width: 5, noise: 0.5 });

describe("the Mahalanobis classifier", () => {
  test("a worked example", () => {
    const model = new Mahalanobis({ intercept }).fit([[1, 2]], [1]);
    expectClose(weightsOf(model), [2 / 11, 4 / 11]);
    expectClose(covarianceOf(model), [
      [5 / 6, -1 / 3],
      [-1 / 3, 1 / 3],
    ]);
  });

  test("with C = 1/2 it is AROW, and ridge regression on the rows that had a loss", () => {
    const model = new Mahalanobis({ C: 0.5, intercept });
    const used = [...X.keys()].filter((i) => {
      const hadLoss = y[i] * model.score(X[i]) < 1;
      model.learn(X[i], y[i]);
      return hadLoss;
    });
    expect(used.length).toBeLessThan(X.length);
    const U = used.map((i) => X[i]);
    expectClose(
      weightsOf(model),
      ridge(
        U,
        used.map((i) => y[i]),
        1,
      ),
    );
    expectClose(weightsOf(model), weightsOf(new ArowClassifier({ intercept }).fit(X, y)));
    const precision = multiply(transpose(U), U).map((row, i) => row.with(i, row[i] + 1));
    expectClose(multiply(covarianceOf(model), precision), identity(5));
  });

  test.each([
    ["hard", () => 0],
    ["linear", (loss, v) => Math.max(loss - 3 * v, 0)],
    ["squared", (loss, v) => loss / (1 + 6 * v)],
  ])("the %s variant leaves the loss that its slack allows", (variant, left) => {
    const model = new Mahalanobis({ variant, C: 3, intercept }).fit(X.slice(0, 1), y.slice(0, 1));
    for (let i = 1; i < 60; i++) {
      const loss = 1 - y[i] * model.score(X[i]);
      const v = dot(X[i], apply(covarianceOf(model), X[i]));
      model.learn(X[i], y[i]);
      expectClose(1 - y[i] * model.score(X[i]), loss > 0 ? left(loss, v) : loss);
    }
  });
});

describe.each([Mahalanobis, ConfidenceWeightedClassifier, freshet.BayesianPassiveAggressiveClassifier])(
  "$spec.name",
  (Type) => {
    test("rotating the rows changes no score", () => {
      const rotate = ([a, b, ...rest]) => [0.6 * a - 0.8 * b, 0.8 * a + 0.6 * b, ...rest];
      expectClose(new Type().fit(X.map(rotate), y).score(rotate(X[0])), new Type().fit(X, y).score(X[0]), 1e-6);
    });

    test("on rows with one non-zero the diagonal and full forms agree", () => {
      const single = X.slice(0, 60).map((x, i) => sparse([i % 2], [x[i % 2]], 2));
      const [full, diagonal] = ["full", "diagonal"].map((covariance) =>
        new Type({ covariance, intercept }).fit(single, y.slice(0, 60)),
      );
      expectClose(weightsOf(diagonal), weightsOf(full), 1e-7);
    });
  },
);

test("the confidence-weighted classifier follows the printed update", () => {
  const phi = 0.7;
  let w = [0, 0, 0, 0, 0];
  let S = identity(5);
  for (const [i, x] of X.entries()) {
    const u = apply(S, x);
    const [v, M] = [dot(x, u), y[i] * dot(w, x)];
    const alpha =
      Math.max(0, (-(1 + 2 * phi * M) + Math.sqrt((1 + 2 * phi * M) ** 2 - 8 * phi * (M - phi * v))) / (4 * phi * v)) ||
      0;
    if (M >= phi * v) continue;
    w = w.map((value, j) => value + alpha * y[i] * u[j]);
    S = S.map((row, j) => row.map((value, k) => value - (u[j] * u[k] * 2 * alpha * phi) / (1 + 2 * alpha * phi * v)));
  }
  expectClose(weightsOf(new ConfidenceWeightedClassifier({ caution: phi, intercept }).fit(X, y)), w, 1e-7);
});

const SECOND_ORDER = freshet.catalog
  .map(({ name }) => name)
  .filter((name) =>
    /^(Arow|ConfidenceWeightedClassifier|Mahalanobis|Recursive|AdaptiveKalman|Bayesian(Gen|Pass)|.*Variational)/.test(
      name,
    ),
  );

test.each(SECOND_ORDER)("%s refuses very wide rows before allocating, and names the diagonal option", (name) => {
  const model = freshet.create(name);
  const memory = freshet.memoryBytes();
  expectRefused(model, () => model.learn(sparse([999_999], [1]), 1), /covariance: "diagonal"/);
  expect(freshet.memoryBytes() - memory).toBeLessThan(1 << 20);
});

/** Whether a Cholesky factorisation finds every pivot above zero. */
function isPositiveDefinite(S) {
  const L = S.map(() => []);
  for (const [i, row] of S.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = row[j] - dot(L[j].slice(0, j), L[i]);
      if (i === j && !(rest > 0)) return false;
      L[i][j] = i === j ? Math.sqrt(rest) : rest / L[j][j];
    }
  }
  return true;
}

test.each([
  ["RecursiveLeastSquares", {}, 10_000_000],
  ["ArowClassifier", {}, 10_000_000],
  ["RecursiveLeastSquares", { forgetting: 0.99 }, 1_000_000],
  ["MahalanobisPassiveAggressiveClassifier", {}, 1_000_000],
  ["ConfidenceWeightedClassifier", {}, 200_000],
  ["BayesianPassiveAggressiveRegressor", {}, 200_000],
])(
  "%s %o is symmetric and positive definite after %i badly scaled rows",
  (name, options, rows) => {
    // Scales from 1e-9 to 1e9, a large offset, and two columns that agree to eight digits. The labels are noise.
    const random = generator(5);
    const data = new Float64Array(7 * 100_000);
    for (let at = 0; at < data.length; at += 7) {
      const [a, b, c, d, e, f] = Array.from({ length: 6 }, () => random() - 0.5);
      data.set([1e9 * a, 1e-9 * b, 1e6 + c, 1e4 * d, 1e4 * d + 1e-4 * e, f, 1e9 * a], at);
    }
    const model = freshet.create(name, options);
    const labels = Array.from({ length: 100_000 }, () => (random() < 0.5 ? -1 : 1));
    for (let done = 0; done < rows; done += 100_000) model.learnMany(freshet.matrix(data, 100_000, 7), labels);
    expect(model.rows).toBe(rows);
    const S = covarianceOf(model, true);
    expect(S).toEqual(transpose(S));
    expect(isPositiveDefinite(S)).toBe(true);
    expect(Number.isFinite(model.explain(data.subarray(0, 7)).value)).toBe(true);
  },
  60_000,
);
