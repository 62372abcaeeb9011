// Reads the public data sets in place, and prepares them as papers do.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { Evaluator, sparse } from "freshet-ml";
import { generator } from "../test/support/data.js";

const folder = process.env.FRESHET_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));

/** The path of a data file, such as "binary/bupa.csv". */
export function dataPath(name) {
  const path = join(folder, name);
  if (!existsSync(path)) throw new Error(`${name} is missing. Set FRESHET_DATA to the folder of public data sets.`);
  return path;
}

function lines(name) {
  const bytes = readFileSync(dataPath(name));
  return (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n").filter(Boolean);
}

function cell(text) {
  if (["", "?", "NA", "NaN"].includes(text)) return null;
  return Number.isNaN(Number(text)) ? text.replace(/^"|"$/g, "") : Number(text);
}

/** A CSV file without quoted commas, as `columns` and `rows` of numbers, strings and nulls. */
export function readTable(name) {
  const [header, ...body] = lines(name).map((line) => line.trim().split(","));
  return { columns: header.map((text) => text.replaceAll('"', "")), rows: body.map((row) => row.map(cell)) };
}

/** A CSV file whose last column is the target, as rows `X` and targets `y`. */
export function readCsv(name) {
  const { columns, rows } = readTable(name);
  return { columns: columns.slice(0, -1), X: rows.map((row) => row.slice(0, -1)), y: rows.map((row) => row.at(-1)) };
}

/** A LIBSVM file of `width` columns, as dense rows, or sparse ones if asked. */
export function readLibsvm(name, width, { dense = true } = {}) {
  const X = [];
  const y = [];
  for (const line of lines(name)) {
    const [label, ...pairs] = line.trim().split(/\s+/);
    const entries = pairs.map((pair) => pair.split(":").map(Number));
    y.push(Number(label));
    if (dense) {
      X.push(new Array(width).fill(0));
      for (const [index, value] of entries) X.at(-1)[index - 1] = value;
    } else {
      X.push(
        sparse(
          entries.map(([index]) => index - 1),
          entries.map(([, value]) => value),
          width,
        ),
      );
    }
  }
  return { X, y };
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean of `measure(seed)` over the seeds from 1 to `runs`. */
export const meanOver = (runs, measure) => mean(Array.from({ length: runs }, (_, i) => measure(i + 1)));

/** The rows at the given indices. */
export const pick = ({ X, y }, indices) => ({ X: indices.map((i) => X[i]), y: indices.map((i) => y[i]) });

export function shuffled(data, seed) {
  const random = generator(seed);
  const order = [...data.X.keys()];
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return pick(data, order);
}

/** A seeded split, with `share` of the rows for training. */
export function split(data, share, seed) {
  const { X, y } = shuffled(data, seed);
  const cut = Math.round(share * X.length);
  return { train: { X: X.slice(0, cut), y: y.slice(0, cut) }, test: { X: X.slice(cut), y: y.slice(cut) } };
}

/** Seeded folds, each as `{ train, test }`. With `stratified`, each class is spread evenly over them. */
export function folds(data, count, seed, { stratified = false } = {}) {
  const mixed = shuffled(data, seed);
  const all = [...mixed.X.keys()];
  const dealt = stratified
    ? all.toSorted((a, b) => Number(mixed.y[a] > mixed.y[b]) - Number(mixed.y[a] < mixed.y[b]))
    : all;
  const foldOf = new Map(dealt.map((row, place) => [row, place % count]));
  const part = (wanted) =>
    pick(
      mixed,
      all.filter((row) => wanted(foldOf.get(row))),
    );
  return Array.from({ length: count }, (_, k) => ({
    train: part((fold) => fold !== k),
    test: part((fold) => fold === k),
  }));
}

function rescale(X, reference, fit) {
  const maps = reference[0].map((_, j) => fit(reference.map((x) => x[j])));
  return X.map((x) => x.map((value, j) => maps[j](value)));
}

/** X in the standard units of `reference`. */
export const zScored = (X, reference = X) =>
  rescale(X, reference, (column) => {
    const centre = mean(column);
    const deviation = Math.sqrt(mean(column.map((value) => (value - centre) ** 2))) || 1;
    return (value) => (value - centre) / deviation;
  });

/** X with the range of `reference` mapped onto [low, high]. */
export const ranged = (X, low = 0, high = 1, reference = X) =>
  rescale(X, reference, (column) => {
    const least = column.reduce((a, b) => Math.min(a, b));
    const span = column.reduce((a, b) => Math.max(a, b)) - least;
    return (value) => (span ? low + ((high - low) * (value - least)) / span : 0);
  });

/** The metrics of a trained model on a test set. */
export function scored(model, { X, y }) {
  const evaluator = new Evaluator(model, { learn: false });
  for (const [i, x] of X.entries()) evaluator.step(x, y[i]);
  return evaluator.finish().metrics;
}

/** The test-then-train metrics of a model over a data set. */
export function prequential(model, { X, y }) {
  const evaluator = new Evaluator(model);
  for (const [i, x] of X.entries()) evaluator.step(x, y[i]);
  return evaluator.finish().metrics;
}
