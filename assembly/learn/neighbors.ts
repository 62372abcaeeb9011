// Nearest neighbours among the rows of a window. Its `points` are float32, a column after another, `stride` apart.
import { add, get, getInt, set, setInt } from "../math/access";
import { at32 } from "../sketch/single";

// @inline
export function pointAt(points: usize, stride: i32, column: i32, row: i32): f32 {
  return load<f32>(points + ((<usize>(column * stride + row)) << 2));
}

// @inline
function addSquare(sum: v128, values: v128, x: v128, weight: v128): v128 {
  const gap = f32x4.sub(values, x);
  return f32x4.add(sum, f32x4.mul(f32x4.mul(gap, gap), weight));
}

/** Writes the weighted squared distance from `x` to each row, as float32; `rows` is rounded up to a multiple of 16. */
export function measureDistances(
  out: usize,
  points: usize,
  stride: i32,
  rows: i32,
  x: usize,
  metric: usize,
  width: i32,
  work: usize,
): void {
  let end = work;
  for (let j = 0; j < width; j++) {
    // Among many rows, a column with a twentieth of an even share of a metric that sums to 1 is not worth its time.
    if (rows > 2048 && get(metric, j) * width < 0.05) continue;
    store<f32>(end, <f32>get(x, j));
    store<f32>(end, <f32>get(metric, j), 4);
    store<i32>(end, (j * stride) << 2, 8);
    end += 16;
  }
  for (let i = 0; i < rows; i += 16, out += 64, points += 64) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let term = work; term < end; term += 16) {
      const value = v128.load32_splat(term);
      const weight = v128.load32_splat(term, 4);
      const column = points + load<i32>(term, 8);
      s0 = addSquare(s0, v128.load(column), value, weight);
      s1 = addSquare(s1, v128.load(column, 16), value, weight);
      s2 = addSquare(s2, v128.load(column, 32), value, weight);
      s3 = addSquare(s3, v128.load(column, 48), value, weight);
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
  }
}

/** The blocks of 16 rows are dealt into this many hands. */
const HANDS = 32;

/** Writes the least distance of each block that meets the rows from `start` to `end`. Whole blocks join their hands. */
function measureBlocks(least: usize, hands: usize, distances: usize, start: i32, end: i32): void {
  for (let first = start & ~15; first < end; first += 16) {
    const block = at32(distances, first);
    const low = f32x4.pmin(v128.load(block), v128.load(block, 16));
    let m = f32x4.pmin(low, f32x4.pmin(v128.load(block, 32), v128.load(block, 48)));
    m = f32x4.pmin(m, v128.shuffle<f32>(m, m, 2, 3, 0, 1));
    m = f32x4.pmin(m, v128.shuffle<f32>(m, m, 1, 0, 3, 2));
    v128.store32_lane(at32(least, first >> 4), m, 0);
    if (first < start || first + 16 > end) continue;
    const hand = at32(hands, (first >> 4) & (HANDS - 1));
    v128.store32_lane(hand, f32x4.pmin(v128.load32_zero(hand), m), 0);
  }
}

/** The k-th least of the hands: the largest that has fewer than k below it. */
function kthHand(hands: usize, k: i32): f32 {
  let bound = f32x4.splat(0);
  for (let i = 0; i < HANDS; i += 8) {
    const a = v128.load(at32(hands, i));
    const b = v128.load(at32(hands, i), 16);
    let aSpare = i32x4.splat(k);
    let bSpare = aSpare;
    for (let j = 0; j < HANDS; j++) {
      const other = v128.load32_splat(at32(hands, j));
      aSpare = i32x4.add(aSpare, f32x4.lt(other, a));
      bSpare = i32x4.add(bSpare, f32x4.lt(other, b));
    }
    const zero = i32x4.splat(0);
    bound = f32x4.pmax(bound, f32x4.pmax(v128.and(a, i32x4.gt_s(aSpare, zero)), v128.and(b, i32x4.gt_s(bSpare, zero))));
  }
  bound = f32x4.pmax(bound, v128.shuffle<f32>(bound, bound, 2, 3, 0, 1));
  return max(f32x4.extract_lane(bound, 0), f32x4.extract_lane(bound, 1));
}

/** A bit for each of 16 values that is below `bound`. */
// @inline
function belowMask(values: usize, bound: f32): i32 {
  const bounds = f32x4.splat(bound);
  const low = i16x8.narrow_i32x4_s(f32x4.lt(v128.load(values), bounds), f32x4.lt(v128.load(values, 16), bounds));
  const high = i16x8.narrow_i32x4_s(f32x4.lt(v128.load(values, 32), bounds), f32x4.lt(v128.load(values, 48), bounds));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** Offers the rows from `end` down to `start` to the k nearest so far. Takes and returns the distance to beat. */
function offerRows(
  places: usize,
  squares: usize,
  k: i32,
  distances: usize,
  least: usize,
  start: i32,
  end: i32,
  worst: f32,
): f32 {
  for (let group = (end - 1) >> 8; group >= start >> 8; group--) {
    for (let blocks = belowMask(at32(least, 16 * group), worst); blocks; blocks ^= 1 << (31 - clz(blocks))) {
      const first = 256 * group + 16 * (31 - clz(blocks));
      if (first >= end || first + 16 <= start) continue;
      for (let hits = belowMask(at32(distances, first), worst); hits; hits ^= 1 << (31 - clz(hits))) {
        const place = first + 31 - clz(hits);
        const square = load<f32>(at32(distances, place));
        if (square >= worst || place < start || place >= end) continue;
        let hole = k - 1;
        for (; hole > 0 && get(squares, hole - 1) > <f64>square; hole--) {
          set(squares, hole, get(squares, hole - 1));
          setInt(places, hole, getInt(places, hole - 1));
        }
        set(squares, hole, <f64>square);
        setInt(places, hole, place);
        if (<f32>get(squares, k - 1) < worst) worst = <f32>get(squares, k - 1);
      }
    }
  }
  return worst;
}

/**
 * Finds the k <= `span` nearest of the `span` rows that end at `newest`, in a ring of `rows`. Writes their int32 places
 * and their squared distances, nearest first; of two as near, the later row comes first. A first pass bounds the k-th
 * distance, so that few rows are looked at one by one. `work` holds rows / 32 + 32 values.
 */
export function selectNearest(
  places: usize,
  squares: usize,
  k: i32,
  distances: usize,
  rows: i32,
  newest: i32,
  span: i32,
  work: usize,
): void {
  const least = at32(work, HANDS);
  const start = max(newest + 1 - span, 0);
  const wrapped = rows - span + newest + 1 - start;
  for (let i = 0; i < k; i++) set(squares, i, Infinity);
  for (let i = 0; i < HANDS; i += 4) v128.store(at32(work, i), f32x4.splat(<f32>Infinity));
  measureBlocks(least, work, distances, start, newest + 1);
  if (wrapped < rows) measureBlocks(least, work, distances, wrapped, rows);
  const bound = k <= HANDS ? kthHand(work, k) * <f32>1.000001 + <f32>1e-30 : <f32>Infinity;
  const worst = offerRows(places, squares, k, distances, least, start, newest + 1, bound);
  if (wrapped < rows) offerRows(places, squares, k, distances, least, wrapped, rows, worst);
}

/** Writes shares that sum to 1 and fall with the squared distance; `softness` is in units of the furthest one. */
export function shareByDistance(shares: usize, squares: usize, k: i32, softness: f64): void {
  const offset = softness * get(squares, k - 1) + 1e-12;
  let total: f64 = 0;
  for (let i = 0; i < k; i++) total += 1 / (get(squares, i) + offset);
  for (let i = 0; i < k; i++) set(shares, i, 1 / (get(squares, i) + offset) / total);
}

/** Writes the share of each of `classes` among the neighbours, or with no classes their mean target. */
export function vote(out: usize, classes: i32, targets: usize, places: usize, shares: usize, k: i32): void {
  memory.fill(out, 0, (<usize>max(classes, 1)) << 3);
  for (let i = 0; i < k; i++) {
    const target = get(targets, getInt(places, i));
    if (classes) add(out, <i32>target, get(shares, i));
    else add(out, 0, get(shares, i) * target);
  }
}

/** Turns n shares into logits, in place. `floor` keeps a share of 0 from being taken for certainty. */
export function logShares(shares: usize, n: i32, floor: f64): void {
  const least = Math.log(floor);
  for (let i = 0; i < n; i++) set(shares, i, get(shares, i) > 0 ? Math.log(get(shares, i) + floor) : least);
}
