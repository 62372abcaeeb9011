// A pipeline's shortcut against the same three models, driven one by one.
import { expect, test } from "vitest";
import { create, pipeline, RecordEncoder, StandardScaler } from "../../src/index.js";
import { core, linear } from "../../src/wasm/modules.js";
import { generator } from "../support/data.js";
import { expectSameBytes } from "../support/expectations.js";

const CASES = [
  ["LogisticRegression", (signal) => signal > 0],
  ["LogisticRegression", (signal) => Math.sign(Math.round(signal))],
  ["PassiveAggressiveClassifier", (signal) => (signal > 0 ? "b" : "a")],
  ["Perceptron", (signal) => Math.sign(Math.round(signal))],
  ["PassiveAggressiveRegressor", (signal) => signal],
];

/** Runs of plain numbers, and between them gaps, categories, text, late keys, other orders and an enormous value. */
function records(count) {
  const random = generator(3);
  return Array.from({ length: count }, (_, i) => {
    const [z, a, m] = random.vector(3);
    const record = i % 37 === 0 ? { m, a: 50 * a, z } : { z, a: 50 * a, m };
    if (i % 100 > 70) record.kind = `k${Math.floor((i * random()) / 100)}`;
    if (i % 23 === 0) record.m = null;
    if (i > 400 && i % 200 < 20) record.late = random();
    if (i === 550) record.z = 1e200;
    if (i > 700 && i % 50 === 0) record.note = "a few plain words";
    return [record, z - a];
  });
}

test.each(CASES)("%s gives the bits of its stages driven apart, frozen or not", (name, targetOf) => {
  const parts = () => [new RecordEncoder(), new StandardScaler(), create(name)];
  const [joined, apart] = [parts(), parts()];
  const model = pipeline(...joined);
  const [encoder, scaler, learner] = apart;
  const ask = (of, x) => (of.isClassifier ? [of.predict(x), of.scores(x)] : of.predict(x));
  for (const [i, [record, signal]] of records(1000).entries()) {
    if (i === 300) for (const [, stage] of [joined, apart]) if (name === "Perceptron") stage.freeze();
    if (i === 900) for (const [stage] of [joined, apart]) stage.freeze();
    if (i > 0) expect(ask(model, record)).toEqual(ask(learner, scaler.transform(encoder.transform(record))));
    model.learn(record, targetOf(signal));
    encoder.learn(record);
    scaler.learn(encoder.transform(record));
    learner.learn(scaler.transform(encoder.transform(record)), targetOf(signal));
  }
  for (const i of [0, 1, 2]) expectSameBytes(joined[i].save(), apart[i].save());
});

test.each(CASES.filter((_, i) => i % 2 === 0))("%s enters the module once for a usual record", (name, targetOf) => {
  const model = pipeline(new RecordEncoder(), new StandardScaler(), create(name));
  const usual = { a: 1, z: 0.5, kind: "k0" };
  for (const [record, signal] of records(100)) model.learn(record, targetOf(signal));
  const calls = [];
  const kernels = [core, linear].flatMap((module) =>
    Object.entries(Object.getPrototypeOf(module)).map(([key, kernel]) => ({ module, key, kernel })),
  );
  for (const { module, key, kernel } of kernels) {
    const value = (...args) => calls.push(key) && kernel(...args);
    Object.defineProperty(module, key, { value, configurable: true });
  }
  try {
    model.predict(usual);
    model.learn(usual, targetOf(0.1));
  } finally {
    for (const { module, key } of kernels) delete module[key];
  }
  expect(calls).toEqual(["standardizedMargins", "learnStandardized"]);
});
