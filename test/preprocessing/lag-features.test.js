import { expect, test } from "vitest";
import * as freshet from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectClose, expectRefused, expectSameBytes } from "../support/expectations.js";

const { evaluate, forecastAhead, LagFeatures, pipeline, RecordEncoder, RecursiveLeastSquares, sparse, StandardScaler } =
  freshet;

const random = generator(1);
const series = [0, 0];
while (series.length < 4000) series.push(1.2 * series.at(-1) - 0.5 * series.at(-2) + random.normal());
const empty = series.map(() => []);
const forecaster = () => pipeline(new LagFeatures({ lags: 2 }), new RecursiveLeastSquares());

test("the lags go in front of dense and sparse rows; the first value stands in for the past", () => {
  const lags = new LagFeatures({ lags: [1, 4] });
  expect([...lags.transform([9])]).toEqual([0, 0, 9]);
  lags.learnMany([[0], [0]], [5, 6]);
  expect([...lags.transform([9])]).toEqual([6, 5, 9]);
  for (const value of [7, 8, true]) lags.remember(value);
  const { indices, values } = lags.transform(sparse([3], [9]));
  expect([[...indices], [...values]]).toEqual([
    [0, 1, 5],
    [1, 6, 9],
  ]);
});

test("learning and fitting both recover an autoregression, and so never see the present target", async () => {
  const model = forecaster();
  const { metrics } = await evaluate(
    model,
    series.map((y) => [[], y]),
  );
  expectClose([metrics.rmse, metrics.coverage], [1, 0.95], 0.03);
  const { weights } = model.featureWeights();
  expectClose([weights["lag(1)"], weights["lag(2)"]], [1.2, -0.5], 0.04);
  expectSameBytes(forecaster().fit(empty, series).save(), model.save());
});

test("a chain in front keeps the present target out too", () => {
  const model = pipeline(pipeline(new LagFeatures({ lags: 2 }), new StandardScaler()), new RecursiveLeastSquares());
  const noise = series.map(() => random.normal());
  expect(Math.abs(model.fit(empty, noise).featureWeights().weights["lag(1)"])).toBeLessThan(0.1);
});

test("with records, the lags are scaled like numbers and named beside them", () => {
  const model = pipeline(
    new RecordEncoder(),
    new LagFeatures({ lags: 1 }),
    new StandardScaler(),
    new RecursiveLeastSquares(),
  );
  let level = 1000;
  for (let t = 0; t < 2000; t++) {
    const push = random.normal();
    level = 200 + 0.8 * level + push;
    model.learn({ push, shift: t % 2 ? "day" : "night" }, level);
  }
  expect(Object.keys(model.featureWeights().weights).slice(0, 2)).toEqual(["lag(1)", "push"]);
  expectClose(forecastAhead(model, [{ push: 5, shift: "night" }])[0] - level * 0.8 - 200, 5, 0.05);
  expect(forecastAhead(model, 2)).toHaveLength(2);
});

test("forecastAhead feeds its forecasts back, and changes nothing", () => {
  const model = forecaster().fit(empty, series).freeze();
  const before = model.save();
  const { intercept, weights } = model.featureWeights();
  const expected = series.slice(-2);
  for (let i = 0; i < 5; i++)
    expected.push(intercept + weights["lag(1)"] * expected.at(-1) + weights["lag(2)"] * expected.at(-2));
  expectClose(forecastAhead(model, 5), expected.slice(2));
  expectSameBytes(model.save(), before);
  expectRefused(model, () => forecastAhead(model, -1), /whole number/);
  expect(() => forecastAhead(new RecursiveLeastSquares(), 1)).toThrow(/LagFeatures/);
});

test.each([0, 100])("an enormous target at row %i does not come back as a feature", (at) => {
  const { weights } = pipeline(new LagFeatures({ lags: 5 }), new RecursiveLeastSquares())
    .fit(empty, series.with(at, 1e300))
    .featureWeights();
  expectClose(weights["lag(1)"], 1.2, 0.05);
});

test("a label that is no number is refused, even when the classifier would take it", () => {
  const model = pipeline(new LagFeatures(), new freshet.LogisticRegression());
  model.predict([]);
  expectRefused(model, () => model.learn([], "up"), /LagFeatures/);
  for (const lags of [0, [], [1, 1], 1.5]) expect(() => new LagFeatures({ lags })).toThrow(/"lags"/);
});
