// Running means and variances that one wild value cannot spoil.
//
// Each column keeps its value of largest magnitude apart from Welford's sums over all the others. That value counts
// only while it lies within reach of them, so the moments are exact on ordinary data, and an outlier is left out
// wherever in the stream it came. A second value as large joins the sums, and so brings the first back.
import { at, get, mulAdd, set } from "../math/access";
import { columnOf } from "../math/row";

// A column is 7 values: the count, the mean and the sum of squares of the others, the held value, and then what follows
// from those: the mean of all, the inverse deviation and the variance.
const COLUMN = 7;

/** The squared reach, in variances; wider while the others are too few to judge by. */
const REACH: f64 = 1e4;
const EARLY_REACH: f64 = 1e12;
const FEW: f64 = 16;
const TINY: f64 = 1e-300;

// @inline
function loadPair(a: usize, b: usize, field: i32): v128 {
  return v128.load64_lane(at(b, field), v128.load64_zero(at(a, field)), 1);
}

// @inline
function storePair(a: usize, b: usize, field: i32, pair: v128): void {
  v128.store64_lane(at(a, field), pair, 0);
  v128.store64_lane(at(b, field), pair, 1);
}

/** 1 / sqrt(square), or 0 where the square is too small to invert. */
// @inline
function inverseRoot(square: v128): v128 {
  const inverse = f64x2.div(f64x2.splat(1), f64x2.sqrt(square));
  return v128.and(inverse, f64x2.gt(square, f64x2.splat(TINY)));
}

/** Stores the sums of two columns, with what follows from them. `others` counts the values in the sums. */
// @inline
function settle(a: usize, b: usize, others: v128, mean: v128, squares: v128, held: v128): void {
  const zero = f64x2.splat(0);
  const count = f64x2.add(others, f64x2.splat(1));
  const gap = f64x2.sub(held, mean);
  const reach = v128.bitselect(f64x2.splat(EARLY_REACH), f64x2.splat(REACH), f64x2.lt(others, f64x2.splat(FEW)));
  const heldSquares = f64x2.mul(f64x2.mul(gap, gap), others);
  const counts = v128.or(f64x2.eq(squares, zero), f64x2.le(heldSquares, f64x2.mul(reach, squares)));
  const share = f64x2.div(f64x2.splat(1), v128.bitselect(count, others, counts));
  const centre = mulAdd(mean, v128.and(gap, counts), share);
  const variance = f64x2.mul(mulAdd(squares, v128.and(heldSquares, counts), share), share);
  storePair(a, b, 0, count);
  storePair(a, b, 1, mean);
  storePair(a, b, 2, squares);
  storePair(a, b, 3, held);
  storePair(a, b, 4, centre);
  storePair(a, b, 5, inverseRoot(variance));
  storePair(a, b, 6, variance);
}

/** Adds a row's values to their columns, two at a time; an odd last value fills both lanes. */
export function addMoments(columns: usize, values: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) {
    const j = min(i + 1, count - 1);
    const a = at(columns, COLUMN * columnOf(indices, i));
    const b = at(columns, COLUMN * columnOf(indices, j));
    const x = loadPair(at(values, i), at(values, j), 0);
    const held = loadPair(a, b, 3);
    const larger = f64x2.gt(f64x2.abs(x), f64x2.abs(held));
    // A column's first value is held, and the zero that it displaces leaves the sums at zero.
    const joining = v128.bitselect(held, x, larger);
    const others = loadPair(a, b, 0);
    const gap = f64x2.sub(joining, loadPair(a, b, 1));
    const mean = f64x2.add(loadPair(a, b, 1), f64x2.div(gap, f64x2.pmax(others, f64x2.splat(1))));
    settle(
      a,
      b,
      others,
      mean,
      mulAdd(loadPair(a, b, 2), gap, f64x2.sub(joining, mean)),
      v128.bitselect(x, held, larger),
    );
  }
}

/**
 * Writes (x - mean) / deviation if `centred`, else x / root mean square, within plus and minus `clip`.
 * A column without spread, or beyond `width`, gives 0 if centred and stays as it is if not.
 */
export function standardize(
  out: usize,
  columns: usize,
  width: i32,
  centred: i32,
  clip: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const index = columnOf(indices, i);
    const column = at(columns, COLUMN * index);
    let z = get(values, i);
    if (centred) {
      z = index < width ? (z - get(column, 4)) * get(column, 5) + 0 : 0;
    } else if (index < width) {
      const square = get(column, 6) + get(column, 4) * get(column, 4);
      if (square > TINY) z /= sqrt(square);
    }
    set(out, i, abs(z) > clip ? copysign(clip, z) : z);
  }
}
