// Splits leaves on the rows of the window that lie in them.
//
// Candidates are drawn as in Geurts, Ernst and Wehenkel, "Extremely Randomized Trees". The best is taken if it beats
// not splitting by the Hoeffding bound, as in Manapragada, Webb and Salehi, "Extremely Fast Decision Tree".
import { add, at, get, getInt, set, setInt } from "../math/access";
import { nextBits } from "../math/random";
import { pointAt } from "./neighbors";
import {
  BOUND,
  CANDIDATES,
  CAPACITY,
  CLASSES,
  COLUMN,
  COUNT,
  field,
  IMPORTANCE,
  LEFT,
  leafOf,
  MAX_NODES,
  NODE_BYTES,
  nodesOf,
  POINTS,
  RANDOM,
  STRIDE,
  TARGETS,
  THRESHOLD,
  tally,
  WIDTH,
  WORK,
} from "./tree-layout";

/** A split is judged on about this many rows at most. */
const SAMPLE = 128;
/** Once the bound is below this, more rows would not decide, and the best candidate is taken. */
const TIE: f64 = 0.1;

// @inline
function pick(bits: u64, bound: i32): i32 {
  return <i32>(((bits & 0xfffff) * <u64>bound) >> 20);
}

/** A threshold between the values of two random rows, or NaN if the column is constant. */
function drawThreshold(column: usize, rows: usize, n: i32, bits: u64): f32 {
  const a = pointAt(column, 0, 0, getInt(rows, pick(bits, n)));
  for (let i = pick(bits >> 20, n), left = n; left > 0; left--, i = i + 1 === n ? 0 : i + 1) {
    const b = pointAt(column, 0, 0, getInt(rows, i));
    if (a === b) continue;
    const threshold = a + (b - a) * (<f32>(<i32>(bits >> 44)) / <f32>1048576);
    return threshold < max(a, b) ? max(threshold, min(a, b)) : min(a, b);
  }
  return <f32>NaN;
}

/**
 * The fall in squared error, of the targets or the class indicators, that a threshold brings among n sampled rows.
 * `sample` holds their classes as int32, or their centred targets; `totals` the int32 count of each class, then room.
 */
function gainOf(
  column: usize,
  threshold: f32,
  rows: usize,
  step: i32,
  n: i32,
  sample: usize,
  classes: i32,
  totals: usize,
): f64 {
  const lefts = totals + ((<usize>classes) << 2);
  let count = 0;
  let gain: f64 = 0;
  if (classes > 2) {
    for (let k = 0; k < classes; k++) setInt(lefts, k, 0);
    for (let i = 0; i < n; i++) {
      const goes = <i32>(pointAt(column, 0, 0, getInt(rows, i * step)) <= threshold);
      count += goes;
      setInt(lefts, getInt(sample, i), getInt(lefts, getInt(sample, i)) + goes);
    }
    const share = <f64>count / n;
    for (let k = 0; k < classes; k++) {
      const excess = <f64>getInt(lefts, k) - share * getInt(totals, k);
      gain += excess * excess;
    }
  } else {
    for (let i = 0; i < n; i++) {
      const goes = <i32>(pointAt(column, 0, 0, getInt(rows, i * step)) <= threshold);
      count += goes;
      gain += reinterpret<f64>(load<i64>(at(sample, i)) & -(<i64>goes));
    }
    gain *= gain;
  }
  return count === 0 || count === n ? 0 : (gain * n) / <f64>(count * (n - count));
}

/** Fills `sample` and `totals` for `gainOf`, and returns the squared error of the sampled rows. */
function drawSample(sample: usize, totals: usize, classes: i32, targets: usize, rows: usize, step: i32, n: i32): f64 {
  let error: f64 = 0;
  if (classes > 2) {
    for (let k = 0; k < classes; k++) setInt(totals, k, 0);
    for (let i = 0; i < n; i++) {
      const label = <i32>get(targets, getInt(rows, i * step));
      setInt(sample, i, label);
      error += 2 * getInt(totals, label) + 1;
      setInt(totals, label, getInt(totals, label) + 1);
    }
    return n - error / n;
  }
  let mean: f64 = 0;
  for (let i = 0; i < n; i++) mean += get(targets, getInt(rows, i * step));
  mean /= n;
  for (let i = 0; i < n; i++) {
    set(sample, i, get(targets, getInt(rows, i * step)) - mean);
    error += get(sample, i) * get(sample, i);
  }
  return error;
}

/** Stores a column and a threshold in the node, and returns true, if its `count` rows are worth splitting. */
function chooseSplit(forest: usize, node: usize, rows: usize, count: i32, order: usize): bool {
  const targets = <usize>field(forest, TARGETS);
  let same = 1;
  while (same < count && get(targets, getInt(rows, same)) === get(targets, getInt(rows, 0))) same++;
  if (same >= count) return false;
  const width = field(forest, WIDTH);
  const classes = field(forest, CLASSES);
  const sample = at(order, width);
  const totals = at(sample, 2 * SAMPLE);
  const step = max(count / SAMPLE, 1);
  const n = count / step;
  const error = drawSample(sample, totals, classes, targets, rows, step, n);
  let best: f64 = -1;
  let wanted = field(forest, CANDIDATES);
  // Columns are drawn without replacement, and again if there are fewer than the candidates.
  for (let draw = 0, place = 0; wanted > 0 && draw < max(width, field(forest, CANDIDATES)); draw++) {
    const other = place + pick(nextBits(field(forest, RANDOM)), width - place);
    const j = getInt(order, other);
    setInt(order, other, getInt(order, place));
    setInt(order, place, j);
    place = place + 1 === width ? 0 : place + 1;
    const column = <usize>field(forest, POINTS) + ((<usize>(j * field(forest, STRIDE))) << 2);
    const threshold = drawThreshold(column, rows, count, nextBits(field(forest, RANDOM)));
    if (isNaN(threshold)) continue;
    wanted--;
    const gain = gainOf(column, threshold, rows, step, n, sample, classes, totals);
    if (gain <= best) continue;
    best = gain;
    store<i32>(node, j, COLUMN);
    store<f32>(node, threshold, THRESHOLD);
  }
  // The share of the error that a split removes lies in [0, 1], so the bound is sqrt(ln(1 / risk) / 2n).
  const bound = sqrt(get(forest, BOUND) / count);
  if (best < 0 || (best <= bound * error && bound > TIE)) return false;
  // A useless column gains about this much by chance.
  if (n >= 8) add(field(forest, IMPORTANCE), load<i32>(node, COLUMN), step * max(best - (4 * error) / n, 0));
  return true;
}

/** Makes `index` a leaf of these rows. */
export function makeLeaf(forest: usize, tree: usize, index: i32, rows: usize, count: i32): void {
  const node = nodesOf(forest, tree) + index * field(forest, NODE_BYTES);
  const classes = field(forest, CLASSES);
  const targets = <usize>field(forest, TARGETS);
  for (let offset = 0; offset < field(forest, NODE_BYTES); offset += 8) store<i64>(node + offset, 0);
  for (let i = 0; i < count; i++) {
    store<u16>(leafOf(tree, getInt(rows, i)), <u16>index);
    tally(node, classes, get(targets, getInt(rows, i)));
  }
}

/**
 * Splits a leaf, and its children in turn, breadth first so that a tree which runs out of nodes stays even. The work
 * area starts with the leaf's `count` int32 rows.
 */
export function growLeaf(forest: usize, tree: usize, leaf: i32, count: i32): void {
  const all = <usize>field(forest, WORK);
  const queue = all + ((<usize>field(forest, CAPACITY)) << 2);
  const order = at(queue, field(forest, MAX_NODES));
  const first = load<i32>(tree);
  for (let j = 0; j < field(forest, WIDTH); j++) setInt(order, j, j);
  setInt(queue, 2 * leaf, 0);
  setInt(queue, 2 * leaf + 1, count);
  for (let index = leaf; index < load<i32>(tree); index = max(index + 1, first)) {
    const node = nodesOf(forest, tree) + index * field(forest, NODE_BYTES);
    const start = getInt(queue, 2 * index);
    const n = getInt(queue, 2 * index + 1);
    const rows = all + ((<usize>start) << 2);
    const left = load<i32>(tree);
    if (left + 2 > field(forest, MAX_NODES) || !chooseSplit(forest, node, rows, n, order)) {
      store<f32>(node, index === leaf ? <f32>1.25 * load<f32>(node, COUNT) : 0, THRESHOLD);
      continue;
    }
    const column = <usize>field(forest, POINTS) + ((<usize>(load<i32>(node, COLUMN) * field(forest, STRIDE))) << 2);
    const threshold = load<f32>(node, THRESHOLD);
    let middle = 0;
    for (let i = 0; i < n; i++) {
      const row = getInt(rows, i);
      setInt(rows, i, getInt(rows, middle));
      setInt(rows, middle, row);
      middle += <i32>(pointAt(column, 0, 0, row) <= threshold);
    }
    store<i32>(node, left, LEFT);
    store<i32>(tree, left + 2);
    makeLeaf(forest, tree, left, rows, middle);
    makeLeaf(forest, tree, left + 1, rows + ((<usize>middle) << 2), n - middle);
    setInt(queue, 2 * left, start);
    setInt(queue, 2 * left + 1, middle);
    setInt(queue, 2 * left + 2, start + middle);
    setInt(queue, 2 * left + 3, n - middle);
  }
}
