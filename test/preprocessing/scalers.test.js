import { expect, test } from "vitest";
import { MinMaxScaler, Normalizer, pipeline, RecordEncoder, StandardScaler, sparse } from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const X = problem("binary", 200, { width: 5 }).X.map((x) => x.map((value, j) => 10 ** j * (value + j)));

function zScores(rows, x) {
  return x.map((value, j) => {
    const mean = rows.reduce((sum, row) => sum + row[j], 0) / rows.length;
    return (value - mean) / Math.sqrt(rows.reduce((sum, row) => sum + (row[j] - mean) ** 2, 0) / rows.length);
  });
}

test("StandardScaler has the exact moments after every row", () => {
  const scaler = new StandardScaler();
  for (const [i, x] of X.entries()) {
    scaler.learn(x);
    expectClose(scaler.transform(X[0]), i === 0 ? [0, 0, 0, 0, 0] : zScores(X.slice(0, i + 1), X[0]));
  }
});

test.each([0, 1, 100, 200])("a wild value at row %i is left out of the moments", (at) => {
  const scaler = new StandardScaler();
  scaler.learnMany(X.toSpliced(at, 0, [1e4, -1e12, 1e30, 1e300, -1e300]));
  expectClose(scaler.transform(X[7]), zScores(X, X[7]));
  expect([...scaler.transform([1e300, -1e300, 1e9, 1e9, 1e9])]).toEqual([10, -10, 10, 10, 10]);
});

test("a lasting change of scale is taken in whole", () => {
  const rows = [...X, ...X.map((x) => x.map((value) => 1e6 * value))];
  expectClose(new StandardScaler().fit(rows).transform(rows[300]), zScores(rows, rows[300]));
});

test("a record's numbers are centred, and its indicators and sparse rows stay sparse", () => {
  const prepare = pipeline(new RecordEncoder(), new StandardScaler());
  prepare.learnMany([
    { n: 10, kind: "a" },
    { n: 30, kind: "b" },
    { n: null, kind: "a" },
  ]);
  expect(prepare.transform({ kind: "b", n: 0 })).toMatchObject({
    indices: Int32Array.of(1, 2),
    values: Float64Array.of(-2, 1),
  });
  const scaler = new StandardScaler().fit([sparse([2, 9], [1, 3]), sparse([2, 9], [1, -3])]);
  expect(scaler.transform(sparse([2, 9], [1, 6]))).toMatchObject({
    indices: Int32Array.of(2, 9),
    values: Float64Array.of(1, 2),
  });
});

test("MinMaxScaler maps the range seen so far", () => {
  const rows = [
    [1, 5, -4],
    [3, 5, 2],
  ];
  expectClose(new MinMaxScaler().fit(rows).transform([2, 5, 5]), [0.5, 0, 1.5]);
  expectClose(new MinMaxScaler({ range: [-1, 1], clip: true }).fit(rows).transform([2, 5, 5]), [0, -1, 1]);
  expectClose(new MinMaxScaler().fit(rows).transform(sparse([2], [2])).values, [0.5]);
});

test.each([
  ["l2", 5],
  ["l1", 7],
  ["max", 4],
])("Normalizer divides by the %s norm", (norm, length) => {
  expectClose(new Normalizer({ norm }).transform([3, -4]), [3 / length, -4 / length]);
});
