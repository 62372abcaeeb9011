import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ClassificationMetrics, RegressionMetrics } from "../../src/index.js";
import { generator } from "../support/data.js";
import { expectClose } from "../support/expectations.js";

const answers = JSON.parse(readFileSync(new URL("../fixtures/scikit-learn.json", import.meta.url), "utf8"));
const { labels, scores, chances, kinds, kindGuesses, targets } = answers;
const binaryRows = labels.map((y, i) => [y, scores[i] > 0 ? 1 : -1, scores[i], y > 0 ? chances[i] : 1 - chances[i]]);
const kindRows = kinds.map((y, i) => [y, kindGuesses[i]]);
const regressionRows = targets.map((y, i) => [y, scores[i]]);

function fed(metrics, rows) {
  for (const row of rows) metrics.update(...row);
  return metrics;
}

test.each([
  ["binary", ClassificationMetrics, binaryRows],
  ["multiclass", ClassificationMetrics, kindRows],
  ["regression", RegressionMetrics, regressionRows],
])("%s metrics agree with scikit-learn's, whole and as a window", (task, Metrics, rows) => {
  for (const metrics of [
    fed(new Metrics(), rows),
    fed(new Metrics({ window: rows.length }), [...rows.slice(0, 77), ...rows]),
  ]) {
    const result = metrics.result();
    expect(Object.keys(result).sort()).toEqual(Object.keys(answers[task]).sort());
    for (const [name, value] of Object.entries(answers[task])) expectClose(result[name], value, 1e-12, name);
  }
});

test("the confusion matrix agrees with scikit-learn's", () => {
  const { labels: order, counts } = fed(new ClassificationMetrics(), kindRows).confusionMatrix();
  expect(counts).toEqual(order.map((i) => order.map((j) => answers.confusion[i][j])));
});

/** AUC and average precision by sorting every row. */
function exactAreas(rows) {
  const sorted = rows.toSorted((a, b) => b[2] - a[2]);
  let [hits, alarms, pairs, precisions] = [0, 0, 0, 0];
  for (let i = 0; i < sorted.length; ) {
    const tied = [0, 0];
    for (const score = sorted[i][2]; sorted[i]?.[2] === score; i++) tied[Number(sorted[i][0])]++;
    pairs += tied[0] * (hits + tied[1] / 2);
    hits += tied[1];
    alarms += tied[0];
    precisions += (tied[1] * hits) / (hits + alarms);
  }
  return [pairs / (hits * alarms), precisions / hits];
}

const N = 300_000;
test.each([
  ["steady", 0.3, (z) => z],
  ["rare", 0.002, (z) => z],
  ["shrinking by 30 orders", 0.3, (z, i) => z * 10 ** ((-30 * i) / N)],
  ["climbing", 0.3, (z, i) => z + i / 1000],
  ["mostly tied", 0.3, (z) => (z > 2 ? z : Math.round(z))],
  ["packed beside 1", 0.5, (z) => 1 - 1e-9 * Math.exp(-z)],
])("AUC and average precision of %s scores are within 0.001, at any scale, in bounded memory", (_, share, shape) => {
  const random = generator(2);
  const rows = Array.from({ length: N }, (_, i) => {
    const y = random() < share;
    return [y, y, shape(random.normal() + 2 * y, i)];
  });
  const metrics = fed(new ClassificationMetrics(), rows);
  const { auc, averagePrecision } = metrics.result();
  expectClose([auc, averagePrecision], exactAreas(rows), 0.001);
  expect(
    fed(
      new ClassificationMetrics(),
      rows.map(([y, guess, score]) => [y, guess, score * 2 ** 200]),
    ).result().auc,
  ).toBe(auc);
  expect(metrics.save().length).toBeLessThan(1_000_000);
});

test("coverage and log-likelihood are those of a Gaussian", () => {
  const { coverage, logLikelihood } = fed(new RegressionMetrics(), [
    [3.9, 0, 4],
    [4, 0, 4],
  ]).result();
  expectClose([coverage, logLikelihood], [0.5, -0.5 * Math.log(8 * Math.PI) - (3.9 ** 2 + 16) / 16]);
});
