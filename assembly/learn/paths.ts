// Short paths through points, and the clusters that keep them few (Djuric's thesis, section 2.3.5).
import { at, get, getInt, lanes, set, setInt } from "../math/access";
import { below } from "../math/random";
import { addScaled, scale, squaredDistance } from "../math/vector";

/** The rows on which a split is fitted. */
const SAMPLE = 100;

/** The L1 distance if `manhattan`, and otherwise the Euclidean. */
export function distance(a: usize, b: usize, n: i32, manhattan: i32): f64 {
  if (!manhattan) return sqrt(squaredDistance(a, b, n));
  let pair = f64x2.splat(0);
  for (let i = 0; i + 1 < n; i += 2)
    pair = f64x2.add(pair, f64x2.abs(f64x2.sub(v128.load(at(a, i)), v128.load(at(b, i)))));
  return lanes(pair) + (n & 1 ? abs(get(a, n - 1) - get(b, n - 1)) : 0);
}

/** Writes the mean of the `count` rows that `members` lists. */
export function centroid(out: usize, rows: usize, width: i32, members: usize, count: i32): void {
  memory.fill(out, 0, (<usize>width) << 3);
  for (let i = 0; i < count; i++) addScaled(out, 1, at(rows, getInt(members, i) * width), width);
  scale(out, 1 / <f64>count, out, width);
}

// @inline
function swap(list: usize, i: i32, j: i32): void {
  const held = getInt(list, i);
  setInt(list, i, getInt(list, j));
  setInt(list, j, held);
}

/** Moves to the front the members that are nearer to the first of two centres, and returns how many they are. */
function partition(rows: usize, width: i32, members: usize, count: i32, centers: usize, manhattan: i32): i32 {
  let front = 0;
  for (let i = 0; i < count; i++) {
    const row = at(rows, getInt(members, i) * width);
    const nearer = distance(row, centers, width, manhattan) < distance(row, at(centers, width), width, manhattan);
    if (nearer) swap(members, front++, i);
  }
  return front;
}

/** Splits two or more members by 2-means on a sample, and returns the size of the first part. `centers` holds 2 rows. */
export function splitCluster(
  rows: usize,
  width: i32,
  members: usize,
  count: i32,
  manhattan: i32,
  random: usize,
  centers: usize,
): i32 {
  const sample = min(count, SAMPLE);
  for (let i = 0; i < sample; i++) swap(members, i, i + below(random, count - i));
  centroid(centers, rows, width, members, 1);
  for (let i = 1; i < sample; i++) {
    centroid(at(centers, width), rows, width, members + ((<usize>i) << 2), 1);
    if (distance(centers, at(centers, width), width, manhattan) > 0) break;
  }
  for (let round = 0, before = 0; round < 10; round++) {
    const front = partition(rows, width, members, sample, centers, manhattan);
    if (front === 0 || front === sample || front === before) break;
    centroid(centers, rows, width, members, front);
    centroid(at(centers, width), rows, width, members + ((<usize>front) << 2), sample - front);
    before = front;
  }
  const size = partition(rows, width, members, count, centers, manhattan);
  return size > 0 && size < count ? size : count >> 1;
}

function reverse(path: usize, first: i32, last: i32): void {
  while (first < last) swap(path, first++, last--);
}

/** Keeps `edges[i]` as the length from the path's point i to the next. */
function measure(edges: usize, path: usize, lengths: usize, n: i32, first: i32, last: i32): void {
  for (let i = first; i <= last; i++) set(edges, i, get(lengths, getInt(path, i) * n + getInt(path, i + 1)));
}

/** A move must gain more than rounding could. */
const SURE: f64 = 1 - 1e-12;

/** One sweep of 2-opt: reverses every stretch whose reversal shortens the path. */
function reverseStretches(path: usize, edges: usize, lengths: usize, n: i32): bool {
  let improved = false;
  for (let i = 0; i < n - 3; i++) {
    const fromA = at(lengths, getInt(path, i) * n);
    for (let j = i + 2; j < n - 1; j++) {
      const added = get(fromA, getInt(path, j)) + get(lengths, getInt(path, i + 1) * n + getInt(path, j + 1));
      if (added >= SURE * (get(edges, i) + get(edges, j))) continue;
      reverse(path, i + 1, j);
      measure(edges, path, lengths, n, i, j);
      improved = true;
    }
  }
  return improved;
}

/** One sweep of Or-opt: moves stretches of `size` points, either way round, to where they shorten the path. */
function moveStretches(path: usize, edges: usize, lengths: usize, n: i32, size: i32): bool {
  let improved = false;
  for (let first = 1, last = size; last < n - 1; first++, last++) {
    const head = at(lengths, getInt(path, first) * n);
    const tail = at(lengths, getInt(path, last) * n);
    const bridge = get(lengths, getInt(path, first - 1) * n + getInt(path, last + 1));
    const cut = get(edges, first - 1) + get(edges, last);
    for (let j = 0; j < n - 1; j++) {
      const forward = get(head, getInt(path, j)) + get(tail, getInt(path, j + 1));
      const backward = get(tail, getInt(path, j)) + get(head, getInt(path, j + 1));
      const allowed = SURE * (cut + get(edges, j)) - bridge;
      if ((forward >= allowed && backward >= allowed) || (j >= first - 1 && j <= last)) continue;
      const low = min(first, j + 1);
      const high = max(last, j);
      if (forward <= backward) reverse(path, first, last);
      reverse(path, j < first ? low : last + 1, j < first ? first - 1 : high);
      reverse(path, low, high);
      measure(edges, path, lengths, n, low - 1, high);
      improved = true;
      break;
    }
  }
  return improved;
}

/**
 * Orders `count` points as a short path from the point `left` to the point `right`; either may be 0, for a free end.
 * The int32 `path` gets count + 2 entries: 0, the points counted from 1, and count + 1. Nearest neighbours, then 2-opt
 * and Or-opt, stand in for the thesis's Lin-Kernighan. `work` holds (count + 2) * (count + 3) values.
 */
export function shortPath(
  path: usize,
  points: usize,
  count: i32,
  width: i32,
  left: usize,
  right: usize,
  manhattan: i32,
  work: usize,
): void {
  const n = count + 2;
  const lengths = at(work, n);
  for (let i = 0; i < n; i++) {
    const a = i === 0 ? left : i > count ? right : at(points, (i - 1) * width);
    setInt(path, i, i);
    for (let j = 0; j <= i; j++) {
      const b = j === 0 ? left : j > count ? right : at(points, (j - 1) * width);
      const length = a && b ? distance(a, b, width, manhattan) : 0;
      set(lengths, i * n + j, length);
      set(lengths, j * n + i, length);
    }
  }
  for (let i = 1; i < count; i++) {
    const from = at(lengths, getInt(path, i - 1) * n);
    let nearest = i;
    for (let j = i + 1; j <= count; j++) if (get(from, getInt(path, j)) < get(from, getInt(path, nearest))) nearest = j;
    swap(path, i, nearest);
  }
  measure(work, path, lengths, n, 0, count);
  for (let improved = true; improved; ) {
    improved = reverseStretches(path, work, lengths, n);
    for (let size = 1; size <= 3; size++) if (moveStretches(path, work, lengths, n, size)) improved = true;
  }
}

/** Writes, for each column, the root mean square (or the mean size) of its steps between the rows in `order`. */
export function stepSizes(out: usize, rows: usize, width: i32, order: usize, count: i32, manhattan: i32): void {
  memory.fill(out, 0, (<usize>width) << 3);
  for (let i = 1; i < count; i++) {
    for (let j = 0; j < width; j++) {
      const step = get(rows, getInt(order, i) * width + j) - get(rows, getInt(order, i - 1) * width + j);
      set(out, j, get(out, j) + (manhattan ? abs(step) : step * step) / <f64>(count - 1));
    }
  }
  for (let j = 0; j < width && !manhattan; j++) set(out, j, sqrt(get(out, j)));
}

/** Multiplies each column by its factor. */
export function scaleColumns(out: usize, rows: usize, factors: usize, count: i32, width: i32): void {
  for (let i = 0; i < count * width; i += width) {
    for (let j = 0; j < width; j++) set(out, i + j, get(rows, i + j) * get(factors, j));
  }
}
