// The weights of a ranker, their running average and the sums of both classes, all updated at the cost of a row's
// non-zeros. The state is a header and then four values a column: v, u, and the sums of the negative and positive rows.
// The weights are SCALE * v, and their average is (MASS * v - u) / TOTAL.
import { add, at, get, lanes, mulAdd, set } from "../math/access";
import { columnOf } from "../math/row";

export const SCALE = 0;
const MASS = 1;
const TOTAL = 2;
/** |v|^2 */
export const NORM = 3;
/** Each of these is a pair, for the negative and the positive class: v.sum, u.sum, and the count. */
const V_SUM = 4;
const U_SUM = 6;
export const COUNT = 8;
/** The rows learnt, and their largest squared norm. */
export const ROWS = 10;
export const REACH = 11;
/** The saddle-point method's score of each class, and its dual variable. */
export const CENTRE = 12;
export const DUAL = 14;
const HEADER = 16;

// @inline
function cellsOf(state: usize, column: i32): usize {
  return at(state, HEADER + 4 * column);
}

/** Writes the row's dot products with v, u, both sums and itself. */
export function project(out: usize, state: usize, values: usize, indices: usize, count: i32): void {
  let weights = f64x2.splat(0);
  let sums = weights;
  let norm: f64 = 0;
  for (let i = 0; i < count; i++) {
    const cells = cellsOf(state, columnOf(indices, i));
    const x = v128.load64_splat(at(values, i));
    weights = mulAdd(weights, x, v128.load(cells));
    sums = mulAdd(sums, x, v128.load(cells, 16));
    norm += get(values, i) * get(values, i);
  }
  v128.store(out, weights);
  v128.store(out, sums, 16);
  set(out, 4, norm);
}

/** Adds a row to its class, `side` being 0 or 1. `dots` is what `project` wrote, and is kept up to date. */
export function countRow(state: usize, dots: usize, side: i32, values: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) add(cellsOf(state, columnOf(indices, i)), 2 + side, get(values, i));
  add(state, COUNT + side, 1);
  add(state, V_SUM + side, get(dots, 0));
  add(state, U_SUM + side, get(dots, 1));
  add(dots, 2 + side, get(dots, 4));
}

/** weights += step * row */
export function moveWeights(state: usize, dots: usize, step: f64, values: usize, indices: usize, count: i32): void {
  const change = step / get(state, SCALE);
  const both = f64x2(change, change * get(state, MASS));
  for (let i = 0; i < count; i++) {
    const cells = cellsOf(state, columnOf(indices, i));
    v128.store(cells, mulAdd(v128.load(cells), both, v128.load64_splat(at(values, i))));
  }
  for (let side = 0; side < 2; side++) {
    add(state, V_SUM + side, change * get(dots, 2 + side));
    add(state, U_SUM + side, change * get(state, MASS) * get(dots, 2 + side));
  }
  add(state, NORM, change * (2 * get(dots, 0) + change * get(dots, 4)));
}

/** Moves the scale into v, and each weight towards 0 by `threshold`. It costs the width. */
export function foldScale(state: usize, width: i32, threshold: f64): void {
  let withV = f64x2.splat(0);
  let withU = withV;
  let norm: f64 = 0;
  for (let column = 0; column < width; column++) {
    const cells = cellsOf(state, column);
    const weight = get(state, SCALE) * get(cells, 0);
    const u = get(cells, 1) - get(state, MASS) * get(cells, 0);
    const v = weight - min(max(weight, -threshold), threshold);
    v128.store(cells, f64x2(v, u));
    withV = mulAdd(withV, f64x2.splat(v), v128.load(cells, 16));
    withU = mulAdd(withU, f64x2.splat(u), v128.load(cells, 16));
    norm += v * v;
  }
  v128.store(at(state, V_SUM), withV);
  v128.store(at(state, U_SUM), withU);
  set(state, NORM, norm);
  set(state, SCALE, 1);
  set(state, MASS, 0);
}

/** weights *= factor. A small scale is folded in, since it would cost the average its digits. */
export function shrinkWeights(state: usize, width: i32, factor: f64): void {
  set(state, SCALE, get(state, SCALE) * factor);
  if (get(state, SCALE) < 1e-3) foldScale(state, width, 0);
}

/** Takes the present weights into the average. */
// @inline
export function accumulate(state: usize, share: f64): void {
  add(state, MASS, share * get(state, SCALE));
  add(state, TOTAL, share);
}

/** The last or the averaged weights' product with something, given that of v and of u. */
function blend(state: usize, averaged: i32, withV: f64, withU: f64): f64 {
  if (!averaged) return get(state, SCALE) * withV;
  return get(state, TOTAL) > 0 ? (get(state, MASS) * withV - withU) / get(state, TOTAL) : 0;
}

/** The mean score of a class. */
export function classScore(state: usize, averaged: i32, side: i32): f64 {
  const total = blend(state, averaged, get(state, V_SUM + side), get(state, U_SUM + side));
  return total / max(get(state, COUNT + side), 1);
}

/** `work` holds 5 values. */
export function rowScore(state: usize, averaged: i32, work: usize, values: usize, indices: usize, count: i32): f64 {
  project(work, state, values, indices, count);
  return blend(state, averaged, get(work, 0), get(work, 1));
}

export function writeWeights(out: usize, state: usize, averaged: i32, width: i32): void {
  for (let j = 0; j < width; j++)
    set(out, j, blend(state, averaged, get(cellsOf(state, j), 0), get(cellsOf(state, j), 1)));
}

/** The share of the other class among the rows counted. */
// @inline
export function oppositeShare(state: usize, side: i32): f64 {
  return get(state, COUNT + 1 - side) / lanes(v128.load(at(state, COUNT)));
}
