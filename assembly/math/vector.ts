// Dense float64 vectors. The order of every sum is fixed by the length alone.
import { at, get, lanes, mulAdd, set } from "./access";

export function dot(a: usize, b: usize, n: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = at(a, n & ~7); a < end; a += 64, b += 64) {
    s0 = mulAdd(s0, v128.load(a), v128.load(b));
    s1 = mulAdd(s1, v128.load(a, 16), v128.load(b, 16));
    s2 = mulAdd(s2, v128.load(a, 32), v128.load(b, 32));
    s3 = mulAdd(s3, v128.load(a, 48), v128.load(b, 48));
  }
  for (const end = at(a, n & 6); a < end; a += 16, b += 16) s0 = mulAdd(s0, v128.load(a), v128.load(b));
  const total = lanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return n & 1 ? total + load<f64>(a) * load<f64>(b) : total;
}

export function squaredDistance(a: usize, b: usize, n: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (const end = at(a, n & ~3); a < end; a += 32, b += 32) {
    const d0 = f64x2.sub(v128.load(a), v128.load(b));
    const d1 = f64x2.sub(v128.load(a, 16), v128.load(b, 16));
    s0 = mulAdd(s0, d0, d0);
    s1 = mulAdd(s1, d1, d1);
  }
  let total = lanes(f64x2.add(s0, s1));
  for (let i = 0; i < (n & 3); i++) total += (get(a, i) - get(b, i)) * (get(a, i) - get(b, i));
  return total;
}

/** y += factor * x */
export function addScaled(y: usize, factor: f64, x: usize, n: i32): void {
  const f = f64x2.splat(factor);
  for (const end = at(y, n & ~7); y < end; y += 64, x += 64) {
    v128.store(y, mulAdd(v128.load(y), f, v128.load(x)));
    v128.store(y, mulAdd(v128.load(y, 16), f, v128.load(x, 16)), 16);
    v128.store(y, mulAdd(v128.load(y, 32), f, v128.load(x, 32)), 32);
    v128.store(y, mulAdd(v128.load(y, 48), f, v128.load(x, 48)), 48);
  }
  for (const end = at(y, n & 6); y < end; y += 16, x += 16) v128.store(y, mulAdd(v128.load(y), f, v128.load(x)));
  if (n & 1) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

/** out = factor * x; `out` may be `x`. */
export function scale(out: usize, factor: f64, x: usize, n: i32): void {
  const f = f64x2.splat(factor);
  for (const end = at(out, n & ~1); out < end; out += 16, x += 16) v128.store(out, f64x2.mul(f, v128.load(x)));
  if (n & 1) store<f64>(out, factor * load<f64>(x));
}

export function sum(x: usize, n: i32): f64 {
  let pair = f64x2.splat(0);
  for (const end = at(x, n & ~1); x < end; x += 16) pair = f64x2.add(pair, v128.load(x));
  return n & 1 ? lanes(pair) + load<f64>(x) : lanes(pair);
}

/** The index of the first largest value. */
export function argMax(x: usize, n: i32): i32 {
  let best = 0;
  // Loading the largest through `best` would make each turn wait for the one before.
  let top = get(x, 0);
  for (let i = 1; i < n; i++) {
    if (!(get(x, i) > top)) continue;
    best = i;
    top = get(x, i);
  }
  return best;
}

export function clamp(x: usize, n: i32, low: f64, high: f64): void {
  for (let i = 0; i < n; i++) set(x, i, min(max(get(x, i), low), high));
}

/** The largest biased binary exponent among the values: 0 if all are zero, 2047 if one is NaN or infinite. */
export function magnitudeLevel(x: usize, n: i32): i32 {
  // Doubling drops the sign bit, and then the high words compare as integers, which lets no NaN slip through.
  let m0 = i32x4.splat(0);
  let m1 = m0;
  for (const end = at(x, n & ~7); x < end; x += 64) {
    const a = v128.shuffle<i32>(v128.load(x), v128.load(x, 16), 1, 3, 5, 7);
    const b = v128.shuffle<i32>(v128.load(x, 32), v128.load(x, 48), 1, 3, 5, 7);
    m0 = i32x4.max_u(m0, i32x4.add(a, a));
    m1 = i32x4.max_u(m1, i32x4.add(b, b));
  }
  m0 = i32x4.max_u(m0, m1);
  m0 = i32x4.max_u(m0, v128.shuffle<i32>(m0, m0, 2, 3, 0, 1));
  let top = max<u32>(i32x4.extract_lane(m0, 0), i32x4.extract_lane(m0, 1));
  for (let i = 0; i < (n & 7); i++) top = max<u32>(top, load<u32>(at(x, i), 4) << 1);
  return top >>> 21;
}
