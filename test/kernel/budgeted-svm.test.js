import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import {
  BudgetedKernelSvm,
  GrowingMultiHyperplaneClassifier,
  LandmarkKernelSvm,
  MultiHyperplaneClassifier,
  PegasosClassifier,
  sparse,
} from "../../src/index.js";
import { dot, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { GAMMA as gamma, gaussian, PROBES, scoresOf, valueAt } from "../support/kernels.js";

const classes = ["a", "b", "c"];
const { X, y } = problem("multiclass", 150, { noise: 0.5 });
const lambda = 0.0103;
const best = (items, merit) => items.reduce((top, item) => (merit(item) > merit(top) ? item : top));

/** Algorithms 4 to 6 with literal shrinking. Each hyperplane also has the `sum` of its past, step t counting t^2. */
function naiveMachine({ budget, copyChance = 0, pruneEvery, pruneThreshold, epochs = 1, assignment }) {
  const random = new Random(0);
  const rows = X.map((x) => [...x, 1]);
  let [planes, t, chance, mass] = [[], 0, copyChance, 0];
  const of = (label) => planes.filter((plane) => plane.label === label);
  const offers = (label) => [
    ...of(label),
    ...(of(label).length < budget ? [{ label, w: [0, 0, 0, 0, 0], sum: [0, 0, 0, 0, 0] }] : []),
  ];
  for (let epoch = 0; epoch < epochs; epoch++) {
    const ties = rows.map((x, i) => epoch > 0 && assignment === "frozen" && best(of(y[i]), ({ w }) => dot(w, x)));
    for (const [i, x] of rows.entries()) {
      const score = ({ w }) => dot(w, x);
      const own = planes.includes(ties[i]) ? ties[i] : best(offers(y[i]), score);
      const rival = best(classes.filter((label) => label !== y[i]).flatMap(offers), score);
      const violated = score(own) - score(rival) < 1;
      t++;
      for (const plane of planes) plane.w = plane.w.map((value) => value * (1 - 1 / t));
      if (violated && chance > 0 && planes.includes(own) && of(y[i]).length < budget && random.uniform() < chance) {
        planes.push({ ...own });
        chance *= 0.99;
      }
      for (const plane of violated ? [own, rival] : []) {
        if (!planes.includes(plane)) planes.push(plane);
        plane.w = plane.w.map((value, j) => value + ((plane === own ? 1 : -1) * x[j]) / (lambda * t));
      }
      mass += t * t;
      for (const plane of planes) plane.sum = plane.sum.map((value, j) => value + t * t * plane.w[j]);
      let room = t % pruneEvery === 0 ? (pruneThreshold / (lambda * t)) ** 2 : -1;
      for (const plane of planes.toSorted((a, b) => dot(a.w, a.w) - dot(b.w, b.w))) {
        if (of(plane.label).length === 1 || dot(plane.w, plane.w) > room) continue;
        room -= dot(plane.w, plane.w);
        planes = planes.filter((other) => other !== plane);
      }
    }
  }
  return planes.map(({ label, w, sum }) => ({ label, last: w, mean: sum.map((value) => value / mass) }));
}

test.each([
  [PegasosClassifier, { epochs: 2 }],
  [MultiHyperplaneClassifier, { budget: 4, epochs: 1 }],
  [MultiHyperplaneClassifier, { budget: 6, epochs: 2, assignment: "frozen", pruneEvery: 40, pruneThreshold: 2.1 }],
  [GrowingMultiHyperplaneClassifier, { budget: 9, epochs: 2, copyChance: 0.3, pruneEvery: 70, pruneThreshold: 2.1 }],
])("$0.spec.name with %j equals literal shrinking and adding", (Machine, options) => {
  const planes = naiveMachine({ budget: 1, ...options });
  for (const average of [false, true]) {
    const model = new Machine({ ...options, classes, average, regularization: lambda, shuffle: false }).fit(X, y);
    const wanted = planes.map((plane) => (average ? plane.mean : plane.last));
    expect(model.hyperplanes.map(({ label }) => label)).toEqual(planes.map(({ label }) => label));
    expectClose(
      model.hyperplanes.map(({ weights, intercept }) => [...weights, intercept]),
      wanted,
    );
    expectClose(
      model.scores(X[0]).b,
      Math.max(...wanted.filter((_, k) => planes[k].label === "b").map((w) => dot(w, [...X[0], 1]))),
    );
  }
});

describe("BudgetedKernelSvm", () => {
  const termsOf = (model) =>
    model.supportVectors.map(({ point, coefficients }) => ({ x: [...point.values], ...coefficients }));

  test("with a linear kernel and room for every row, it is Pegasos without the constant feature", () => {
    const common = { classes, regularization: lambda };
    const pegasos = new PegasosClassifier({ ...common, bias: 0, epochs: 1, shuffle: false }).fit(X, y);
    const model = new BudgetedKernelSvm({ ...common, kernel: "linear", budget: 1000 }).fit(X, y);
    for (const x of PROBES) expectClose(Object.values(model.scores(x)), Object.values(pegasos.scores(x)));
  });

  test("equal coefficients merge at the midpoint, into 2 a k^(1/4)", () => {
    const [{ point, coefficients }] = new BudgetedKernelSvm({
      gamma,
      budget: 1,
      regularization: 10,
      classes: [0, 1],
    }).fit([[1], [2]], [1, 1]).supportVectors;
    expectClose([point.values[0], coefficients[1]], [1.5, (2 * gaussian([1], [2]) ** 0.25) / 20], 1e-6);
  });

  test("each merge changes the model as little as any partner and position on a grid could", () => {
    const model = new BudgetedKernelSvm({ gamma, budget: 8, regularization: 10, classes });
    const scaled = (terms, factor) => terms.map((term) => ({ x: term.x, ...[0, 1, 2].map((c) => factor * term[c]) }));
    const squaredNorm = (terms) =>
      [0, 1, 2].reduce(
        (sum, c) => sum + terms.reduce((part, term) => part + term[c] * valueAt(terms, term.x, c), 0),
        0,
      );
    const overlap = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    for (const [t, x] of X.slice(0, 40).entries()) {
      const scores = model.scores(x);
      const rival = best(
        classes.filter((label) => label !== y[t]),
        (label) => scores[label] ?? 0,
      );
      const before = [
        ...scaled(termsOf(model), 10 * t),
        { x, ...classes.map((label) => (label === y[t]) - (label === rival)) },
      ];
      model.learn(x, y[t]);
      expect(model.supportSize).toBe(Math.min(t + 1, 8));
      if (t < 8) continue;
      const light = best(before, (term) => -overlap(term, term).toFixed(9));
      const losses = before
        .filter((other) => other !== light && overlap(light, other) >= 0)
        .flatMap((other) =>
          Array.from({ length: 401 }, (_, step) => {
            const z = light.x.map((value, j) => (step / 400) * value + (1 - step / 400) * other.x[j]);
            return (
              squaredNorm([light, other]) - [0, 1, 2].reduce((sum, c) => sum + valueAt([light, other], z, c) ** 2, 0)
            );
          }),
        );
      expectClose(squaredNorm([...before, ...scaled(termsOf(model), -10 * (t + 1))]), Math.min(...losses), 1e-4);
    }
  });

  test("wide sparse rows merge as their dense forms do", () => {
    const wide = (x) => sparse([3, 400, 90_000, 2_000_000], x);
    const fit = (rows) => new BudgetedKernelSvm({ gamma, budget: 8, regularization: lambda }).fit(rows, y);
    expectClose(Object.values(fit(X.map(wide)).scores(wide(X[0]))), Object.values(fit(X).scores(X[0])));
  });

  test("averageOver gives the moving average of the last models", () => {
    const options = { gamma, budget: 1000, regularization: lambda, classes };
    const last = new BudgetedKernelSvm(options);
    let average = 0;
    for (const [t, x] of X.entries()) {
      last.learn(x, y[t]);
      average += (last.scores(PROBES[0]).a * (t + 1) - average) / Math.min(10, 1 + t / 8);
    }
    expectClose(
      new BudgetedKernelSvm({ ...options, averageOver: 10 }).fit(X, y).scores(PROBES[0]).a,
      average / X.length,
    );
  });
});

describe("LandmarkKernelSvm", () => {
  const two = problem("binary", 25, { noise: 1 });

  test("with every row a landmark, it is the exact kernel SVM without an intercept", () => {
    const terms = two.X.map((x) => ({ x, a: 0 }));
    for (let sweep = 0; sweep < 500; sweep++)
      for (const [i, term] of terms.entries())
        term.a = two.y[i] * Math.min(Math.max(two.y[i] * (term.a - valueAt(terms, term.x)) + 1, 0), 2);
    const model = new LandmarkKernelSvm({ gamma, C: 2, epochs: 5000, tolerance: 1e-9 }).fit(two.X, two.y);
    expectClose(
      scoresOf(model),
      PROBES.map((x) => valueAt(terms, x)),
      1e-6,
    );
  });

  test.each(["kMeans", "uniform", "kMedoids"])(
    "with %s landmarks, features reproduce their kernel and the parts give the score",
    (rule) => {
      const model = new LandmarkKernelSvm({ gamma, budget: 5, chunkSize: 20, landmarks: rule }).fit(
        two.X,
        two.y.map((label) => (label === two.y[0] ? "z" : "a")),
      );
      const { landmarks, whitening, weights } = model.parts;
      const points = landmarks.map(({ values }) => [...values]);
      const features = (x) =>
        whitening.map((row) =>
          dot(
            row,
            points.map((point) => gaussian(point, x)),
          ),
        );
      expectClose(dot(features(points[0]), features(points[3])), gaussian(points[0], points[3]));
      expectClose(
        scoresOf(model),
        PROBES.map((x) => dot(weights, features(x))),
      );
      expect(points.every((point) => two.X.some((x) => gaussian(x, point) === 1))).toBe(rule !== "kMeans");
    },
  );
});
