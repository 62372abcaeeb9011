// The one pass over a dense row that a first-order learner needs. These loops are bound by loads, not by arithmetic.
import { at, lanes, mulAdd } from "../math/access";

/** The pair of weights at `offset`, after a step along `previous` if `stepping`. */
// @inline
function weightsAt(stepping: bool, w: usize, step: v128, previous: usize, offset: usize): v128 {
  if (!stepping) return v128.load(w + offset);
  const moved = mulAdd(v128.load(w + offset), step, v128.load(previous + offset));
  v128.store(w + offset, moved);
  return moved;
}

// @inline
function pass(
  stepping: bool,
  w: usize,
  step: f64,
  previous: usize,
  x: usize,
  n: i32,
  checking: bool,
  ceiling: f64,
): v128 {
  const steps = f64x2.splat(step);
  let dot0 = f64x2.splat(0);
  let dot1 = dot0;
  let dot2 = dot0;
  let dot3 = dot0;
  let norm0 = dot0;
  let norm1 = dot0;
  // The high words of squares compare as integers, which lets no NaN slip through.
  let top = dot0;
  for (const end = at(x, n & ~7); x < end; x += 64, w += 64, previous += 64) {
    const x0 = v128.load(x);
    const x1 = v128.load(x, 16);
    dot0 = mulAdd(dot0, weightsAt(stepping, w, steps, previous, 0), x0);
    dot1 = mulAdd(dot1, weightsAt(stepping, w, steps, previous, 16), x1);
    norm0 = f64x2.add(norm0, mulAdd(f64x2.mul(x0, x0), x1, x1));
    if (checking) top = i32x4.max_u(top, i32x4.max_u(f64x2.mul(x0, x0), f64x2.mul(x1, x1)));
    const x2 = v128.load(x, 32);
    const x3 = v128.load(x, 48);
    dot2 = mulAdd(dot2, weightsAt(stepping, w, steps, previous, 32), x2);
    dot3 = mulAdd(dot3, weightsAt(stepping, w, steps, previous, 48), x3);
    norm1 = f64x2.add(norm1, mulAdd(f64x2.mul(x2, x2), x3, x3));
    if (checking) top = i32x4.max_u(top, i32x4.max_u(f64x2.mul(x2, x2), f64x2.mul(x3, x3)));
  }
  for (const end = at(x, n & 6); x < end; x += 16, w += 16, previous += 16) {
    dot0 = mulAdd(dot0, weightsAt(stepping, w, steps, previous, 0), v128.load(x));
    norm0 = mulAdd(norm0, v128.load(x), v128.load(x));
    if (checking) top = i32x4.max_u(top, f64x2.mul(v128.load(x), v128.load(x)));
  }
  if (checking) {
    const limit = f64x2.splat(ceiling * ceiling);
    if (!i64x2.all_true(f64x2.lt(top, limit)) || (n & 1 && !(abs(load<f64>(x)) < ceiling))) return f64x2.splat(-1);
  }
  const sums = f64x2(lanes(f64x2.add(f64x2.add(dot0, dot1), f64x2.add(dot2, dot3))), lanes(f64x2.add(norm0, norm1)));
  if (!(n & 1)) return sums;
  if (stepping) store<f64>(w, load<f64>(w) + step * load<f64>(previous));
  return mulAdd(sums, f64x2(load<f64>(w), load<f64>(x)), v128.load64_splat(x));
}

/** Adds step * previous to the weights, and then returns the pair (w . x, x . x). */
// @inline
export function stepAndMeasure(w: usize, step: f64, previous: usize, x: usize, n: i32): v128 {
  return step !== 0 ? pass(true, w, step, previous, x, n, false, 0) : pass(false, w, step, previous, x, n, false, 0);
}

/** The pair (w . x, x . x), or (-1, -1) unless every magnitude in x is below `ceiling`, a power of two. */
// @inline
export function checkAndMeasure(w: usize, x: usize, n: i32, ceiling: f64): v128 {
  return pass(false, w, 0, x, x, n, true, ceiling);
}
