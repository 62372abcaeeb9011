import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as lib from "../../src/index.js";
import { stressMemory } from "../../src/wasm/memory.js";
import { recordOf } from "../conformance/drivers/core.js";
import { dot, generator, problem } from "../support/data.js";
import { expectClose, expectRefused, expectSameBytes } from "../support/expectations.js";
import { freshet, temporaryFolder } from "../support/tools.js";

const { create, merge, pipeline, sparse } = lib;
const folder = temporaryFolder();
const CUTS = [0, 40, 170, 300];
const PROBES = problem("binary", 8, { seed: 9 }).X;

/** Three shards of unequal size. */
const shardsOf = (make, { X, y }) =>
  CUTS.slice(1).map((end, m) => make().fit(X.slice(CUTS[m], end), y.slice(CUTS[m], end)));

describe("exact merges equal one pass over all the rows", () => {
  test.each([{}, { intercept: false, regularization: 3 }])("ridge regression with %j", (options) => {
    const data = problem("regression", 300);
    data.y = data.y.map((target) => target + 5);
    const make = () => new lib.RecursiveLeastSquares(options);
    const [merged, whole] = [merge(shardsOf(make, data)), make().fit(data.X, data.y)];
    for (const model of [merged, whole]) model.learn([1, 1, 1, 1], 0);
    expect(merged.rows).toBe(301);
    for (const x of PROBES) {
      expectClose(Object.values(merged.predictDistribution(x)), Object.values(whole.predictDistribution(x)), 1e-8);
    }
  });

  test.each(["binary", "multiclass"])("a proximal SVM, %s", (task) => {
    const data = problem(task, 300);
    const make = () => new lib.ClassBalancedProximalSvmClassifier();
    const [merged, whole] = [merge(shardsOf(make, data)), make().fit(data.X, data.y)];
    expect(merged.rows).toBe(300);
    for (const x of PROBES) expectClose(Object.values(merged.scores(x)), Object.values(whole.scores(x)));
  });

  test.each(["StandardScaler", "MinMaxScaler"])("%s, with an outlier and with rows that grow", (name) => {
    const { X, y } = problem("binary", 300);
    X[200][1] = 1e9;
    const growing = X.map((x, i) => sparse([0, 1, i < 100 ? 2 : 6], x.slice(0, 3)));
    for (const rows of [X, growing]) {
      const make = () => create(name, { guard: false });
      const [merged, whole] = [merge(shardsOf(make, { X: rows, y })), make().fit(rows)];
      const outputs = (model) => model.transformMany(rows).map((row) => (row.indices ? row.values : row));
      expectClose(outputs(merged), outputs(whole), 1e-12);
    }
  });

  test.each([
    ["ClassificationMetrics", 300, 1e-12],
    ["RegressionMetrics", 300, 1e-12],
    ["ClassificationMetrics", 120_000, 1e-3],
  ])("%s over %i rows", (name, rows, tolerance) => {
    const random = generator(4);
    const [whole, ...shards] = [0, 1, 2, 3].map(() => create(name));
    for (let i = 0; i < rows; i++) {
      // The shards meet the labels in different orders.
      const truth = i < 3 ? i % 2 : Number(random() < 0.4);
      const score = truth + random.normal();
      for (const metrics of [whole, shards[i % 3]])
        metrics.update(truth, Number(score > 0.5), Math.abs(score + 3), 0.7);
    }
    // As the shards of a large cluster do, before they send their metrics.
    if (rows > 300) for (const summary of shards[1].state.scores) summary.compact(1024);
    const merged = merge(shards).result();
    expect(Object.keys(merged)).toEqual(Object.keys(whole.result()));
    expectClose(Object.values(merged), Object.values(whole.result()), tolerance);
  });
});

describe("first-order models take the mean weighted by rows", () => {
  const weighted = (shards, of) =>
    dot(
      shards.map(of),
      shards.map((shard) => shard.rows / 300),
    );

  test.each(["Perceptron", "PassiveAggressiveClassifier", "LogisticRegression"])(
    "%s, whichever label a shard met first",
    (name) => {
      for (const task of ["binary", "multiclass"]) {
        const data = problem(task, 300);
        if (task === "binary") data.y = data.y.map((sign) => (sign > 0 ? "spam" : "ham"));
        // The first shard meets only two classes, and each starts with another.
        for (let i = 0; i < 40; i++) if (data.y[i] === "b") data.y[i] = "a";
        [data.y[0], data.y[40], data.y[170]] = task === "binary" ? ["spam", "ham", "spam"] : ["c", "b", "a"];
        const shards = shardsOf(() => create(name), data);
        const merged = merge(shards);
        const margin = (model, x, label) => (model.scores(x)[label] ?? 0) / (model.classes.length === 2 ? 2 : 1);
        for (const label of merged.classes) {
          for (const x of PROBES)
            expectClose(
              margin(merged, x, label),
              weighted(shards, (shard) => margin(shard, x, label)),
            );
        }
        expect(merged.classes).toHaveLength(task === "binary" ? 2 : 3);
      }
    },
  );

  test.each(["PassiveAggressiveRegressor", "TargetScaler"])("%s, on sparse shards of different widths", (name) => {
    const { X, y } = problem("regression", 300);
    const rows = X.map((x, i) => sparse([0, 1, i < 100 ? 2 : 30], x.slice(0, 3)));
    const shards = shardsOf(() => create(name), { X: rows, y: y.map((target, i) => 100 * target + i) });
    const merged = merge(shards);
    for (const x of [rows[0], rows[299]])
      expectClose(
        merged.predict(x),
        weighted(shards, (shard) => shard.predict(x)),
      );
  });
});

describe.each(["ArowClassifier", "OneVsRest", "LogisticRegression", "RecursiveLeastSquares"])("%s", (name) => {
  const data = problem(name === "OneVsRest" ? "multiclass" : "binary", 300);

  test("the shards are left alone, empty ones count for nothing, and moved memory changes no bit", () => {
    const shards = shardsOf(() => create(name), data);
    const before = shards.map((shard) => shard.save());
    const merged = merge(shards).save();
    for (const [m, shard] of shards.entries()) expectSameBytes(shard.save(), before[m]);
    expectSameBytes(merge([create(name), shards[1]]).save(), before[1]);
    stressMemory(true);
    try {
      expectSameBytes(merge([create(name), ...shards]).save(), merged);
    } finally {
      stressMemory(false);
    }
  });

  test("the order of the shards does not matter", () => {
    const shards = shardsOf(() => create(name), data);
    const say = (model) =>
      PROBES.map((x) => model.classes?.sort().map((label) => model.scores(x)[label]) ?? model.predict(x));
    expectClose(say(merge(shards.toReversed())), say(merge(shards)), 1e-8);
  });
});

test("pipelines merge if their stages were frozen on a prefix, and are refused if not", () => {
  const { X, y } = problem("binary", 300);
  const data = { X: X.map(recordOf), y };
  const fresh = () => pipeline(new lib.RecordEncoder(), new lib.StandardScaler(), new lib.ArowClassifier());
  const stages = pipeline(new lib.RecordEncoder(), new lib.StandardScaler()).fit(data.X.slice(0, 50)).freeze();
  const shards = shardsOf(() => pipeline(stages.clone(), new lib.ArowClassifier()), data);
  const merged = merge(shards);
  expectSameBytes(merged.learner.save(), merge(shards.map((shard) => shard.learner)).save());
  expect(merged.predictMany(data.X).filter((label, i) => label === y[i]).length).toBeGreaterThan(280);
  const loose = shardsOf(fresh, data);
  expectRefused(loose[0], () => merge(loose), /of model 1 differs from that of model 0.*freeze\(\)/);
});

test("what cannot be merged is refused with the reason", () => {
  const arow = (x, label, options) => new lib.ArowClassifier(options).fit([x], [label]);
  const first = arow([1, 2], "a");
  for (const [models, reason] of [
    [[], /one or more models/],
    [[first, {}], /one or more models/],
    [[first, new lib.LogisticRegression()], /Model 1 is a LogisticRegression/],
    [[first, arow([1, 2], "a", { regularization: 2 })], /option "regularization" differs/],
    [[first, arow([1, 2, 3], "a")], /widths 2 and 3/],
    [[first, arow([1, 2], 1)], /labels do not agree/],
    [[first, arow([1, 2], "b"), arow([1, 2], "c")], /labels do not agree.*one too many/],
    [[new lib.RecordEncoder()], /RecordEncoder cannot be merged. These can/],
    [[new lib.RecursiveLeastSquares({ forgetting: 0.9 })], /"forgetting"/],
    [[new lib.RegressionMetrics({ window: 5 })], /"window"/],
    [[new lib.TargetScaler({ model: new lib.RecursiveLeastSquares() })], /Leave it out/],
  ]) {
    expect(expectRefused(first, () => merge(models), reason).code).toBe("CANNOT_MERGE");
  }
});

test("freshet merge writes the same model, and names the file that does not fit", () => {
  const shards = shardsOf(() => new lib.ArowClassifier(), problem("binary", 300));
  const paths = [...shards, new lib.LogisticRegression()].map((model, m) => {
    writeFileSync(join(folder, `${m}.freshet`), model.save());
    return `${m}.freshet`;
  });
  expect(freshet(["merge", ...paths.slice(0, 3), "--out", "all.freshet"], { cwd: folder }).status).toBe(0);
  expectSameBytes(readFileSync(join(folder, "all.freshet")), merge(shards).save());
  const { status, stderr } = freshet(["merge", ...paths, "--out", "all.freshet"], { cwd: folder });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/3.freshet is a LogisticRegression, but 0.freshet/)]);
});
