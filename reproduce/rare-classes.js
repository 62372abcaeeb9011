// What the experiments on rare classes share.
import { ClassificationMetrics } from "freshet-ml";
import { mean, pick, readCsv, shuffled } from "./data.js";

/** Categories that have a customary order. Others are coded alphabetically. */
const ORDERS = [
  ["M", "F", "I"],
  ["low", "med", "high", "vhigh"],
  ["small", "med", "big"],
  ["2", "3", "4", "5more"],
  ["2", "4", "more"],
];

/** A file with categories coded 1, 2, ... and a missing one 0, missing numbers as their column's mean, and 0/1 labels. */
export function binarySet(name, isPositive = "positive", orders = ORDERS) {
  const { X, y } = readCsv(name);
  const codes = X[0].map((_, j) => {
    const present = X.map((x) => x[j]).filter((value) => value !== null);
    if (present.every((value) => typeof value === "number")) {
      const usual = mean(present);
      return (value) => value ?? usual;
    }
    const levels = [...new Set(present.map(String))].sort();
    const order = orders.find((known) => levels.every((level) => known.includes(level))) ?? levels;
    return (value) => order.indexOf(String(value)) + 1;
  });
  return {
    X: X.map((x) => x.map((value, j) => codes[j](value))),
    y: y.map((label) => Number(typeof isPositive === "function" ? isPositive(label) : label === isPositive)),
  };
}

/**
 * Shuffles the rows and deals them into parts. `sizes(label, count)` says how many rows of a class go to each part; one
 * last part gets the rest.
 */
export function dealt(data, seed, sizes) {
  const mixed = shuffled(data, seed);
  const parts = [];
  for (const label of new Set(mixed.y)) {
    const rows = [...mixed.y.keys()].filter((i) => mixed.y[i] === label);
    for (const [part, size] of [...sizes(label, rows.length), rows.length].entries())
      parts[part] = [...(parts[part] ?? []), ...rows.splice(0, Math.round(size))];
  }
  return parts.map((rows) =>
    pick(
      mixed,
      rows.sort((a, b) => a - b),
    ),
  );
}

/** The metrics of a model on some rows, which it neither learns nor observes. */
export function frozenMetrics(model, { X, y }) {
  const metrics = new ClassificationMetrics();
  for (const [i, x] of X.entries()) {
    const score = model.score(x);
    metrics.update(y[i], Number(score > 0), score);
  }
  return metrics.result();
}
