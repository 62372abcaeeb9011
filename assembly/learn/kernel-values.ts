// From dot products to kernel values, in float64. Vector loops run in pairs, past `n` if need be.
import { at, get, mulAdd, set } from "../math/access";

// Loading a vector constant is faster in V8 than building it, so each of these is stored twice.
// biome-ignore format: a table
const CONSTANTS = memory.data<f64>([
  -700, -700, 1.4426950408889634, 1.4426950408889634, 6755399441056767, 6755399441056767,
  -0.6931471803691238, -0.6931471803691238, -1.9082149292705877e-10, -1.9082149292705877e-10,
  1, 1, 1.0 / 2, 1.0 / 2, 1.0 / 6, 1.0 / 6, 1.0 / 24, 1.0 / 24, 1.0 / 120, 1.0 / 120, 1.0 / 720, 1.0 / 720,
  1.0 / 5040, 1.0 / 5040, 1.0 / 40320, 1.0 / 40320, 1.0 / 362880, 1.0 / 362880, 1.0 / 3628800, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 479001600,
], 16);
/** Polynomial kernels stop here, so that their squares stay finite. */
const LARGEST: f64 = 1e100;

// @inline
function constant(index: usize): v128 {
  return v128.load(CONSTANTS + 16 * index);
}

/** The terms k and k + 1 of the series of e^r, over r^k. */
// @inline
function terms(k: usize, r: v128): v128 {
  return mulAdd(constant(4 + k), constant(5 + k), r);
}

/** e^x for x <= 0, within a few units in the last place, and 0 below e^-700. */
// @inline
function expPair(given: v128): v128 {
  const x = f64x2.pmax(constant(0), given);
  // Adding 1.5 * 2^52 + 1023 rounds x / ln 2, and leaves it in the low bits as a biased exponent.
  const shifted = mulAdd(constant(2), x, constant(1));
  const whole = f64x2.sub(shifted, constant(2));
  const r = mulAdd(mulAdd(x, whole, constant(3)), whole, constant(4));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const high = mulAdd(terms(9, r), r2, terms(11, r));
  const middle = mulAdd(mulAdd(terms(5, r), r2, terms(7, r)), r4, high);
  const series = mulAdd(constant(5), r, mulAdd(mulAdd(terms(1, r), r2, terms(3, r)), r4, middle));
  return v128.and(f64x2.mul(series, i64x2.shl(shifted, 52)), f64x2.gt(given, constant(0)));
}

/** Turns dot products into squared distances, in place. */
export function toDistances(dots: usize, norms: usize, norm: f64, n: i32): void {
  const own = f64x2.splat(norm);
  for (let i = 0; i < n; i += 2) {
    const dot = v128.load(at(dots, i));
    const distance = f64x2.sub(f64x2.add(own, v128.load(at(norms, i))), f64x2.add(dot, dot));
    v128.store(at(dots, i), f64x2.pmax(f64x2.splat(0), distance));
  }
}

/** out = exp(-gamma * x) for x >= 0; `out` may be `x`. */
export function decay(out: usize, x: usize, gamma: f64, n: i32): void {
  const factor = f64x2.splat(-gamma);
  for (const end = at(x, n); x < end; x += 16, out += 16) v128.store(out, expPair(f64x2.mul(factor, v128.load(x))));
}

export function squareRoots(x: usize, n: i32): void {
  for (let i = 0; i < n; i += 2) v128.store(at(x, i), f64x2.sqrt(v128.load(at(x, i))));
}

/** x = (gamma * x + offset)^degree */
export function powers(x: usize, gamma: f64, offset: f64, degree: i32, n: i32): void {
  for (let i = 0; i < n; i += 2) {
    const base = mulAdd(f64x2.splat(offset), f64x2.splat(gamma), v128.load(at(x, i)));
    let power = base;
    for (let k = 1; k < degree; k++) power = f64x2.mul(power, base);
    v128.store(at(x, i), f64x2.pmin(f64x2.splat(LARGEST), f64x2.pmax(f64x2.splat(-LARGEST), power)));
  }
}

/** x = tanh(gamma * x + offset) */
export function tangents(x: usize, gamma: f64, offset: f64, n: i32): void {
  for (let i = 0; i < n; i++) {
    const z = gamma * get(x, i) + offset;
    const small = Math.exp(-2 * abs(z));
    set(x, i, copysign((1 - small) / (1 + small), z));
  }
}
