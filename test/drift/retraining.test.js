import { expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { expectSameBytes } from "../support/expectations.js";

const { ArowClassifier, DriftRetrainingClassifier, DriftRetrainingRegressor, evaluate, hyperplaneStream } = freshet;

test.each(["Adwin", "PageHinkley", "Ddm", "Kswin"])("with %s, swapping recovers from a drift", async (name) => {
  const stream = hyperplaneStream({ rows: 8000, driftAt: [6000, 6000], noise: 0.05 });
  const model = new DriftRetrainingClassifier({ model: new ArowClassifier(), detector: new freshet[name]() });
  const accuracy = async (of) => (await evaluate(of, stream, { window: 1000 })).window.accuracy;
  expect(await accuracy(model)).toBeGreaterThan(Math.max(0.88, 0.2 + (await accuracy(new ArowClassifier()))));
  expect(model.swaps).toBe(1);
});

test("without drift the wrapper is its model", async () => {
  const [wrapper, plain] = [new DriftRetrainingClassifier({ model: new ArowClassifier() }), new ArowClassifier()];
  const stream = hyperplaneStream({ rows: 5000, noise: 0.1 });
  expect(await evaluate(wrapper, stream)).toEqual(await evaluate(plain, stream));
});

test("the replacement trains from the warning on, and survives being saved meanwhile", () => {
  let model = new DriftRetrainingClassifier({ detector: new freshet.PageHinkley() });
  const twin = model.clone();
  let ahead = 0;
  for (const [x, y] of hyperplaneStream({ rows: 2300, driftAt: [2000], noise: 0.1 })) {
    if (model.inner.length > 1) model = freshet.load(model.save());
    for (const each of [model, twin]) each.learn(x, y);
    if (model.swaps > 0) ahead ||= model.inner[0].rows;
  }
  expect(ahead).toBeGreaterThan(10);
  expectSameBytes(model.save(), twin.save());
});

test.each([1, 1e-6, 1e6])("the regressor recovers from a drift in units of %d", async (unit) => {
  const stream = [...freshet.friedmanStream({ rows: 5000, driftAt: [3000] })].map(([x, y]) => [x, y * unit]);
  const model = new DriftRetrainingRegressor();
  const error = async (of, start) => (await evaluate(of, stream.slice(start), { window: 1000 })).window.mae;
  // The best that it could do is to start afresh at the very row of the change.
  expect(await error(model, 0)).toBeLessThan(1.01 * (await error(new freshet.RecursiveLeastSquares(), 3000)));
  expect(model.swaps).toBe(1);
});
