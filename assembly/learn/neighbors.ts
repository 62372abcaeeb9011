// Nearest neighbours among the rows of a window. Its `points` are float32, a column after another, `stride` apart.
import { add, get, getInt, set, setInt } from "../math/access";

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

/** A value above 16 of the distances: deal them into 16 hands, and take the largest of the hands' least. */
function boundOnNearest(distances: usize, rows: i32): f32 {
  let m0 = f32x4.splat(<f32>Infinity);
  let m1 = m0;
  let m2 = m0;
  let m3 = m0;
  for (const end = distances + ((<usize>(rows & ~15)) << 2); distances < end; distances += 64) {
    m0 = f32x4.pmin(m0, v128.load(distances));
    m1 = f32x4.pmin(m1, v128.load(distances, 16));
    m2 = f32x4.pmin(m2, v128.load(distances, 32));
    m3 = f32x4.pmin(m3, v128.load(distances, 48));
  }
  m0 = f32x4.pmax(f32x4.pmax(m0, m1), f32x4.pmax(m2, m3));
  m0 = f32x4.pmax(m0, v128.shuffle<f32>(m0, m0, 2, 3, 0, 1));
  return max(f32x4.extract_lane(m0, 0), f32x4.extract_lane(m0, 1)) * <f32>1.000001 + <f32>1e-30;
}

/**
 * Finds the k <= `span` nearest of the `span` rows that end at `newest`, in a ring of `rows`. Writes their int32 places
 * and their squared distances, nearest first; of two as near, the later row comes first.
 */
export function selectNearest(
  places: usize,
  squares: usize,
  k: i32,
  distances: usize,
  rows: i32,
  newest: i32,
  span: i32,
): void {
  for (let i = 0; i < k; i++) set(squares, i, Infinity);
  let worst = span === rows && k <= 16 ? boundOnNearest(distances, rows) : <f32>Infinity;
  for (let end = newest + 1; span > 0; ) {
    if (end === 0) end = rows;
    const start = max(end - min(span, 16), 0);
    const block = distances + ((<usize>start) << 2);
    const bound = f32x4.splat(worst);
    const low = i16x8.narrow_i32x4_s(f32x4.lt(v128.load(block), bound), f32x4.lt(v128.load(block, 16), bound));
    const high = i16x8.narrow_i32x4_s(f32x4.lt(v128.load(block, 32), bound), f32x4.lt(v128.load(block, 48), bound));
    for (let hits = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & ((1 << (end - start)) - 1); hits; ) {
      const lane = 31 - clz(hits);
      hits ^= 1 << lane;
      const square = load<f32>(block + ((<usize>lane) << 2));
      if (square >= worst) continue;
      let hole = k - 1;
      for (; hole > 0 && get(squares, hole - 1) > <f64>square; hole--) {
        set(squares, hole, get(squares, hole - 1));
        setInt(places, hole, getInt(places, hole - 1));
      }
      set(squares, hole, <f64>square);
      setInt(places, hole, start + lane);
      worst = min(worst, <f32>get(squares, k - 1));
    }
    span -= end - start;
    end = start;
  }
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
