import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { expectClose, expectFinite, expectSameBytes } from "../support/expectations.js";

const { create, load, pipeline, sparse, FreshetError, LogisticRegression, RecordEncoder, StandardScaler } = freshet;
const check = (...args) => fc.assert(fc.property(...args), { seed: 20261221, numRuns: 150 });

const LEARNERS = [
  "PassiveAggressiveClassifier",
  "PassiveAggressiveRegressor",
  "LogisticRegression",
  "ArowClassifier",
  "RecursiveLeastSquares",
];
const learner = fc.constantFrom(...LEARNERS);
const anyFinite = fc.double({ noNaN: true, noDefaultInfinity: true });
const modest = fc.integer({ min: -300, max: 300 }).map((n) => n / 100);
const streamOf = (value) =>
  fc.integer({ min: 1, max: 19 }).chain((width) =>
    fc.array(fc.tuple(fc.array(value, { minLength: width, maxLength: width }), fc.constantFrom(0, 1)), {
      minLength: 1,
      maxLength: 60,
      size: "max",
    }),
  );

test("any finite rows leave finite predictions, and any cut into blocks gives the same bytes", () => {
  check(learner, streamOf(fc.oneof(modest, modest, anyFinite)), fc.nat(60), (name, stream, cut) => {
    const [looped, blocked] = [create(name), create(name)];
    for (const [x, y] of stream) looped.learn(x, y);
    for (const part of [stream.slice(0, cut), stream.slice(cut)])
      blocked.learnMany(
        part.map(([x]) => x),
        part.map(([, y]) => y),
      );
    expectSameBytes(blocked.save(), looped.save());
    for (const [x] of stream) expectFinite(looped.score?.(x) ?? looped.predict(x));
  });
});

test("sparse rows teach the same as dense ones", () => {
  check(learner, streamOf(fc.oneof(fc.constant(0), modest)), (name, stream) => {
    const [dense, thin] = [create(name), create(name)];
    const sparseOf = (x) => sparse([...x.keys()].filter((i) => x[i]).reverse(), x.filter(Boolean).reverse());
    for (const [x, y] of stream) {
      dense.learn(x, y);
      thin.learn(sparseOf(x), y);
    }
    const say = (model, x) => model.score?.(x) ?? model.predict(x);
    for (const [x] of stream) expectClose(say(thin, sparseOf(x)), say(dense, x), 1e-6);
  });
});

test("the order of a record's keys never matters", () => {
  const record = fc.dictionary(
    fc.string({ maxLength: 2 }),
    fc.oneof(anyFinite, fc.string(), fc.boolean(), fc.constant(null)),
  );
  check(fc.array(fc.tuple(record, fc.boolean()), { minLength: 1 }), (stream) => {
    const [given, reversed] = [0, 1].map(() =>
      pipeline(new RecordEncoder({ maxColumns: 8, hashedColumns: 4 }), new StandardScaler(), new LogisticRegression()),
    );
    for (const [x, y] of stream) {
      given.learn(x, y);
      reversed.learn(Object.fromEntries(Object.entries(x).reverse()), y);
    }
    expectSameBytes(load(reversed.save()).save(), given.save());
    expectFinite(given.predictProba(stream[0][0]));
  });
});

test("whatever is passed is learnt, or refused without a trace", () => {
  const anything = fc.anything({
    withTypedArray: true,
    withMap: true,
    withDate: true,
    withBigInt: true,
    withNullPrototype: true,
  });
  check(fc.boolean(), anything, fc.oneof(fc.boolean(), anything), (encoded, x, y) => {
    const model = pipeline(...(encoded ? [new RecordEncoder()] : []), new StandardScaler(), new LogisticRegression());
    const before = model.save();
    try {
      model.learn(x, y);
    } catch (error) {
      expect(error).toBeInstanceOf(FreshetError);
      expectSameBytes(model.save(), before);
    }
  });
});

test("a file that was edited and given a new checksum loads or is refused with one of our errors", () => {
  const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression());
  model.learn({ a: 1, b: "x" }, "yes");
  const bytes = model.save();
  check(fc.nat(bytes.length - 5), fc.nat(255), (at, value) => {
    const edited = Buffer.from(bytes.with(at, value));
    edited.writeUInt32LE(crc32(edited.subarray(0, -4)), bytes.length - 4);
    try {
      load(edited);
    } catch (error) {
      expect(error).toBeInstanceOf(FreshetError);
    }
  });
});
