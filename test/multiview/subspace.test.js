import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { call } from "../../src/wasm/memory.js";
import { apply } from "../support/algebra.js";
import { dot, generator } from "../support/data.js";
import { expectClose, expectFinite, expectRefused, expectSameBytes } from "../support/expectations.js";
import { latentOf, posteriorOf, update } from "./twin.js";

const { BayesianMultiViewSubspaceClassifier: Classifier, BayesianMultiViewSubspaceRegressor: Regressor } = freshet;

// Three factors, seen through 12 columns with noise variance 1/4 and through 7 with variance 1.
const views = [12, 7];
const random = generator(7);
const loadings = Array.from({ length: 19 }, () => random.vector(3));
const factors = Array.from({ length: 600 }, () => random.vector(3));
const X = factors.map((z) => apply(loadings, z).map((value, j) => value + 3 + (j < 12 ? 0.5 : 1) * random.normal()));
const numbers = factors.map((z) => 50 + 10 * (z[0] - z[1]));
const labels = factors.map((z) => (z[0] > 0.4 ? 0 : z[1] > 0 ? 1 : 2));
const partsOf = (x) => [x.slice(0, 12), x.slice(12)];
const options = { views, components: 5, epochs: 20 };
const fitted = (Type, y, more, rows = X) => new Type({ ...options, ...more }).fit(rows.slice(0, 200), y.slice(0, 200));
const accuracy = (model) => X.slice(400).filter((x, i) => model.predict(x) === labels[400 + i]).length / 200;

describe.each([1, 6])("an online update on %i rows equals the plain form", (chunkSize) => {
  const rows = X.slice(200, 200 + chunkSize);

  function check(model, y, weigh) {
    const expected = update(posteriorOf(model), rows.map(partsOf), 3, weigh);
    model.learnMany(rows, y.slice(200, 200 + chunkSize));
    const flat = ({ views, heads }) =>
      [...views, ...heads].map((part) =>
        Object.keys(part)
          .sort()
          .map((key) => part[key]),
      );
    expectClose(flat(posteriorOf(model)), flat(expected), 1e-8);
    const { z, u } = latentOf(expected, partsOf(X[0]));
    expectClose(model.latent(X[0]), z, 1e-8);
    return expected.heads.map(({ eta }) => dot(eta, u));
  }

  test("for classes", () => {
    const model = fitted(Classifier, labels, { chunkSize, classes: [0, 1, 2] });
    const scores = check(model, labels, (n, c, f, v) => {
      const y = labels[200 + n] === c ? 1 : -1;
      const p = 15 / Math.sqrt((1 - y * f) ** 2 + v);
      return [p, y * (15 + p)];
    });
    expectClose(Object.values(model.scores(X[0])), scores, 1e-8);
  });

  test("for numbers", () => {
    const model = fitted(Regressor, numbers, { chunkSize, iterations: 3, epsilon: 0.2 });
    const { targetMean, targetDeviation } = model.state;
    const [score] = check(model, numbers, (n, _, f, v) => {
      const edges = [-0.2, 0.2].map((epsilon) => (numbers[200 + n] - targetMean) / targetDeviation + epsilon);
      const p = edges.map((edge) => 4 / Math.sqrt((f - edge) ** 2 + v));
      return [p[0] + p[1], dot(p, edges)];
    });
    expectClose(model.predict(X[0]), targetMean + targetDeviation * score, 1e-8);
  });
});

describe("the batch fit", () => {
  test("recovers the noise of each view, and switches off the components that it does not need", () => {
    const model = fitted(Classifier, labels, { components: 6, epochs: 200 });
    expectClose(
      model.viewNoise.map((noise, i) => noise / [0.25, 1][i]),
      [1, 1],
      0.1,
    );
    const W = posteriorOf(model).views.flatMap((view) => view.W);
    const lengths = W[0].map((_, j) => Math.hypot(...W.map((row) => row[j]))).sort((a, b) => b - a);
    expect(lengths[2]).toBeGreaterThan(2);
    expect(lengths[3]).toBeLessThan(0.2);
  });

  test("predicts new rows", () => {
    expect(accuracy(fitted(Classifier, labels))).toBeGreaterThan(0.85);
    const model = fitted(Regressor, numbers);
    const errors = X.slice(400).map((x, i) => model.predict(x) - numbers[400 + i]);
    expect(Math.sqrt(dot(errors, errors) / 200)).toBeLessThan(4);
  });

  test("rotating a view or reordering the views changes no score", () => {
    const scores = (change, more) =>
      Object.values(fitted(Classifier, labels, more, X.map(change)).scores(change(X[0])));
    const expected = scores((x) => x);
    expectClose(
      scores(([a, b, ...rest]) => [0.6 * a - 0.8 * b, 0.8 * a + 0.6 * b, ...rest]),
      expected,
      1e-6,
    );
    expectClose(
      scores((x) => partsOf(x).reverse().flat(), { views: [7, 12] }),
      expected,
      1e-6,
    );
  });

  test("bears more components than rows or columns", () => {
    const model = new Classifier({ components: 25, epochs: 5 }).fit(X.slice(0, 4), labels.slice(0, 4));
    expectFinite([model.latent(X[9]), model.scores(X[9])]);
  });
});

describe("a stream", () => {
  test("is the batch fit on its first rows, and predicts before that", () => {
    const model = new Classifier({ ...options, warmup: 200 });
    model.learnMany(X.slice(0, 70), labels.slice(0, 70));
    expect(accuracy(model)).toBeGreaterThan(0.75);
    model.learnMany(X.slice(70, 200), labels.slice(70, 200));
    expect(model.scores(X[0])).toEqual(fitted(Classifier, labels).scores(X[0]));
  });

  test("can bring a third class after the warm-up", () => {
    const early = [...Array(150).keys()].filter((i) => labels[i] !== 1);
    const model = new Classifier(options).fit(
      early.map((i) => X[i]),
      early.map((i) => labels[i]),
    );
    // The class alone, before any row of it is learnt: the first two keep their margin, and it starts at 0.
    const split = model.clone();
    call(() => split.acceptTarget(1));
    expectClose(Object.values(split.scores(X[0])), [model.scores(X[0])[0], 0, model.scores(X[0])[2]]);
    model.learnMany(X.slice(150, 400), labels.slice(150, 400));
    const bestWithoutIt = labels.slice(400).filter((label) => label !== 1).length / 200;
    expect(accuracy(model)).toBeGreaterThan(bestWithoutIt);
  });

  test("gives its latent vector through a pipeline", () => {
    const model = freshet.pipeline(new freshet.StandardScaler(), new Regressor(options));
    expect(model.latent(X[0])).toEqual(new Float64Array(5));
    model.fit(X.slice(0, 50), numbers.slice(0, 50));
    const before = model.save();
    expect(model.latent(X[0])).toEqual(model.learner.latent(model.stages[0].transform(X[0])));
    expectSameBytes(model.save(), before);
  });
});

test("rows and options that do not fit the views are refused", () => {
  const model = new Classifier(options);
  expectRefused(model, () => model.learn([1, 2], 0), /views .* add up to 19/);
  expectRefused(model, () => model.fit([[1, 2]], [0]), /add up to 19/);
  for (const bad of [[], [0], [2.5], 3]) expect(() => new Classifier({ views: bad })).toThrow(/"views"/);
  expect(() => new Regressor({ views, inputWidth: 4 })).toThrow(/sum of "views"/);
  const wide = new Regressor({ views: [5_000_000] });
  expectRefused(wide, () => wide.learn(freshet.sparse([1], [1]), 0), /fewer columns/);
});
