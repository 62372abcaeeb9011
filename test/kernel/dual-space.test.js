import { describe, expect, test } from "vitest";
import { DualSpaceSgdClassifier, DualSpaceSvrgClassifier, FourierFeatures } from "../../src/index.js";
import { dot, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { GAMMA as gamma, gaussian, PROBES, scoresOf } from "../support/kernels.js";

const { X, y } = problem("binary", 45, { noise: 0.8 });
const map = new FourierFeatures({ components: 16, gamma, paired: true });
/** A row's contribution to the score at x, for a coefficient of 1. */
const basis = (i, exact, x) => (exact ? gaussian(X[i], x) : dot(map.transform(X[i]), map.transform(x)));

test("DualSVRG follows the worked example", () => {
  const model = new DualSpaceSvrgClassifier({ gamma: Math.LN2, regularization: 1, window: 2, period: 2 });
  model.learn([0], 1);
  expectClose(model.score([1]), 1 / 4);
  model.learn([1], -1);
  expectClose(model.score([0]), 7 / 16);
  model.learn([0], 1);
  expectClose(model.score([0]), 1 / 4 - 5 / 32 + 1 / 4);
});

describe.each(["budget", "alwaysMove", "coverage"])("DualSVRG placing by %s", (placement) => {
  const exact = [];
  for (const [i, x] of X.entries()) {
    const isFar = X.every((other, j) => !exact[j] || gaussian(other, x) < Math.exp(-gamma));
    exact.push(
      exact.filter(Boolean).length < 12 && (placement === "coverage" ? isFar : placement === "budget" && i < 12),
    );
  }
  const gram = X.map((x) => X.map((_, i) => basis(i, exact[i], x)));

  test.each([
    ["hinge", 4, 7],
    ["logistic", 7, 4],
    ["hinge", 1, 1],
  ])(
    "with the %s loss, window %i and period %i equals Algorithm 1 with a coefficient a row",
    (loss, window, period) => {
      const slope = (model, i) => {
        const margin = y[i] * dot(model, gram[i]);
        return -y[i] * (loss === "hinge" ? Math.min(Math.max((1 - margin) / 0.5, 0), 1) : 1 / (1 + Math.exp(margin)));
      };
      let current = X.map(() => 0);
      let snapshot = current;
      const past = [];
      for (const t of X.keys()) {
        const gradient = X.map((_, i) => (i <= t && i > t - window ? slope(snapshot, i) / Math.min(t + 1, window) : 0));
        gradient[t] += slope(current, t) - slope(snapshot, t);
        current = current.map((a, i) => (a - 0.5 * gradient[i]) / (1 + 0.5 * 0.1));
        if (past.push(current) % period === 0)
          current = snapshot = X.map((_, i) => past.slice(-period).reduce((sum, model) => sum + model[i] / period, 0));
      }
      const model = new DualSpaceSvrgClassifier({
        gamma,
        components: 16,
        placement,
        budget: 12,
        loss,
        window,
        period,
        learningRate: 0.5,
        regularization: 0.1,
      }).fit(X, y);
      expect(model.supportSize).toBe(exact.filter(Boolean).length);
      expectClose(
        scoresOf(model),
        PROBES.map((x) =>
          dot(
            current,
            X.map((_, i) => basis(i, exact[i], x)),
          ),
        ),
        1e-11,
      );
    },
  );
});

test("DualSGD equals shrinking and adding, with its oldest support vectors in the features", () => {
  const terms = [];
  const score = (x) => terms.reduce((sum, { i, a }, k) => sum + a * basis(i, k >= terms.length - 5, x), 0);
  for (const [i, x] of X.entries()) {
    const margin = y[i] * score(x);
    for (const term of terms) term.a *= i / (i + 1);
    if (margin < 1) terms.push({ i, a: y[i] / (0.05 * (i + 1)) });
  }
  expectClose(
    scoresOf(new DualSpaceSgdClassifier({ gamma, components: 16, budget: 5, regularization: 0.05 }).fit(X, y)),
    PROBES.map(score),
    1e-11,
  );
});
