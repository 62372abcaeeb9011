import { describe, expect, test } from "vitest";
import { polar, withSingularValues } from "../../src/features/dense-algebra.js";
import { clipLargest, digamma, FeatureSelection } from "../../src/features/feature-selection.js";
import { TensorSolver } from "../../src/features/tensor-solver.js";
import * as freshet from "../../src/index.js";
import { call, copyOut, heap, scratchOf } from "../../src/wasm/memory.js";
import { apply, identity, multiply, ridge, transpose } from "../support/algebra.js";
import { dot } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { estimate, gaussian, mean, rows, times } from "./support.js";

const { SineBasisFeatures, SparseAdditiveFeatures, SparseRandomFeatureRegressor, TensorKernelRidgeRegressor } = freshet;
const matrixAt = (pointer, count, width) => times(count, (i) => [...copyOut(pointer + 8 * i * width, width)]);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const plain = (list) => list.map((row) => [...row]);

function expectNeverRises(values) {
  for (let i = 1; i < values.length; i++)
    expect(values[i]).toBeLessThanOrEqual(values[i - 1] + 1e-9 * Math.abs(values[0]));
  expect(values.at(-1)).toBeLessThan(values[0]);
}

describe("choosing features by variational EM", () => {
  const [N, K] = [30, 6];
  const features = rows(N, K, 1, 0.4);
  // The teacher is a turn of features 1 and 4.
  const teacher = features.map((f) => [0.6 * f[1], 0.8 * f[1], 0, 0, 0, -f[4]]);
  const options = { solver: "procrustes", iterations: 20, noiseVariance: 0.02, concentration: 1, regularization: 0.01 };
  const start = (more) =>
    new FeatureSelection(
      { ...options, ...more },
      scratchOf(teacher.flat()),
      scratchOf(features.flat()),
      N,
      K,
      1,
      1 / 3,
    );
  const logGamma = (z) =>
    z < 20
      ? logGamma(z + 1) - Math.log(z)
      : (z - 0.5) * Math.log(z) - z + 0.9189385332046727 + 1 / (12 * z) - 1 / (360 * z ** 3);

  test.each(["procrustes", "admm"])("%s finds the features that the teacher uses, and ends orthogonal", (solver) => {
    call(() => {
      const selection = start({ solver });
      const usage = selection.run();
      expect(
        [...usage.keys()]
          .sort((a, b) => usage[b] - usage[a])
          .slice(0, 2)
          .sort(),
      ).toEqual([1, 4]);
      const W = matrixAt(selection.mixing, K, K);
      expectClose(multiply(W, transpose(W)), identity(K));
    });
  });

  test("the variational bound never falls", () => {
    const negated = call(() => {
      const selection = start();
      return times(12, () => {
        selection.expect(true);
        selection.maximize("procrustes");
        const [usage, W] = [matrixAt(selection.usage, N, K), matrixAt(selection.mixing, K, K)];
        const misfit = sum(
          usage.flatMap((nu, n) => nu.map((p, k) => p * features[n][k] * (features[n][k] - 2 * dot(W[k], teacher[n])))),
        );
        const entropy = sum(
          usage
            .flat()
            .flatMap((p) => [p, 1 - p])
            .map((p) => (p > 0 ? -p * Math.log(p) : 0)),
        );
        return (
          misfit / 0.04 -
          entropy -
          sum(selection.totals().map((used) => logGamma(1 / K + used) + logGamma(1 + N - used)))
        );
      });
    });
    expectNeverRises(negated);
  });

  test("its parts: digamma, the proximal step, and the polar factor of a singular matrix", () => {
    expectClose([digamma(1), digamma(0.5)], [-0.5772156649015, -1.9635100260214], 1e-10);
    expect([clipLargest([5, 3, 1], 1), clipLargest([5, 3, 1], 4), clipLargest([5, 3, 1], 10)]).toEqual([
      [4, 3, 1],
      [2, 2, 1],
      [0, 0, 0],
    ]);
    const A = multiply(rows(5, 3, 1), rows(3, 5, 2));
    call(() => {
      expectClose(
        matrixAt(
          withSingularValues(scratchOf(A.flat()), 5, (values) => values),
          5,
          5,
        ),
        A,
      );
      const Q = matrixAt(polar(scratchOf(A.flat()), 5), 5, 5);
      expectClose(multiply(Q, transpose(Q)), identity(5));
      const P = multiply(transpose(Q), A);
      expectClose(multiply(P, P), multiply(transpose(A), A));
    });
  });

  test.each(["masked", "block"])("the learned %s map follows its teacher's kernel", (dictionary) => {
    const X = rows(60, 4, 1, 0.5);
    const teacher = new freshet.NystromFeatures({ components: 30, gamma: 0.2 });
    const map = new freshet.LearnedFourierFeatures({
      components: 40,
      candidates: 60,
      gamma: 0.2,
      iterations: 3,
      dictionary,
      teacher,
    }).fit(X);
    expect(
      mean(X.slice(1).map((row, i) => Math.abs(estimate(map, row, X[i]) - gaussian(0.2)(row, X[i])))),
    ).toBeLessThan(0.15);
    expect(teacher.isReady).toBe(false);
  });
});

describe("tensor kernel ridge", () => {
  const X = [[0, 0], [1, 1], ...rows(60, 2, 1, 0.15).map((row) => row.map((value) => value + 0.5))];
  const y = X.map(([a, b]) => Math.sin(5 * a * b));

  test("the sines match the Gaussian kernel", () => {
    const map = new SineBasisFeatures({ frequencies: 40, gamma: 50, center: 0.5, halfWidth: 1 });
    for (const [u, v] of [
      [0, 0.1],
      [0.5, 0.45],
      [1, 1],
      [0, 1],
    ])
      expectClose(estimate(map, [u], [v]), gaussian(50)([u], [v]), 1e-9);
  });

  test("at full rank with the exact penalty it is ridge on all the products", () => {
    const basis = { frequencies: 6, gamma: 8, halfWidth: 1 };
    const model = new TensorKernelRidgeRegressor({
      ...basis,
      rank: 6,
      regularization: 0.1,
      penalty: "exact",
      epochs: 1,
    }).fit(X, y);
    const Z = plain(new SineBasisFeatures({ ...basis, center: 0.5, combine: "product" }).transformMany(X));
    const expected = apply(
      Z,
      ridge(
        Z,
        y.map((value) => value - mean(y)),
        0.1,
      ),
    );
    expectClose(
      model.predictMany(X),
      expected.map((value) => value + mean(y)),
      1e-9,
    );
  });

  test.each(["exact", "diagonal"])("no update raises the objective of the %s penalty", (penalty) => {
    const sines = times(3, (input) => rows(62, 4, input + 1));
    const objectives = call(() => {
      const factors = scratchOf(rows(1, 36, 9)[0]);
      const basis = (out, row, input) => heap.f64.set(sines[input][row], out >> 3);
      const solver = new TensorSolver(
        { rows: 62, inputs: 3, frequencies: 4, rank: 3, regularization: 2, penalty, targets: scratchOf(y), basis },
        factors,
      );
      return [0, 1, 2, 1, 0, 1, 2, 1, 0].map((input) => {
        solver.update(input);
        const W = times(3, (d) => matrixAt(factors + 96 * d, 3, 4));
        const product = (term) => times(3, term).reduce((a, b) => a * b);
        const misses = y.map((target, n) => target - sum(times(3, (r) => product((d) => dot(W[d][r], sines[d][n])))));
        const overlap = (r, s) => (penalty === "exact" || r === s ? product((d) => dot(W[d][r], W[d][s])) : 0);
        return dot(misses, misses) + 2 * sum(times(9, (i) => overlap(i % 3, Math.floor(i / 3))));
      });
    });
    expectNeverRises(objectives);
  });

  test("with no settings given it fits a smooth function", () => {
    const model = new TensorKernelRidgeRegressor({ rank: 3 }).fit(
      X,
      y.map((value) => 1000 + 50 * value),
    );
    expectClose(model.predict([0.4, 0.6]) - 1000, 50 * Math.sin(1.2), 0.01);
  });
});

describe("hard-ridge pursuit", () => {
  const X = rows(120, 6);
  const y = X.map(([a, b]) => a * b + Math.sin(b));
  const candidates = (options, data = X) => plain(new SparseAdditiveFeatures(options).transformMany(data));

  test.each([20, 130])("keeping %i features equals a naive pursuit, in the primal or the dual", (kept) => {
    const A = candidates({ components: 200 });
    let c = times(200, () => 0);
    const iterates = times(3, () => {
      const gradient = apply(
        transpose(A),
        apply(A, c).map((value, n) => y[n] - value),
      );
      const sizes = c.map((value, j) => Math.abs((1 - 0.1 * 1.2) * value + 0.1 * gradient[j]));
      const support = [...c.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, kept);
      const solved = ridge(
        A.map((row) => support.map((j) => row[j])),
        y,
        1.2,
      );
      c = c.map((_, j) => solved[support.indexOf(j)] ?? 0);
      return [sum(apply(A, c).map((value, n) => (value - y[n]) ** 2)) + 1.2 * dot(c, c), apply(A, c)];
    });
    const model = new SparseRandomFeatureRegressor({
      components: kept,
      candidates: 200,
      regularization: 0.01,
      iterations: 3,
    }).fit(X, y);
    expectClose(model.predictMany(X), iterates.sort((a, b) => a[0] - b[0])[0][1], 1e-8);
  });

  test.each([1, 2, 3])("it recovers five planted features of 500 (seed %i)", (seed) => {
    const data = rows(320, 10, seed);
    const targets = candidates({ components: 500, order: 10, seed }, data).map((z) =>
      dot(
        [1, -2, 1.5, -1.2, 1.8],
        [7, 90, 200, 333, 499].map((j) => z[j]),
      ),
    );
    const options = { components: 5, candidates: 500, order: 10, regularization: 1e-12, learningRate: 2 / 300, seed };
    const model = new SparseRandomFeatureRegressor(options).fit(data.slice(0, 300), targets.slice(0, 300));
    expectClose(model.predictMany(data.slice(300)), targets.slice(300), 1e-8);
  });

  test("with order 1 the fit is additive, and only the inputs that it reads have importance", () => {
    const model = new SparseRandomFeatureRegressor({ components: 10, candidates: 300, order: 1 }).fit(
      X,
      X.map((x) => x[2] ** 2),
    );
    const at = (a, c) => model.predict([a, 0, c, 0, 0, 0]);
    expectClose(at(1, 1) + at(0, 0), at(1, 0) + at(0, 1));
    expectClose(at(0, 1), 1, 0.05);
    expectClose(sum([...model.inputImportance()]), 1);
    const moves = (input) => model.predict(X[0].with(input, 3)) !== model.predict(X[0]);
    expect(Array.from(model.inputImportance(), (share) => share > 0)).toEqual(times(6, moves));
  });

  test("the three activations share their sums", () => {
    const [sine, sigmoid, relu] = ["sine", "sigmoid", "relu"].map(
      (activation) => candidates({ components: 9, weights: "uniform", activation })[0],
    );
    const sums = sigmoid.map((p) => Math.log(p / (1 - p)));
    expectClose([sine, relu], [sums.map(Math.sin), sums.map((value) => Math.max(value, 0))], 1e-5);
  });
});
