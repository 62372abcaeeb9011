// AROW-MapReduce against its objective, eq. 6.9, and the equations of its optimum.
import { describe, expect, test } from "vitest";
import { ArowClassifier, merge } from "../../src/index.js";
import { apply, identity, multiply, solve, transpose } from "../support/algebra.js";
import { dot, generator, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const inverse = (A) => transpose(identity(A.length).map((unit) => solve(A, unit)));
const minus = (a, b) => a.map((value, i) => value - b[i]);

/** A model's mean, oriented to its positive class, and its covariance. Without an intercept, that entry is left out. */
function gaussianOf(model) {
  const { mean, spread } = model.state.head.state;
  const places = [...Array(model.width + 1).keys()].slice(model.options.intercept ? 0 : 1);
  const packed = (i, j) => spread.get(2 * (i >> 1) * ((i >> 1) + 1) + (i & 1) * (i + 1) + j);
  const entry = (i, j) =>
    model.options.covariance === "full" ? packed(Math.max(i, j), Math.min(i, j)) : Number(i === j) * spread.get(i);
  return {
    mu: places.map((i) => model.labels.orientation * mean.get(i)),
    S: places.map((i) => places.map((j) => entry(i, j))),
  };
}

function symmetricDivergence(a, b) {
  const gap = minus(a.mu, b.mu);
  const half = (p, q) => {
    const P = inverse(q.S);
    return multiply(P, p.S).reduce((trace, row, i) => trace + row[i] - 1, 0) + dot(gap, apply(P, gap));
  };
  return (half(a, b) + half(b, a)) / 4;
}

describe.each([{}, { intercept: false }, { covariance: "diagonal" }, { covariance: "diagonal", intercept: false }])(
  "with %j",
  (options) => {
    const shards = [30, 90, 200].map((rows, m) => {
      const { X, y } = problem("binary", rows, { seed: m + 1, noise: 1 });
      const labels = y.map((sign, i) => ((i === 0 ? m % 2 : sign > 0) ? "yes" : "no"));
      return new ArowClassifier(options).fit(X, labels);
    });
    const parts = shards.map(gaussianOf);
    const q = shards.map((shard) => shard.rows / 320);
    const { mu, S } = gaussianOf(merge(shards));

    test("no small change lowers the objective", () => {
      const objective = (at) =>
        dot(
          q,
          parts.map((part) => symmetricDivergence(at, part)),
        );
      const least = objective({ mu, S });
      const random = generator(3);
      for (let trial = 0; trial < 40; trial++) {
        const shift = random.vector(mu.length).map((value) => 1e-5 * value);
        const stretch = random.vector(mu.length).map((value) => 1 + 1e-5 * value);
        expect(objective({ mu: minus(mu, shift), S })).toBeGreaterThan(least);
        expect(objective({ mu, S: S.map((row, i) => row.map((s, j) => s * stretch[i] * stretch[j])) })).toBeGreaterThan(
          least,
        );
      }
    });

    test("S A S = B (eq. 6.11)", () => {
      const mean = (entry) =>
        S.map((row, i) =>
          row.map((_, j) =>
            dot(
              q,
              parts.map((part) => entry(part, i, j)),
            ),
          ),
        );
      const A = mean((part, i, j) => inverse(part.S)[i][j]);
      const counts = (i, j) => Number(i === j || !options.covariance);
      const B = mean((part, i, j) => part.S[i][j] + counts(i, j) * (mu[i] - part.mu[i]) * (mu[j] - part.mu[j]));
      expectClose(multiply(multiply(S, A), S), B, 1e-10);
    });

    test("identical shards merge to themselves", () => {
      const twice = gaussianOf(merge([shards[1], shards[1].clone()]));
      expectClose([twice.mu, twice.S], [parts[1].mu, parts[1].S], 1e-12);
    });
  },
);

test.each(["full", "diagonal"])("in one dimension, %s", (covariance) => {
  function normal(mean, variance) {
    const model = new ArowClassifier({ covariance, intercept: false }).fit([[1]], [1]);
    model.state.head.state.mean.set(1, mean);
    model.state.head.state.spread.set(covariance === "full" ? 3 : 1, variance);
    return model;
  }
  const merged = (...shards) => Object.values(gaussianOf(merge(shards))).flat(2);
  expectClose(merged(normal(1, 1), normal(3, 1)), [2, Math.SQRT2], 1e-12);
  expectClose(merged(normal(1, 1), normal(1, 4)), [1, 2], 1e-12);
});
