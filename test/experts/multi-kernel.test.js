import { describe, expect, test } from "vitest";
import { resolveOptions } from "../../src/core/options.js";
import { Row, stage } from "../../src/core/row.js";
import { dominatingSet } from "../../src/experts/choices.js";
import { dictionaryOptions, KernelDictionary } from "../../src/experts/kernel-dictionary.js";
import { divergences, similarityGraph } from "../../src/experts/kernel-divergence.js";
import {
  BipartiteGraphMultiKernelRegressor as Bipartite,
  RandomFeatureMultiKernelRegressor as Raker,
  SimilarityGraphMultiKernelRegressor as Similarity,
} from "../../src/index.js";
import { call, copyOut, scratch, zeros } from "../../src/wasm/memory.js";
import { dot, problem } from "../support/data.js";
import { expectClose, expectFinite, expectSameBytes } from "../support/expectations.js";

const few = { gaussianGammas: [4, 1, 0.1], laplacianGammas: [2, 0.3], components: 14, seed: 3 };
const dictionaryOf = (options) => new KernelDictionary("test", resolveOptions("test", dictionaryOptions, options));
const { X, y } = problem("regression", 200);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const chosenOf = ({ state }) => [...new Int32Array(state.chosen.toBytes().buffer).subarray(0, state.count)];

/** The features of a row, as one array for each kernel. */
function featuresOf(dictionary, x) {
  return call(() => {
    const features = dictionary.features(stage(x, new Row()));
    const [none, out] = [zeros(dictionary.size * dictionary.components), scratch(dictionary.components)];
    return dictionary.gammas.map((_, kernel) => {
      dictionary.combine(out, 0, none, 1, features, kernel);
      return [...copyOut(out, dictionary.components)];
    });
  });
}

/** Checks a model against the printed rule in plain float64, given the kernels that it chose and their probabilities. */
function expectPrintedRule(model, selection) {
  const dictionary = dictionaryOf(few);
  const theta = dictionary.gammas.map(() => new Array(few.components).fill(0));
  const w = theta.map(() => 1);
  for (const [t, x] of X.entries()) {
    const z = featuresOf(dictionary, x);
    const [subset, q] = t > 0 ? selection(model) : [[], []];
    const f = subset.map((i) => dot(theta[i], z[i]));
    const trust = subset.map((i) => w[i]);
    expectClose(model.predict(x), t > 0 ? dot(f, trust) / sum(trust) : 0);
    if (t === 0) {
      // The first subset is drawn inside the first `learn`, so that row is one that teaches nothing.
      model.learn(x, 0);
      continue;
    }
    for (const [k, i] of subset.entries()) {
      const rate = 0.1 / Math.sqrt(t + 1) / q[k];
      w[i] *= Math.exp(-rate * ((f[k] - y[t]) ** 2 + 0.001 * dot(theta[i], theta[i])));
      theta[i] = theta[i].map((value, j) => value - rate * (2 * (f[k] - y[t]) * z[i][j] + 0.002 * value));
    }
    model.learn(x, y[t]);
  }
  expectClose(
    model.kernelWeights(),
    w.map((value) => value / sum(w)),
  );
}

describe("the dictionary", () => {
  test.each([2, 14, 48, 100])("%i features have norm 1, even for a row that overflows the angles", (components) => {
    const dictionary = dictionaryOf({ components, laplacianGammas: [1, 1e12] });
    for (const x of [X[0], [1e30, -1e30, 0, 1]])
      for (const z of featuresOf(dictionary, x)) expectClose(dot(z, z), 1, 3e-5);
  });

  test("dot products estimate the kernels", () => {
    const dictionary = dictionaryOf({ gaussianGammas: [0.7], laplacianGammas: [0.6], components: 40000 });
    const [a, b] = [
      [0.5, -0.2],
      [-0.3, 0.4],
    ].map((x) => featuresOf(dictionary, x));
    expectClose([dot(a[0], b[0]), dot(a[1], b[1])], [Math.exp(-0.7), Math.exp(-0.6 * 1.4)], 0.015);
  });

  test("by default it is the thesis's", () => {
    const gaussians = Array.from({ length: 51 }, (_, i) => 0.5 / 10 ** ((2 * i - 50) / 25));
    const laplacians = Array.from({ length: 25 }, (_, i) => 1 / 10 ** ((i - 12) / 6));
    expectClose(dictionaryOf({}).gammas, [...gaussians, ...laplacians]);
  });

  test("divergences agree with quadrature", () => {
    const gammas = { gaussianGammas: [0.5, 0.02], laplacianGammas: [1, 3] };
    const kernels = [(x) => 0.5 * x * x, (x) => 0.02 * x * x, (x) => x, (x) => 3 * x];
    const points = Array.from({ length: 40000 }, (_, i) => (i + 0.5) / 1000);
    const integral = (a, b) => sum(points.map((x) => (Math.exp(-a(x)) - Math.exp(-b(x))) ** 2)) / 500;
    const found = divergences(dictionaryOf(gammas), 1);
    expectClose(
      found,
      kernels.map((a) => kernels.map((b) => integral(a, b))),
      1e-5,
    );
    expectClose(found[0][2], 0.14973568123, 1e-10);
  });
});

describe("the regressors", () => {
  const drawn = (model) => [chosenOf(model), model.state.inclusion.toArray()];

  test("Raker follows the printed rule", () =>
    expectPrintedRule(new Raker(few), () => [
      [0, 1, 2, 3, 4],
      [1, 1, 1, 1, 1],
    ]));

  test.each([Bipartite, Similarity])("$name follows it on the kernels that it chose", (Type) =>
    expectPrintedRule(new Type({ ...few, budget: 2, probabilityFloor: 0.1 }), drawn),
  );

  test("a similarity graph that holds every kernel is Raker, and so is any method with one kernel", () => {
    const one = { gaussianGammas: [1], laplacianGammas: [] };
    for (const [model, options] of [
      [new Similarity({ ...few, budget: 5 }), few],
      [new Bipartite(one), one],
      [new Similarity(one), one],
    ]) {
      expectClose(model.fit(X, y).predictMany(X), new Raker(options).fit(X, y).predictMany(X));
    }
  });

  test("the first row moves only the chosen kernels, by 2 eta y z / q", () => {
    const model = new Bipartite({ ...few, budget: 2, freezeAfter: 1, selectors: 1 }).fit([X[0]], [0.7]);
    const q = 1 - (1 - 1 / 5) ** 2;
    const expected = featuresOf(dictionaryOf(few), X[0]).flatMap((z, i) =>
      z.map((value) => (chosenOf(model).includes(i) ? (2 * 0.1 * 0.7 * value) / q : 0)),
    );
    expectClose(model.state.weights.toArray(), expected, 1e-12);
  });

  test.each([false, true])("with refined: %s, a kernel is chosen with the probability that weighs it", (refined) => {
    const options = { components: 2, budget: 3, refined, probabilityFloor: 0, exploration: 0.5, schedule: "constant" };
    const gammas = { gaussianGammas: Array.from({ length: 16 }, (_, i) => 8 / 2 ** i), laplacianGammas: [] };
    const model = new Similarity({ ...options, ...gammas, learningRate: 1e-4 });
    const totals = new Array(16).fill(0);
    for (let t = 0; t < 20000; t++) {
      model.learn(X[t % 200], y[t % 200]);
      for (const [k, kernel] of chosenOf(model).entries()) totals[kernel] += 1 / model.state.inclusion.get(k) / 20000;
    }
    expectClose(totals, new Array(16).fill(1), 0.12);
  });

  test("the thesis's similarity graph needs nearly every node to dominate it", () => {
    const graph = similarityGraph(divergences(dictionaryOf({}), 1), 10);
    expect(graph.every((out, node) => out[0] === node && new Set(out).size === 10)).toBe(true);
    expect([65, 66, 67]).toContain(dominatingSet(graph).length);
  });

  test("predicting, before or between rows, never changes what is learnt", () => {
    const model = new Bipartite(few);
    for (const [t, x] of X.entries()) {
      model.predict(X[t % 3 ? t : 0]);
      model.learn(x, y[t]);
      if (t % 5 === 0) model.predict(x);
    }
    expectSameBytes(model.save(), new Bipartite(few).fit(X, y).save());
  });

  test("with no floor and the longest step it stays finite", () => {
    const model = new Bipartite({
      components: 4,
      budget: 1,
      probabilityFloor: 0,
      learningRate: 1,
      schedule: "constant",
    });
    for (let pass = 0; pass < 50; pass++) model.learnMany(X, y);
    expectFinite(model.predictMany(X));
  });

  test("options that do not fit the dictionary are refused", () => {
    expect(() => new Raker({ gaussianGammas: [], laplacianGammas: [] })).toThrow(/kernels in all/);
    expect(() => new Similarity({ ...few, graph: [[0]] })).toThrow(/5 lists/);
    expect(() => new Similarity({ ...few, frozenNode: 5 })).toThrow(/below 5/);
  });
});
