// What holds for every learner and transformer of rows.
import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { expectFinite, expectRefused, expectSameBytes } from "../support/expectations.js";
import { casesOf, trained } from "./cases.js";
import { GOOD_ROW, opinions, recordOf } from "./drivers/core.js";

const { matrix, pipeline, sparse, LogisticRegression, RecordEncoder, StandardScaler } = freshet;
const cases = casesOf(freshet);
const online = cases.filter(({ task }) => /^(binary|multiclass|regression)$/.test(task));
const batch = cases.filter(({ task }) => /^batch-(binary|multiclass|regression)$/.test(task));
const transformers = cases.filter(({ task }) => task === "transformer");

const unzip = (examples) => [examples.map(([x]) => x), examples.map(([, y]) => y)];
const sparseOf = (x) =>
  sparse(
    [...x.keys()].filter((i) => Math.abs(x[i]) > 0.1),
    x.filter((value) => Math.abs(value) > 0.1),
  );

/** The share of mistakes, or the mean absolute error. */
function errorOf(model, examples) {
  const misses = examples.map(([x, y]) =>
    model.isClassifier ? Number(model.predict(x) !== y) : Math.abs(model.predict(x) - y),
  );
  return misses.reduce((sum, miss) => sum + miss) / misses.length;
}

describe.each([...online, ...batch])("$id", (subject) => {
  const { make, driver, task } = subject;

  test("having seen nothing, it predicts undefined or 0 and stays as it is", () => {
    const model = make();
    const before = model.save();
    expect(model.predict(GOOD_ROW)).toBe(model.isClassifier ? undefined : 0);
    expectFinite(driver.probe(model));
    expectSameBytes(model.save(), before);
  });

  test("zero rows, constant columns and a constant target give finite output", () => {
    const examples = driver.examples(300, 1);
    for (const change of [
      ([, y]) => [[0, 0, 0, 0], y],
      ([x, y]) => [[x[0], 5, 0, x[3]], y],
      ([x]) => [x, examples[0][1]],
    ]) {
      const model = make();
      driver.feed(model, examples.map(change));
      model.flush?.();
      expectFinite([driver.probe(model), opinions(model, [0, 0, 0, 0]), opinions(model, [1e300, 0, -1e300, 1])]);
    }
  });

  test("it takes sparse rows that bring new indices, and the rows of RecordEncoder", () => {
    const examples = driver.examples(300, 1);
    const model = make();
    driver.feed(
      model,
      examples.map(([x, y], i) => [i === 200 ? sparse([1, 70], [1, 1]) : sparseOf(x), y]),
    );
    expectFinite([opinions(model, sparse([0, 5000], [1, 1])), opinions(model, sparse([], []))]);
    const piped = pipeline(new RecordEncoder(), new StandardScaler(), make());
    driver.feed(
      piped,
      examples.map(([x, y], i) => [i > 200 ? { ...recordOf(x), late: `v${i}` } : recordOf(x), y]),
    );
    expectFinite(opinions(piped, { ...recordOf(GOOD_ROW), unseen: "yes" }));
  });

  if (!subject.name.startsWith("Auto"))
    test("given a record, it names RecordEncoder", () => {
      const model = trained(subject);
      expectRefused(model, () => model.predict({ a: 1 }), /RecordEncoder/);
    });

  test("predictMany equals the loop, and scores and probabilities survive JSON", () => {
    const model = trained(subject);
    const [X] = unzip(driver.examples(20, 3));
    expect(model.predictMany(matrix(Float64Array.from(X.flat()), 20, 4))).toEqual(X.map((x) => model.predict(x)));
    if (task.endsWith("regression")) return;
    const probabilities = model.predictProba(X[0]);
    expect(Object.getPrototypeOf(probabilities)).toBeNull();
    expect(Object.keys(model.scores(X[0])).sort()).toEqual(model.classes.map(String).sort());
    expect(Object.values(JSON.parse(JSON.stringify(probabilities))).reduce((sum, p) => sum + p)).toBeCloseTo(1, 9);
  });
});

describe.each(online)("$id", (subject) => {
  const { make, driver, task } = subject;

  test("learnMany gives the same bytes as the loop, for every form of block", () => {
    const [X, y] = unzip(driver.examples(700, 1));
    const weights = make().weighted ? y.map((_, i) => (i % 97 === 50 ? 0 : 0.5 + (i % 3))) : undefined;
    const blocks = [
      [X, X],
      [matrix(Float64Array.from(X.flat()), 700, 4), X],
      [X.map(sparseOf), X.map(sparseOf)],
    ];
    for (const [index, [block, rows]] of blocks.entries()) {
      const [looped, blocked] = [make(), make()];
      for (const [i, x] of rows.entries()) looped.learn(x, y[i], index ? weights?.[i] : undefined);
      blocked.learnMany(block, y, index ? weights : undefined);
      expectSameBytes(blocked.save(), looped.save());
    }
  });

  test("it learns, and one enormous value, first or later, does not end that", () => {
    const examples = driver.examples(1500, 1);
    const held = driver.examples(300, 2);
    const errorAfter = (stream) => {
      const model = make();
      driver.feed(model, stream);
      model.flush?.();
      expectFinite(driver.probe(model));
      return errorOf(model, held);
    };
    const clean = errorAfter(examples);
    expect(clean).toBeLessThan({ binary: 0.36, multiclass: 0.5, regression: 0.75 }[task]);
    const label = examples[0][1];
    const poisons = [
      [0, [[1e300, 0, 0, 0], label]],
      [100, [[-1e300, 1e300, 0, 0], label]],
      [100, [[1e9, 0, 0, 0], label]],
    ];
    if (task === "regression") poisons.push([0, [GOOD_ROW, 1e300]], [100, [GOOD_ROW, 1e9]]);
    for (const [at, poison] of poisons)
      expect(errorAfter(examples.toSpliced(at, 0, poison))).toBeLessThan(1.2 * clean + 0.1);
  });

  test("a weight is used or refused", () => {
    const [X, y] = unzip(driver.examples(300, 1));
    const model = make();
    if (!model.weighted) return void expectRefused(model, () => model.learn(X[0], y[0], 2), /weight/);
    model.learnMany(
      X,
      y,
      y.map((_, i) => (i % 2 ? 0.01 : 3)),
    );
    const plain = trained(subject);
    for (const each of [model, plain]) each.flush?.();
    expect(driver.probe(model)).not.toEqual(driver.probe(plain));
  });

  if (task !== "regression")
    test("the later label in sort order is positive, whichever came first", () => {
      const examples = driver.examples(800, 1);
      const positive = task === "binary" ? 1 : "c";
      for (const first of [true, false]) {
        const model = make();
        const stream = examples.slice(examples.findIndex(([, y]) => (y === positive) === first));
        for (const [x, y] of stream) model.learn(x, y === positive ? "yes" : "no");
        model.flush?.();
        const total = (wanted) =>
          stream
            .filter(([, y]) => (y === positive) === wanted)
            .reduce((sum, [x], _, all) => sum + model.score(x) / all.length, 0);
        expect(total(true)).toBeGreaterThan(total(false));
      }
    });

  if (make().task === "binary")
    test("given a third label, it names OneVsRest", () => {
      const model = trained(subject);
      expectRefused(model, () => model.learn(GOOD_ROW, 2), /OneVsRest/);
    });
});

describe.each(transformers)("$id", (subject) => {
  const { make, driver } = subject;

  test("blocks give the same as loops", () => {
    const [X, y] = unzip(driver.examples(300, 1));
    const [looped, blocked] = [trained(subject), make()];
    if (blocked.isReady) blocked.learnMany(matrix(Float64Array.from(X.flat()), 300, 4), y);
    else blocked.fit(matrix(Float64Array.from(X.flat()), 300, 4), y);
    expectSameBytes(blocked.save(), looped.save());
    expect(blocked.transformMany(X)).toEqual(X.map((x) => looped.transform(x)));
  });

  test("zero rows, constant columns and enormous values give finite output", () => {
    for (const change of [
      () => [0, 0, 0, 0],
      (x) => [x[0], 5, 0, x[3]],
      (x, i) => (i === 100 ? [1e300, -1e300, 0, 1] : x),
    ]) {
      const model = make();
      driver.feed(
        model,
        driver.examples(300, 1).map(([x, y], i) => [change(x, i), y]),
      );
      expectFinite([driver.probe(model), model.transform([0, 0, 0, 0]), model.transform([1e300, 0, -1e300, 1])]);
    }
  });

  test("it works in front of a learner, on dense rows, sparse rows and records", () => {
    const examples = driver.examples(300, 1);
    for (const [front, form] of [
      [[], (x) => x],
      [[], sparseOf],
      [[new RecordEncoder(), new StandardScaler()], recordOf],
    ]) {
      const model = pipeline(...front, make(), new LogisticRegression());
      for (const [x, y] of examples) model.learn(form(x), y);
      model.flush();
      expect(model.learner.rows + model.outliers).toBe(300);
      expectFinite(opinions(model, form(GOOD_ROW)));
    }
  });

  test("frozen, it gives the same output whatever it is shown", () => {
    const model = trained(subject).freeze();
    const before = driver.probe(model);
    for (const [x, y] of driver.examples(50, 4))
      model.learn(
        x.map((value) => 3 * value),
        y,
      );
    expect(driver.probe(model)).toEqual(before);
  });
});
