import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { Row, stage } from "../../src/core/row.js";
import {
  HedgeMultiKernelClassifier,
  KernelPassiveAggressiveClassifier,
  KernelPerceptronClassifier,
  PassiveAggressiveClassifier,
  SparseKernelLogisticClassifier,
  SparsePassiveAggressiveKernelClassifier,
  SparsePassiveAggressiveMultiKernelClassifier,
} from "../../src/index.js";
import { call, copyOut } from "../../src/wasm/memory.js";
import { dot, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { GAMMA as gamma, gaussian, PROBES, scoresOf, valueAt } from "../support/kernels.js";

const { X, y } = problem("binary", 200, { noise: 0.8 });
const naiveScores = (terms, key) => PROBES.map((x) => valueAt(terms, x, key));
const Spa = SparsePassiveAggressiveKernelClassifier;

describe("SPA", () => {
  test("equals Algorithm 1 under the same draws, and its average is the mean of all its models", () => {
    const random = new Random(5);
    const terms = [];
    for (const [i, x] of X.entries()) {
      const loss = Math.max(0, 1 - y[i] * valueAt(terms, x));
      const chance = Math.min(1, loss) / 3;
      if (random.uniform() < chance) terms.push({ x, a: y[i] * Math.min(0.1 / chance, loss), mean: 0 });
      for (const term of terms) term.mean += term.a / (X.length + 1);
    }
    for (const average of [true, false]) {
      const model = new Spa({ gamma, sparsity: 3, seed: 5, average }).fit(X, y);
      expect(model.supportSize).toBe(terms.length);
      expectClose(scoresOf(model), naiveScores(terms, average ? "mean" : "a"), 1e-12);
    }
  });

  test("follows the worked example", () => {
    const both = (average) =>
      Array.from({ length: 30 }, (_, seed) =>
        new Spa({ gamma: 0.4, sparsity: 2, seed, average }).fit([[0], [1]], [1, -1]),
      ).find((model) => model.supportSize === 2);
    expectClose([both(false).score([0]), both(true).score([0])], [0.065936, 0.088645], 1e-6);
  });

  test("keeping every row with a loss, it is kernel PA-I, and with a linear kernel linear PA-I", () => {
    const always = { lossCap: 1e-12, sparsity: 1e-12, learningRate: 0.3, average: false };
    expectClose(
      scoresOf(new Spa({ ...always, gamma }).fit(X, y)),
      scoresOf(new KernelPassiveAggressiveClassifier({ gamma, C: 0.3 }).fit(X, y)),
      1e-12,
    );
    const linear = new PassiveAggressiveClassifier({ C: 0.3, variant: "linear", intercept: false }).fit(X, y);
    expectClose(scoresOf(new Spa({ ...always, kernel: "linear" }).fit(X, y)), scoresOf(linear), 1e-11);
  });

  test("on a budget a tenth of what it would store, it stays about as accurate", () => {
    const [train, held] = [problem("binary", 8000, { noise: 0.8 }), problem("binary", 1000, { noise: 0, seed: 2 })];
    const [free, bound] = [50_000, 50].map((budget) => new Spa({ gamma: 0.25, budget }).fit(train.X, train.y));
    const accuracy = (model) => held.X.filter((x, i) => model.predict(x) === held.y[i]).length / 1000;
    expect(bound.supportSize).toBe(50);
    expect(free.supportSize).toBeGreaterThan(500);
    expect(accuracy(bound)).toBeGreaterThan(accuracy(free) - 0.05);
  });
});

test("the budgeted perceptron overwrites a random support vector", () => {
  const random = new Random(0);
  const terms = [];
  for (const [i, x] of X.entries())
    if (y[i] * valueAt(terms, x) <= 0) terms[terms.length < 9 ? terms.length : random.below(9)] = { x, a: y[i] };
  expectClose(scoresOf(new KernelPerceptronClassifier({ gamma, budget: 9 }).fit(X, y)), naiveScores(terms), 1e-12);
});

test("budgeted kernel PA follows BPA-S", () => {
  const terms = [];
  for (const [i, x] of X.entries()) {
    const step = Math.min(0.5, 1 - y[i] * valueAt(terms, x));
    if (step <= 0) continue;
    const costs = terms.map((term) => term.a ** 2 * (1 - gaussian(term.x, x) ** 2));
    const r = costs.indexOf(Math.min(...costs));
    if (terms.length < 9) terms.push({ x, a: y[i] * step });
    else if (costs[r] < step - step ** 2) terms[r] = { x, a: terms[r].a * gaussian(terms[r].x, x) + y[i] * step };
  }
  expectClose(
    scoresOf(new KernelPassiveAggressiveClassifier({ gamma, budget: 9, C: 0.5 }).fit(X, y)),
    naiveScores(terms),
    1e-12,
  );
});

describe("a vote of kernels", () => {
  const kernels = [(a, b) => dot(a, b) ** 2, gaussian];
  const options = { degrees: [2], gammas: [gamma], discount: 0.9 };

  test.each([
    ["multi-kernel SPA", () => new SparsePassiveAggressiveMultiKernelClassifier(options), true],
    ["DDPA", () => new HedgeMultiKernelClassifier(options), false],
  ])("%s equals its rules with multiplied weights", (_, make, sampled) => {
    const random = new Random(0);
    const members = [[], []];
    let weights = [0.5, 0.5];
    for (const [i, x] of X.entries()) {
      const next = kernels.map((kernel, j) => {
        const score = valueAt(members[j], x, "a", kernel);
        const loss = Math.max(0, 1 - y[i] * score);
        const chance = sampled ? Math.min(1, loss) / 3 : 1;
        const kept = !sampled || random.uniform() < chance * ((0.999 * weights[j]) / Math.max(...weights) + 0.001);
        if (kept) members[j].push({ x, a: y[i] * Math.min(0.1 / chance, loss / kernel(x, x)) });
        return weights[j] * ((sampled ? (score >= 0 ? 1 : -1) !== y[i] : y[i] * score <= 0) ? 0.9 : 1);
      });
      weights = next.map((weight) => weight / (next[0] + next[1]));
    }
    const model = make().fit(X, y);
    expectClose(model.kernelWeights, weights, 1e-12);
    expectClose(
      scoresOf(model),
      PROBES.map((x) =>
        dot(
          weights,
          kernels.map((kernel, j) => Math.sign(valueAt(members[j], x, "a", kernel))),
        ),
      ),
    );
  });

  test("a Gaussian that underflows to 0 does not win it", () => {
    const model = new SparsePassiveAggressiveMultiKernelClassifier({ degrees: [], gammas: [1e9, gamma] }).fit(X, y);
    expect(model.kernelWeights[0]).toBeLessThan(0.4);
  });
});

describe("sparse kernel logistic regression", () => {
  const sigmoid = (z) => 1 / (1 + Math.exp(-z));
  const loss = (z) => Math.log1p(Math.exp(-z));
  /** The chance of keeping a row, and its step, as the slope of the bound h. */
  const bounded = (h) => [(z) => loss(z) / h(z), (z) => (h(z - 1e-5) - h(z + 1e-5)) / 2e-5];
  const rules = {
    all: bounded(loss),
    offset: bounded((z) => Math.log(2 + Math.exp(-z))),
    scaled: bounded((z) => Math.log(1 + 2 * Math.exp(-z))),
    margin: [(z) => 1 / (1 + sigmoid(z)), (z) => sigmoid(-z)],
    cutoff: [(z) => +(z <= 1), (z) => sigmoid(-z)],
    derivative: [(z) => sigmoid(-z) / 2, () => 2],
  };
  const normOf = (terms) => terms.reduce((sum, { x, a }) => sum + a * valueAt(terms, x), 0);

  test.each(Object.keys(rules))("%s equals its rule under the same draws, projections included", (sampling) => {
    const [chance, step] = rules[sampling];
    const random = new Random(0);
    const terms = [];
    for (const [i, x] of X.slice(0, 70).entries()) {
      for (const term of terms) term.mean += term.a / 70;
      const z = y[i] * valueAt(terms, x);
      if (random.uniform() < chance(z)) terms.push({ x, a: y[i] * step(z), mean: 0 });
      const shrink = Math.min(1, 2 / Math.sqrt(normOf(terms)));
      for (const term of terms) term.a *= shrink;
    }
    for (const average of [true, false]) {
      const model = new SparseKernelLogisticClassifier({ gamma, sampling, radius: 2, average }).fit(
        X.slice(0, 70),
        y.slice(0, 70),
      );
      expectClose(scoresOf(model), naiveScores(terms, average ? "mean" : "a"), 1e-8);
    }
  });

  test("its norm stays a'Ka when a budget folds terms", () => {
    const { state } = new SparseKernelLogisticClassifier({ gamma, budget: 10, radius: 2, average: false }).fit(X, y);
    const { stored } = state.expansion.state;
    const terms = call(() =>
      [...copyOut(stored.plane(0), stored.count)].map((a, slot) => ({ a, x: [...stored.row(slot).copyOut().values] })),
    );
    expect(terms.length).toBe(10);
    expectClose(state.norm, normOf(terms), 1e-11);
  });

  test.each([
    ["offset", 0.735],
    ["margin", 0.849],
    ["scaled", 0.913],
  ])("where 9 rows in 10 are positive, the sigmoid of %s settles at %f and the repair at 0.9", (sampling, biased) => {
    const labels = Array.from({ length: 20_000 }, (_, i) => i % 10 > 0);
    const model = new SparseKernelLogisticClassifier({
      sampling,
      budget: 1,
      learningRate: sampling === "margin" ? 1 : 0.05,
    }).fit(
      labels.map(() => [0]),
      labels,
    );
    // The margin rule's bias depends on its step, and so large a step adds some noise of its own.
    const tolerance = sampling === "margin" ? 0.025 : 0.01;
    expectClose([sigmoid(model.score([0])), model.predictProba([0]).true], [biased, 0.9], tolerance);
  });

  test("when full, its average is still the mean of its last models", () => {
    const model = new SparseKernelLogisticClassifier({ gamma, budget: 10 });
    const { expansion } = model.state;
    let total = 0;
    for (const [i, x] of X.entries()) {
      total += call(() => expansion.sum(expansion.values(stage(PROBES[0], new Row()))));
      model.learn(x, y[i]);
    }
    expectClose(model.score(PROBES[0]), total / X.length, 1e-12);
  });

  test("the margin rule refuses a step of 2", () => {
    expect(() => new SparseKernelLogisticClassifier({ sampling: "margin", learningRate: 2 })).toThrow(/learningRate/);
  });
});
