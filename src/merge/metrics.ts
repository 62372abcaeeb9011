// Metrics merge exactly. AUC and average precision keep the accuracy that they have on one stream.
import type { ClassificationMetrics } from "../metrics/classification-metrics.js";
import type { RegressionMetrics } from "../metrics/regression-metrics.js";
import type { Rule } from "./common.js";
import { pool } from "./scalers.js";

export const mergeRegressionMetrics: Rule<RegressionMetrics> = ({ state }, shards) => {
  for (const { state: other } of shards.slice(1)) {
    const [ours, theirs] = [state, other].map((sums) => [sums.rows, sums.targetMean, sums.targetSquares]);
    [state.rows, state.targetMean, state.targetSquares] = pool(ours, theirs);
    for (const key of ["absoluteErrors", "squaredErrors", "intervals", "covered", "logLikelihood"] as const) {
      state[key] += other[key];
    }
  }
};

export const mergeClassificationMetrics: Rule<ClassificationMetrics> = ({ state }, shards) => {
  const { labels, confusion, actual, scores } = state;
  for (const { state: other } of shards.slice(1)) {
    const places = other.labels.classes.map((label) => {
      if (labels.indexOf(label) >= 0) return labels.indexOf(label);
      labels.admit(label);
      confusion.push([]);
      actual.push(0);
      return labels.add(label);
    });
    for (const [from, to] of places.entries()) {
      actual[to] += other.actual[from];
      for (const [guess, count] of other.confusion[from].entries()) {
        while (confusion[to].length <= places[guess]) confusion[to].push(0);
        confusion[to][places[guess]] += count;
      }
      if (labels.count <= 2) scores[to].absorb(other.scores[from]);
    }
    for (const key of ["loss", "lossRows", "rows"] as const) state[key] += other[key];
  }
};
