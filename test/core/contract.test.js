import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectClose, expectRefused, expectSameBytes } from "../support/expectations.js";

const { ArowClassifier, LogisticRegression, PassiveAggressiveClassifier, RecordEncoder, StandardScaler } = freshet;
const { load, matrix, pipeline, restore, sparse } = freshet;

describe("labels", () => {
  test.each([
    [false, true, {}],
    [0, 1, {}],
    [-1, 1, {}],
    [2, 1, {}],
    [0, -5, {}],
    [9, 10, {}],
    ["ham", "spam", {}],
    ["spam", "ham", { positive: "ham" }],
    [1, 0, { classes: [1, 0] }],
  ])("of %j and %j the second is positive, whichever comes first, given %j", (negative, positive, options) => {
    const rows = [
      [[-1], negative],
      [[1], positive],
    ];
    for (const order of [rows, rows.toReversed()]) {
      const model = new PassiveAggressiveClassifier({ ...options, intercept: false });
      for (const [x, y] of order) model.learn(x, y);
      expect([model.score([1]), model.predict([1]), model.predict([-1])]).toEqual([1, positive, negative]);
      expect({ ...model.scores([1]) }).toEqual({ [positive]: 1, [negative]: -1 });
    }
  });

  test("labels and keys that are the names of built-in properties are ordinary", () => {
    const model = pipeline(new RecordEncoder(), new LogisticRegression());
    for (const label of ["__proto__", "constructor", "$"]) model.learn(JSON.parse(`{"${label}": "${label}"}`), label);
    const twin = load(model.save());
    expect(Object.keys(JSON.parse(JSON.stringify(twin.predictProba({}))))).toEqual(["__proto__", "constructor", "$"]);
    expect(twin.predict({ $: "$" })).toBe("$");
  });

  test("a label outside `classes` is refused", () => {
    const model = new LogisticRegression({ classes: ["a", "b", "c"] });
    expectRefused(model, () => model.learn([1], "d"), /"d".*classes/);
  });
});

describe("refusals", () => {
  test("what the last stage refuses leaves the first unchanged", () => {
    const model = pipeline(new RecordEncoder(), new StandardScaler(), new ArowClassifier());
    model.learn({ a: 1 }, "x");
    expectRefused(model, () => model.learnMany([{ b: 1 }, { c: "new" }], ["y", "z"]), /Row 1.*OneVsRest/);
    expectRefused(model, () => model.learn({ fresh: 2 }, "y", -1), /weight/);
    expectRefused(model, () => model.fit([{ b: 1 }, { b: 2 }, { b: 3 }], ["p", "q", "r"]), /OneVsRest/);
  });

  test("a NaN at the end of a large matrix undoes the whole block", () => {
    const { X, y } = problem("binary", 20_000);
    const data = Float64Array.from(X.flat());
    const [model, looped] = [new PassiveAggressiveClassifier(), new PassiveAggressiveClassifier()];
    for (let pass = 0; pass < 2; pass++) {
      expectRefused(
        model,
        () => model.learnMany(matrix(data.with(-2, Number.NaN), 20_000, 4), y),
        /Row 19999: Column 2 is NaN/,
      );
      model.learnMany(matrix(data, 20_000, 4), y);
      for (const [i, x] of X.entries()) looped.learn(x, y[i]);
      expectSameBytes(model.save(), looped.save());
    }
  });

  test.each([
    [() => sparse([1, 1], [1, 2]), /twice/],
    [() => sparse([-1], [1]), /index/],
    [() => sparse([0.5], [1]), /index/],
    [() => sparse([2 ** 31], [1]), /index/],
    [() => sparse([3], [1], 3), /from 0 to 2/],
    [() => sparse([0], [Number.NaN]), /NaN/],
    [() => sparse([0], []), /same length/],
    [() => matrix(new Float64Array(5), 2, 3), /2 rows by 3/],
    [() => new LogisticRegression({ learningrate: 1 }), /"learningrate" is unknown.*learningRate/],
    [() => pipeline(new LogisticRegression(), new StandardScaler()), /transformers/],
  ])("%s", (attempt, message) => {
    expect(attempt).toThrow(freshet.FreshetError);
    expect(attempt).toThrow(message);
  });
});

describe("the guard", () => {
  const { X, y } = problem("binary", 100);

  test("leaves out an isolated enormous row, and counts it", () => {
    const [model, clean, unguarded] = [{}, {}, { guard: false }].map((options) => new ArowClassifier(options));
    for (const each of [model, unguarded]) each.learnMany(X.toSpliced(50, 0, [1e7, 0, 0, 0]), y.toSpliced(50, 0, -1));
    clean.learnMany(X, y);
    expect([model.outliers, unguarded.outliers, model.score(X[0])]).toEqual([1, 0, clean.score(X[0])]);
    expect(unguarded.score(X[0])).not.toBe(clean.score(X[0]));
  });

  test("takes a lasting change of scale from its third row", () => {
    const model = new ArowClassifier();
    model.learnMany([...X, ...X.map((x) => x.map((value) => 1e7 * value))], [...y, ...y]);
    expect([model.rows, model.outliers]).toEqual([198, 2]);
  });
});

describe("saved bytes", () => {
  const model = pipeline(new StandardScaler(), new LogisticRegression());
  model.learn([1, 2], true);
  const bytes = model.save();

  test("hold the magic number, the version, the length and zlib's CRC-32", () => {
    const view = Buffer.from(bytes);
    const header = [
      view.toString("latin1", 0, 4),
      view.readUInt32LE(4),
      view.readUInt32LE(8),
      view.readUInt32LE(bytes.length - 4),
    ];
    expect(header).toEqual(["FRSH", 1, bytes.length, crc32(bytes.subarray(0, -4))]);
  });

  test("open from an ArrayBuffer or the middle of a Buffer, which may then be overwritten", () => {
    const padded = Buffer.concat([Buffer.alloc(3), bytes]);
    const twins = [load(bytes.buffer), load(padded.subarray(3))];
    padded.fill(7);
    for (const twin of twins) expectSameBytes(twin.save(), bytes);
  });

  test("from a later version, or with a class that was not named, say so", () => {
    expect(() => load(bytes.with(4, 2))).toThrow(/version 2.*Upgrade/);
    expect(() => restore(bytes, [LogisticRegression])).toThrow(/StandardScaler/);
  });
});

test("a pipeline equals its stages run by hand, and has only its learner's verbs", () => {
  const { X, y } = problem("binary", 100);
  const [scaler, learner] = [new StandardScaler(), new ArowClassifier()];
  const model = pipeline(new StandardScaler(), new ArowClassifier());
  model.learnMany(X, y);
  for (const [i, x] of X.entries()) {
    scaler.learn(x);
    learner.learn(scaler.transform(x), y[i]);
  }
  expectClose(model.score(X[0]), learner.score(scaler.transform(X[0])), 0);
  expect([model.predictDistribution, pipeline(new freshet.RecursiveLeastSquares()).score]).toEqual([
    undefined,
    undefined,
  ]);
});
