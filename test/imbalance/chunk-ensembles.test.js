import { expect, test, vi } from "vitest";
import { Random } from "../../src/core/random.js";
import { Forest } from "../../src/imbalance/forest.js";
import { importanceWeights } from "../../src/imbalance/importance.js";
import { RowBuffer } from "../../src/imbalance/row-buffer.js";
import { smote } from "../../src/imbalance/sampling.js";
import * as freshet from "../../src/index.js";
import { call, copyOut, scratch, scratchOf } from "../../src/wasm/memory.js";
import { imbalance } from "../../src/wasm/modules.js";
import { expectClose } from "../support/expectations.js";

const { FeatureGroupImbalancedStreamClassifier: Groups, UncorrelatedBaggingClassifier: Bagging } = freshet;
const examples = [...freshet.quadraticStream({ rows: 1400, columns: 4, chunkSize: 200, positiveShare: 0.1 })];
const probes = examples.slice(1200).map(([x]) => x);
const scoresOf = (model) => probes.map((x) => model.score(x));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

function taught(model, rows = 1200) {
  for (const [x, y] of examples.slice(0, rows)) model.learn(x, y);
  return model;
}
const groups = (options, rows) => taught(new Groups({ chunkSize: 200, groups: 6, members: 3, ...options }), rows);

function bufferOf(rows) {
  const buffer = new RowBuffer();
  for (const x of rows) buffer.push(scratchOf(x), x.length, 1);
  return buffer;
}

/** The draws of each tree that `work` grows. */
function drawsDuring(work) {
  const all = [];
  const { grow } = Forest.prototype;
  const spy = vi.spyOn(Forest.prototype, "grow").mockImplementation(function (rows, draws, columns) {
    all.push([...draws]);
    grow.call(this, rows, draws, columns);
  });
  work();
  spy.mockRestore();
  return all;
}

test("the Hellinger distance follows hand examples", () =>
  call(() => {
    const distance = (a, b) => imbalance.hellinger(scratchOf(a), a.length, scratchOf(b), b.length, 1, 2, scratch(4));
    expectClose(
      [distance([0, 1], [0]), distance([5], [5, 9]), distance([0], [1, 1])],
      [0.765367, 0.765367, Math.SQRT2],
      1e-6,
    );
    expect([distance([0, 1], [1, 0]), distance([3], [3])]).toEqual([0, 0]);
  }));

test("importance weights follow hand examples", () =>
  call(() => {
    const weights = (rows, shares) =>
      importanceWeights(
        bufferOf(rows),
        shares.map((share) => ({ count: 2, share })),
      );
    expectClose(weights([[-1], [1], [0], [2]], [0.01, 0.02]), [0.609386, 0.887759, 1, 1], 1e-6);
    expectClose(
      weights(
        [
          [0, 7],
          [2, 7],
          [0, 7],
          [2, 7],
        ],
        [0.1, 0.1],
      ),
      [0.622459, 0.622459, 1, 1],
      1e-6,
    );
    expectClose(weights([[90], [91], [0], [1]], [0.1, 0.1]), [0.377541, 0.377541, 1, 1], 1e-6);
  }));

test("the weights by skill follow a hand example", () =>
  call(() => {
    const out = scratch(2);
    const costs = scratchOf([3 / 6, 1 / 6, 1 / 6, 1 / 6]);
    imbalance.fitSimplexWeights(out, scratchOf([1, 0, 0, 1, 0, 1, 0, 0]), costs, 4, 2, scratch(2));
    expectClose(copyOut(out, 2), [0.826226, 0.173774], 1e-5);
  }));

test("SMOTE stays between near neighbours", () =>
  call(() => {
    const rows = bufferOf([0, 1, 2, 3, 4, 5, 100, 101, 102, 103, 104, 105].map((value) => [value, 2 * value]));
    smote(rows, [...Array(12).keys()], 100, new Random(1));
    const made = Array.from({ length: rows.count - 12 }, (_, i) => copyOut(rows.row(12 + i), 2));
    expect(new Set(made.map(([a]) => a)).size).toBe(100);
    for (const [a, b] of made) expectClose([b, Number(a % 100 <= 5)], [2 * a, 1]);
  }));

test.each([
  ["importance", 21, 34],
  ["under", 21, 17],
  ["smote", 7, 153],
])("with %s, each of %d trees sees %d rows of each class", (sampling, trees, each) => {
  const last = drawsDuring(() => groups({ sampling }, 400)).slice(trees);
  const sides = (draws) => [total(draws.filter((n) => n > 0)), total(draws.filter((n) => n < 0))];
  expect(last.map(sides)).toEqual(new Array(trees).fill([each, -each]));
});

test("it keeps the rare rows of whole, latest chunks, within its budget but always the present one's", () => {
  const rare = examples.slice(0, 1200).filter(([, y]) => y === 1);
  for (const [budget, count] of [
    [70, 60],
    [5, 20],
    [undefined, 120],
  ])
    expect([...groups({ budget }).state.kept.state.values.toArray()]).toEqual(rare.slice(-count).flatMap(([x]) => x));
});

test("observing a shifted column lowers the groups that hold it, unless stability is off", () => {
  const [model, blind] = [groups({}), groups({ stability: 0 })];
  const before = [model, blind].map(scoresOf);
  for (const [x] of examples.slice(1000, 1200)) for (const each of [model, blind]) each.observe(x.with(0, x[0] + 50));
  const raw = model.state.committee.state.groups.map((columns) => 1 - Number(columns.includes(0)) / columns.length);
  expectClose(
    model.state.steadiness.toArray(),
    raw.map((weight) => weight / total(raw)),
  );
  expectClose(total(model.state.skill.toArray()), 1);
  expect(scoresOf(model)).not.toEqual(before[0]);
  expect(scoresOf(blind)).toEqual(before[1]);
});

test("with the one group of all columns, stability does not matter", () => {
  expectClose(scoresOf(groups({ groups: 0, stability: 1 })), scoresOf(groups({ groups: 0, stability: 0 })));
});

test("uncorrelated bagging gives each tree every kept row and its own common ones, and caps what it keeps", () => {
  const trees = drawsDuring(() => taught(new Bagging({ chunkSize: 200, budget: 30, ratio: 1 }), 600)).slice(-5);
  for (const draws of trees) expect([total(draws.slice(0, 30)), total(draws.slice(30))]).toEqual([30, -30]);
  expect(Math.min(...trees[0].map((_, i) => total(trees.map((draws) => draws[i]))))).toBe(-1);
});

test.each([Groups, Bagging])("%o finds the rare class by counting, and a short last chunk does no harm", (Model) => {
  // A steady stream, so that the test rows can hold some hundreds of the rare class.
  const steady = [
    ...freshet.quadraticStream({ rows: 5000, columns: 4, chunkSize: 200, positiveShare: 0.1, drift: "none" }),
  ];
  const gMean = (model, name) => {
    const metrics = new freshet.ClassificationMetrics();
    for (const [x, y] of steady.slice(1400)) metrics.update(name(y), model.predict(x));
    return metrics.result().gMean;
  };
  for (const name of [(y) => y, (y) => 1 - y]) {
    const model = new Model({ chunkSize: 200 });
    for (const [x, y] of steady.slice(0, 1203)) model.learn(x, name(y));
    expect(gMean(model, name)).toBeGreaterThan(0.8);
    model.flush();
    expect(gMean(model, name)).toBeGreaterThan(0.8);
  }
});

test("the batch tree as a member model gives what the built-in trees do", () => {
  const model = groups({ model: new freshet.DecisionTreeClassifier() });
  const probabilities = (of) => probes.map((x) => of.predictProba(x)[1]);
  expectClose(probabilities(model), probabilities(groups({})), 1e-6);
});
