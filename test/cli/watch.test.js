import { expect, test } from "vitest";
import { friedmanStream, hyperplaneStream } from "../../src/index.js";
import { freshet } from "../support/tools.js";

function train(stream, model) {
  const lines = [...stream].map(([x, y]) => `${x.map((value) => value.toFixed(4))},${y}\n`);
  const header = lines[0].split(",").map((_, i) => `c${i}`);
  const input = `${header}\n${lines.join("")}`;
  const { status, stdout, stderr } = freshet(["train", "-", "--model", model, "--json"], { input });
  expect(status, stderr).toBe(0);
  return { stderr, ...JSON.parse(stdout) };
}

test.each([
  ["LogisticRegression", hyperplaneStream, "DriftRetrainingClassifier"],
  ["RecursiveLeastSquares", friedmanStream, "DriftRetrainingRegressor"],
])("train with %s places a drift, and finds none in a steady stream", (model, stream, remedy) => {
  const moved = train(stream({ rows: 8000, driftAt: [5000], noise: 0.1 }), model);
  expect(moved.drifts).toHaveLength(1);
  expect(Math.abs(moved.drifts[0] - 5000)).toBeLessThanOrEqual(128);
  expect(moved.stderr).toMatch(new RegExp(`Drift: errors rose near row [45],\\d{3}\\..*${remedy}`));
  const steady = train(stream({ rows: 8000, noise: 0.1 }), model);
  expect(steady.drifts).toBeUndefined();
  expect(steady.stderr).not.toMatch(/Drift|misleads/);
});

test("train warns of a rare class", () => {
  const stream = hyperplaneStream({ rows: 3000, positiveShare: 0.025 });
  const percent = ([...stream].filter(([, y]) => y === 1).length / 30).toPrecision(3);
  expect(train(stream, "LogisticRegression").stderr).toMatch(
    new RegExp(`Class 1 is only ${percent}% of the rows, so accuracy misleads: the model found [\\d.]+% of it`),
  );
});

test("a batch method is fitted to the rows of a table, and is warned of a rare class too", () => {
  const { stderr, metrics } = train(
    hyperplaneStream({ rows: 1000, columns: 2, positiveShare: 0.06 }),
    "DecisionTreeClassifier",
  );
  expect(metrics.gMean).toBeGreaterThan(0.8);
  expect(stderr).toMatch(/so accuracy misleads/);
  expect(stderr).not.toMatch(/try --model/i);
});
