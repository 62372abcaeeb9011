// Random Fourier features of many kernels at once, as (sine, cosine) pairs.
//
// The frequencies are float32, in turns, kernel after kernel; each kernel has one row for each input column, padded to
// a multiple of four. A subset of the kernels is a list of int32 indices, and 0 stands for the first `count` of them.
import { at, get, getInt, setInt } from "../math/access";
import { normal, seedRandom, uniform } from "../math/random";
import { mulAdd32 } from "./single";

// @inline
export function member(subset: usize, k: i32): i32 {
  return subset ? getInt(subset, k) : k;
}

/** Draws the n frequencies of one kernel: normal for a Gaussian, and Cauchy (a ratio in the disc) for a Laplacian. */
export function drawSpectrum(out: usize, n: i32, random: usize, seed: f64, kernel: i32, gamma: f64, cauchy: i32): void {
  seedRandom(random, seed, -1 - <f64>kernel);
  for (let k = 0; k < n; k++) {
    let a: f64 = 1;
    let b: f64 = 0;
    while (cauchy && (a * a + b * b >= 1 || b === 0)) {
      a = 2 * uniform(random) - 1;
      b = uniform(random);
    }
    const frequency = cauchy ? (gamma * a) / b : sqrt(2 * gamma) * normal(random);
    store<f32>(out + ((<usize>k) << 2), <f32>(frequency / (2 * Math.PI)));
  }
}

/** Writes the angles of one kernel. `x` holds each input four times over, and `bytes` is the length of a row. */
// @inline
function project(turns: usize, matrix: usize, bytes: usize, x: usize, width: i32): void {
  const end = x + ((<usize>width) << 4);
  let k: usize = 0;
  for (; k + 96 <= bytes; k += 96) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let input = x, w = matrix + k; input < end; input += 16, w += bytes) {
      const value = v128.load(input);
      s0 = mulAdd32(s0, value, v128.load(w));
      s1 = mulAdd32(s1, value, v128.load(w, 16));
      s2 = mulAdd32(s2, value, v128.load(w, 32));
      s3 = mulAdd32(s3, value, v128.load(w, 48));
      s4 = mulAdd32(s4, value, v128.load(w, 64));
      s5 = mulAdd32(s5, value, v128.load(w, 80));
    }
    v128.store(turns + k, s0);
    v128.store(turns + k, s1, 16);
    v128.store(turns + k, s2, 32);
    v128.store(turns + k, s3, 48);
    v128.store(turns + k, s4, 64);
    v128.store(turns + k, s5, 80);
  }
  for (; k < bytes; k += 16) {
    let sum = f32x4.splat(0);
    for (let input = x, w = matrix + k; input < end; input += 16, w += bytes) {
      sum = mulAdd32(sum, v128.load(input), v128.load(w));
    }
    v128.store(turns + k, sum);
  }
}

/** Least-squares fits on Chebyshev nodes, over half a turn either way: five terms of the sine, and six of the cosine. */
const FITS = memory.data<f64>([
  6.28305407, -41.331122, 81.3654831, -74.4708833, 32.768714, 0.999999212, -19.7389804, 64.9286585, -85.2716283,
  58.7905066, -21.0711085,
]);

/** One step of Horner's rule. V8 would build a constant anew on each round, which is slower than loading it. */
// @inline
function term(factors: usize, index: i32, q: v128, higher: v128): v128 {
  return mulAdd32(v128.load(at(factors, 2 * index)), q, higher);
}

/** Turns `bytes` of angles into their sines, and writes their cosines after them. */
// @inline
function waves(out: usize, bytes: usize, f: usize): void {
  for (const end = out + bytes; out < end; out += 16) {
    const t = v128.load(out);
    const rest = f32x4.sub(t, f32x4.nearest(t));
    // An angle that overflowed leaves a NaN, which the mask turns into 0.
    const r = v128.and(rest, f32x4.eq(rest, rest));
    const q = f32x4.mul(r, r);
    v128.store(out, f32x4.mul(r, term(f, 0, q, term(f, 1, q, term(f, 2, q, term(f, 3, q, v128.load(f, 64)))))));
    const high = term(f, 7, q, term(f, 8, q, term(f, 9, q, v128.load(f, 160))));
    v128.store(out + bytes, term(f, 5, q, term(f, 6, q, high)));
  }
}

/**
 * Writes the float32 features of the kernels in a subset: for each, `bytes` of sines and then as many of cosines, with
 * an error below 1e-5 of `amplitude`. `fresh` has an int32 flag for each kernel, which stays set while `lastRow` equals
 * the row, so that learning finds the features that predicting made. Returns 1 for a new row. `work` holds
 * 2 * width + 22 values.
 */
export function kernelFeatures(
  features: usize,
  fresh: usize,
  lastRow: usize,
  kernels: i32,
  frequencies: usize,
  bytes: usize,
  amplitude: f64,
  row: usize,
  width: i32,
  subset: usize,
  count: i32,
  work: usize,
): i32 {
  let same = true;
  for (let j = 0; j < width; j++) {
    if (load<u64>(at(row, j)) !== load<u64>(at(lastRow, j))) same = false;
    store<u64>(at(lastRow, j), load<u64>(at(row, j)));
    v128.store(at(work, 2 * j), f32x4.splat(<f32>get(row, j)));
  }
  if (!same) memory.fill(fresh, 0, (<usize>kernels) << 2);
  const factors = at(work, 2 * width);
  for (let i = 0; i < 11; i++) v128.store(at(factors, 2 * i), f32x4.splat(<f32>(amplitude * get(FITS, i))));
  for (let k = 0; k < count; k++) {
    const kernel = member(subset, k);
    if (getInt(fresh, kernel)) continue;
    setInt(fresh, kernel, 1);
    const out = features + 2 * bytes * <usize>kernel;
    project(out, frequencies + bytes * <usize>(kernel * width), bytes, work, width);
    waves(out, bytes, factors);
  }
  return <i32>!same;
}
