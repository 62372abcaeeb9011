// Cosines and sines of float32 phases given in turns, written as float64. Counts are above 0, and rounded up to a
// multiple of 4. Loops are tested at their end, since only then does V8 keep their constants in registers; and each
// round starts the next round's work, because one long chain of dependent steps leaves the processor idle.
import { at } from "../math/access";
import { at32, mulAdd32 } from "./single";

// @inline
function storeWide(out: usize, y: v128): void {
  v128.store(out, f64x2.promote_low_f32x4(y));
  v128.store(out, f64x2.promote_low_f32x4(v128.shuffle<f32>(y, y, 2, 3, 2, 3)), 16);
}

// @inline
function splat(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

/** The r within a quarter turn for which sin(2 pi r) = cos(2 pi t). `pmax` turns an overflow's NaN into a number. */
// @inline
function quarterTurn(t: v128): v128 {
  const distance = v128.and(f32x4.sub(t, f32x4.nearest(t)), i32x4.splat(0x7fffffff));
  return f32x4.pmax(splat(-0.25), f32x4.sub(splat(0.25), distance));
}

/** Writes amplitude * cos(2 pi (t - lag)), to within 4e-6 of the amplitude. A lag of 0.25 gives the sine. */
export function cosineOfTurns(out: usize, turns: usize, n: i32, amplitude: f64, lag: f32): void {
  const c1 = splat(amplitude * 6.283185307179586);
  const c3 = splat(amplitude * -41.341702240399755);
  const c5 = splat(amplitude * 81.60524927607504);
  const c7 = splat(amplitude * -76.70585975306136);
  // The last Taylor coefficient, 42.06, is lowered to stand in for the terms that are left out.
  const c9 = splat(amplitude * 41.14);
  const lags = f32x4.splat(lag);
  const end = at(out, n);
  let r = quarterTurn(f32x4.sub(v128.load(turns), lags));
  let q = f32x4.mul(r, r);
  let tail = mulAdd32(c5, q, mulAdd32(c7, q, c9));
  let next = quarterTurn(f32x4.sub(v128.load(turns, 16), lags));
  do {
    storeWide(out, f32x4.mul(r, mulAdd32(c1, q, mulAdd32(c3, q, tail))));
    r = next;
    q = f32x4.mul(r, r);
    tail = mulAdd32(c5, q, mulAdd32(c7, q, c9));
    next = quarterTurn(f32x4.sub(v128.load(turns, 32), lags));
    out += 32;
    turns += 16;
  } while (out < end);
}

// @inline
function halfTurn(t: v128): v128 {
  return f32x4.pmax(splat(-0.5), f32x4.sub(t, f32x4.nearest(t)));
}

/** Writes n values of amplitude * cos(2 pi t) and then the sines, to within 2e-5 of the amplitude. */
export function pairsOfTurns(out: usize, turns: usize, n: i32, amplitude: f64): void {
  // Both follow from the sine and cosine of half the angle, for which short minimax polynomials suffice.
  const root = sqrt(2 * amplitude);
  const s1 = splat(root * 3.14158202);
  const s3 = splat(root * -5.16714279);
  const s5 = splat(root * 2.54189895);
  const s7 = splat(root * -0.554635991);
  const c0 = splat(root * 0.999993294);
  const c2 = splat(root * -4.93393797);
  const c4 = splat(root * 4.04128338);
  const c6 = splat(root * -1.22212589);
  const peak = splat(amplitude);
  const plane = (<usize>n) << 3;
  // Going down lets the spare cosines of the last round be overwritten by the first sines.
  let to = at(out, (n - 1) & ~3);
  let from = at32(turns, (n - 1) & ~3);
  let r = halfTurn(v128.load(from));
  let q = f32x4.mul(r, r);
  do {
    const sine = f32x4.mul(r, mulAdd32(s1, q, mulAdd32(s3, q, mulAdd32(s5, q, s7))));
    const cosine = mulAdd32(c0, q, mulAdd32(c2, q, mulAdd32(c4, q, c6)));
    storeWide(to, f32x4.sub(peak, f32x4.mul(sine, sine)));
    storeWide(to + plane, f32x4.mul(sine, cosine));
    from -= 16;
    to -= 32;
    r = halfTurn(v128.load(from));
    q = f32x4.mul(r, r);
  } while (to >= out);
}
