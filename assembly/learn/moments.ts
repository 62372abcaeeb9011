// Running means and variances that one wild value cannot spoil.
//
// Each column keeps its value of largest magnitude apart from Welford's sums over all the others. That value counts
// only while it lies within reach of them, so the moments are exact on ordinary data, and an outlier is left out
// wherever in the stream it came. A second value as large joins the sums, and so brings the first back.
import { at, get, getPair, mulAdd, set } from "../math/access";
import { columnOf } from "../math/row";

// A column is 7 values: the count, the mean and the sum of squares of the others, the held value, and then what follows
// from those: the mean of all, the inverse deviation and the variance.
const COLUMN = 7;

/** The squared reach, in variances; wider while the others are too few to judge by. */
const REACH: f64 = 1e4;
const EARLY_REACH: f64 = 1e12;
const FEW: f64 = 16;
const TINY: f64 = 1e-300;

// Two neighbouring fields of two columns turn into a pair for each field, and back, by the same two shuffles.

// @inline
function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

// @inline
function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

// @inline
function storeFields(a: usize, b: usize, field: i32, first: v128, second: v128): void {
  v128.store(at(a, field), firsts(first, second));
  v128.store(at(b, field), seconds(first, second));
}

/** Adds a row's values to their columns, two at a time; an odd last value fills both lanes. */
export function addMoments(columns: usize, values: usize, indices: usize, count: i32): void {
  if (count === 0) return;
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  let i = 0;
  do {
    const j = min(i + 1, count - 1);
    const a = at(columns, COLUMN * columnOf(indices, i));
    const b = at(columns, COLUMN * columnOf(indices, j));
    const x = getPair(values, i, j);
    const others = firsts(v128.load(a), v128.load(b));
    const oldMean = seconds(v128.load(a), v128.load(b));
    const oldHeld = seconds(v128.load(a, 16), v128.load(b, 16));
    // A column's first value is held, and the zero that it displaces leaves the sums at zero.
    let joining = x;
    let held = oldHeld;
    const larger = f64x2.gt(f64x2.abs(x), f64x2.abs(oldHeld));
    if (v128.any_true(larger)) {
      joining = v128.bitselect(oldHeld, x, larger);
      held = v128.bitselect(x, oldHeld, larger);
    }
    const step = f64x2.sub(joining, oldMean);
    const mean = f64x2.add(oldMean, f64x2.div(step, f64x2.pmax(others, one)));
    const squares = mulAdd(firsts(v128.load(a, 16), v128.load(b, 16)), step, f64x2.sub(joining, mean));
    const all = f64x2.add(others, one);
    storeFields(a, b, 0, all, mean);
    storeFields(a, b, 2, squares, held);

    let gap = f64x2.sub(held, mean);
    let heldSquares = f64x2.mul(f64x2.mul(gap, gap), others);
    let share = f64x2.div(one, all);
    if (v128.any_true(f64x2.gt(heldSquares, f64x2.mul(f64x2.splat(REACH), squares)))) {
      const reach = v128.bitselect(f64x2.splat(EARLY_REACH), f64x2.splat(REACH), f64x2.lt(others, f64x2.splat(FEW)));
      const counts = v128.or(f64x2.eq(squares, zero), f64x2.le(heldSquares, f64x2.mul(reach, squares)));
      share = f64x2.div(one, v128.bitselect(all, others, counts));
      gap = v128.and(gap, counts);
      heldSquares = v128.and(heldSquares, counts);
    }
    const variance = f64x2.mul(mulAdd(squares, heldSquares, share), share);
    const inverse = v128.and(f64x2.div(one, f64x2.sqrt(variance)), f64x2.gt(variance, f64x2.splat(TINY)));
    storeFields(a, b, 4, mulAdd(mean, gap, share), inverse);
    v128.store64_lane(at(a, 6), variance, 0);
    v128.store64_lane(at(b, 6), variance, 1);
    i += 2;
  } while (i < count);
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
