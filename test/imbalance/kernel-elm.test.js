import { expect, test } from "vitest";
import { UnderBaggingKernelElmClassifier as Bagging, KernelElmClassifier } from "../../src/index.js";
import { solve } from "../support/algebra.js";
import { dot, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const gaussian = (gamma) => (a, b) => Math.exp(-gamma * a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));

function naive(X, targets, C, gamma, weights = X.map(() => 1)) {
  const k = gaussian(gamma);
  const A = solve(
    X.map((a, i) => X.map((b, j) => k(a, b) + (i === j ? 1 / (C * weights[i]) : 0))),
    targets,
  );
  return (x) =>
    dot(
      A,
      X.map((row) => k(row, x)),
    );
}

const { X, y } = problem("multiclass", 45);
const probes = problem("binary", 8, { seed: 9 }).X;
const scoresOf = (model, rows = probes) => rows.map((x) => model.score(x));

test("it follows a hand example", () => {
  const model = new KernelElmClassifier({ C: 2, gamma: Math.LN2 }).fit([[0], [1]], [1, -1]);
  expectClose(scoresOf(model, [[0], [0.5], [2]]), [1 / 2, 0, -7 / 16]);
});

test.each(["none", "balanced", "golden"])(
  "with the weighting %s it equals a naive solve for each class",
  (weighting) => {
    const size = (label) => y.filter((each) => each === label).length;
    const weights = y.map((c) =>
      weighting === "none" ? 1 : (weighting === "golden" && size(c) > 15 ? 0.618 : 1) / size(c),
    );
    const model = new KernelElmClassifier({ C: 50, gamma: 0.7, weighting }).fit(X, y);
    for (const label of "abc") {
      const twin = naive(
        X,
        y.map((each) => (each === label ? 1 : -1)),
        50,
        0.7,
        weights,
      );
      expectClose(
        probes.map((x) => model.scores(x)[label]),
        probes.map(twin),
      );
    }
  },
);

test("a row's weight counts as repeats, and 0 leaves it out", () => {
  const signs = y.map((label) => label === "c");
  const weighted = new KernelElmClassifier().fit(
    X,
    signs,
    y.map((_, i) => [0, 2][i] ?? 1),
  );
  const repeated = new KernelElmClassifier().fit(X.with(0, X[1]), signs.with(0, signs[1]));
  expectClose(scoresOf(weighted), scoresOf(repeated));
});

test("a matrix that rounding makes singular still gives a fit", () => {
  const model = new KernelElmClassifier({ C: 2 ** 60, gamma: 2 ** -10 }).fit([...X, ...X], [...y, ...y]);
  expect(X.filter((x, i) => model.predict(x) === y[i]).length).toBeGreaterThan(38);
});

test("with equal classes, both votes are the plain machine", () => {
  const labels = X.map((_, i) => "abc"[i % 3]);
  const plain = new KernelElmClassifier().fit(X, labels);
  const soft = new Bagging({ seed: 5 }).fit(X, labels);
  for (const x of probes)
    expectClose(
      [..."abc"].map((c) => soft.scores(x)[c]),
      [..."abc"].map((c) => plain.scores(x)[c]),
    );
  expect(new Bagging({ vote: "majority" }).fit(X, labels).predictMany(X)).toEqual(plain.predictMany(X));
});

test("members are balanced draws without replacement, whose outputs or votes are averaged", () => {
  const signs = X.map((_, i) => (i < 7 ? 1 : -1));
  const majority = new Bagging({ vote: "majority", gamma: 1 }).fit(X, signs);
  const { members, slots, stored } = majority.state;
  expect(members).toBe(Math.ceil(38 / 7));
  const drawn = [...new Int32Array(slots.toBytes().buffer)].map((slot) => {
    const [first] = stored.row(slot).copyOut().values;
    return X.findIndex((x) => x[0] === first);
  });
  const twins = Array.from({ length: members }, (_, m) => {
    const rows = drawn.slice(14 * m, 14 * m + 14);
    expect([new Set(rows).size, rows.filter((i) => i < 7).length]).toEqual([14, 7]);
    return naive(
      rows.map((i) => X[i]),
      rows.map((i) => signs[i]),
      256,
      1,
    );
  });
  const average = (of) => probes.map((x) => twins.reduce((sum, twin) => sum + of(twin(x)), 0) / members);
  const soft = average((output) => output);
  expectClose(scoresOf(new Bagging({ gamma: 1 }).fit(X, signs)), soft);
  const votes = average(Math.sign);
  expectClose(scoresOf(majority), votes, 0.5 / members);
  expect(majority.predictMany(probes)).toEqual(votes.map((vote, i) => Math.sign(vote || soft[i])));
});

test("shifting the inputs, or scaling them with the kernel, changes nothing", () => {
  const signs = y.map((label) => label === "a");
  const move = (x) => x.map((value) => 3 * value + 2);
  const moved = new Bagging({ gamma: 1 / 9 }).fit(X.map(move), signs);
  expectClose(scoresOf(moved, probes.map(move)), scoresOf(new Bagging({ gamma: 1 }).fit(X, signs)));
});
