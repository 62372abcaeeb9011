// Sketches of products of inputs. The hash here decides every bucket and sign, so it is part of the saved format.
import { add, at, get, getInt, set, setInt } from "../math/access";
import { mix } from "../math/random";
import { columnOf } from "../math/row";
import { at32, bounded, get32, set32 } from "./single";

/** 64 random bits for a pair of numbers, under the 8-byte key at `key`. */
// @inline
function hashOf(key: usize, first: i32, second: i32): u64 {
  return mix(load<u64>(key) + (((<u64>(<u32>first)) << 32) | <u64>(<u32>second)) * 0x9e3779b97f4a7c15);
}

// @inline
function bucketOf(hash: u64, buckets: i32): i32 {
  return <i32>(((hash >>> 32) * <u64>buckets) >>> 32);
}

// @inline
function signed(hash: u64, value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) ^ (hash << 63));
}

/**
 * Adds the count sketch of (scale * row, constant) to a signal of length n, with the hashes of factor `factor`. Signs
 * are 1 or -1, and with `complex` also i or -i.
 */
export function countSketch(
  out: usize,
  n: i32,
  buckets: i32,
  complex: i32,
  key: usize,
  factor: i32,
  scale: f64,
  constant: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  for (let i = -1; i < count; i++) {
    const hash = hashOf(key, factor, i < 0 ? -1 : columnOf(indices, i));
    const place = bucketOf(hash, buckets) + (<i32>(hash >>> 1) & complex) * n;
    set32(out, place, get32(out, place) + <f32>signed(hash, i < 0 ? constant : scale * get(values, i)));
  }
}

/** Wraps n float32 values around `period` places, and writes amplitude times their sums as float64, two at a time. */
export function wrapAround(out: usize, period: i32, x: usize, n: i32, amplitude: f64): void {
  for (let i = n - 1; i >= period; i--) set32(x, i - period, get32(x, i - period) + get32(x, i));
  const amplitudes = f64x2.splat(amplitude);
  const end = at(out, period);
  do {
    storeBounded(out, f64x2.mul(amplitudes, f64x2.promote_low_f32x4(v128.load64_zero(x))));
    out += 16;
    x += 8;
  } while (out < end);
}

/** The float32 values at two places, as float64. */
// @inline
function pairAt(values: usize, first: i32, second: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(at32(values, second), v128.load32_zero(at32(values, first)), 1));
}

/**
 * out[k] = amplitude times the product of the `degree` float32 values that `picks` lists for k, in float64. If
 * `imaginary` is not 0 it holds their imaginary parts, and those of the products follow the real ones in `out`.
 * Outputs go in twos: `picks` has a pair of places for each factor, and `out` needs room for one value more.
 */
export function multiplyFactors(
  out: usize,
  n: i32,
  real: usize,
  imaginary: usize,
  picks: usize,
  degree: i32,
  amplitude: f64,
): void {
  const amplitudes = f64x2.splat(amplitude);
  // Going down lets the spare real part of an odd n be overwritten by the first imaginary one.
  let k = (n - 1) & ~1;
  do {
    let pick = at32(picks, k * degree);
    const end = at32(pick, 2 * degree);
    let re = f64x2.mul(amplitudes, pairAt(real, getInt(pick, 0), getInt(pick, 1)));
    if (imaginary) {
      let im = f64x2.mul(amplitudes, pairAt(imaginary, getInt(pick, 0), getInt(pick, 1)));
      for (pick += 8; pick < end; pick += 8) {
        const first = getInt(pick, 0);
        const second = getInt(pick, 1);
        const a = pairAt(real, first, second);
        const b = pairAt(imaginary, first, second);
        const next = f64x2.sub(f64x2.mul(re, a), f64x2.mul(im, b));
        im = f64x2.add(f64x2.mul(re, b), f64x2.mul(im, a));
        re = next;
      }
      storeBounded(at(out, k), re);
      storeBounded(at(out, n + k), im);
    } else {
      for (pick += 8; pick < end; pick += 8) re = f64x2.mul(re, pairAt(real, getInt(pick, 0), getInt(pick, 1)));
      storeBounded(at(out, k), re);
    }
    k -= 2;
  } while (k >= 0);
}

// @inline
function storeBounded(out: usize, pair: v128): void {
  v128.store(out, f64x2.pmin(f64x2.splat(1e30), f64x2.pmax(f64x2.splat(-1e30), v128.and(pair, f64x2.eq(pair, pair)))));
}

/** out[k] = amplitude * |z_k|^(2 half), for n float32 real parts followed by n imaginary ones. */
export function modulusPower(out: usize, z: usize, n: i32, half: i32, amplitude: f64): void {
  for (let k = 0; k < n; k++) {
    const re = <f64>get32(z, k);
    const im = <f64>get32(z, n + k);
    let value = amplitude;
    for (let i = 0; i < half; i++) value *= re * re + im * im;
    set(out, k, bounded(value));
  }
}

/**
 * Adds the product of each pair of entries to a hashed bucket of the sparse row (outValues, outIndices, used), and
 * returns its new count. `sides` has a byte for each entry: bit 0 if it is on the left and bit 1 if on the right. Each
 * unordered pair counts once. `slots` is room for an int32 a bucket, and need not be cleared.
 */
export function hashPairs(
  outValues: usize,
  outIndices: usize,
  used: i32,
  slots: usize,
  buckets: i32,
  key: usize,
  sides: usize,
  squares: i32,
  values: usize,
  indices: usize,
  count: i32,
): i32 {
  for (let i = 0; i < count; i++) {
    const side = load<u8>(sides + i);
    if (!side || get(values, i) === 0) continue;
    const wanted = ((side & 1) << 1) | (side >> 1);
    const a = columnOf(indices, i);
    for (let j = squares ? i : i + 1; j < count; j++) {
      if (!(load<u8>(sides + j) & wanted) || get(values, j) === 0) continue;
      const b = columnOf(indices, j);
      const hash = hashOf(key, min(a, b), max(a, b));
      const bucket = bucketOf(hash, buckets);
      let slot = getInt(slots, bucket);
      if (<u32>slot >= <u32>used || getInt(outIndices, slot) !== bucket) {
        slot = used++;
        setInt(slots, bucket, slot);
        setInt(outIndices, slot, bucket);
        set(outValues, slot, 0);
      }
      add(outValues, slot, signed(hash, get(values, i) * get(values, j)));
    }
  }
  return used;
}
