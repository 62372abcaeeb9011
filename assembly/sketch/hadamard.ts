// The fast Walsh-Hadamard transform in float32, unnormalised and in natural order, and the steps between transforms.
import { at, get, getInt } from "../math/access";
import { at32, get32, mulAdd32, set32 } from "./single";

/** Writes `factor` * x as float32, and then zeros up to `size`. */
export function narrow(out: usize, size: i32, x: usize, n: i32, factor: f64): void {
  const f = f64x2.splat(factor);
  let from = x;
  let to = out;
  for (const end = at(x, n & ~3); from < end; from += 32, to += 16) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(f, v128.load(from)));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(f, v128.load(from, 16)));
    v128.store(to, v128.shuffle<f64>(low, high, 0, 2));
  }
  for (let i = n & ~3; i < size; i++) set32(out, i, i < n ? <f32>(factor * get(x, i)) : 0);
}

/** The transform of the four lanes. */
// @inline
function withinLanes(x: v128): v128 {
  const pairs = mulAdd32(v128.shuffle<f32>(x, x, 1, 0, 3, 2), x, f32x4(1, -1, 1, -1));
  return mulAdd32(v128.shuffle<f32>(pairs, pairs, 2, 3, 0, 1), pairs, f32x4(1, 1, -1, -1));
}

/** Stores the transform of four vectors, `gap` bytes apart. */
// @inline
function storeAcross(out: usize, gap: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abSum = f32x4.add(a, b);
  const abDifference = f32x4.sub(a, b);
  const cdSum = f32x4.add(c, d);
  const cdDifference = f32x4.sub(c, d);
  v128.store(out, f32x4.add(abSum, cdSum));
  v128.store(out + gap, f32x4.add(abDifference, cdDifference));
  v128.store(out + 2 * gap, f32x4.sub(abSum, cdSum));
  v128.store(out + 3 * gap, f32x4.sub(abDifference, cdDifference));
}

/** Stores the transform of eight vectors, `gap` bytes apart. */
// @inline
function storeEight(
  out: usize,
  gap: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  e: v128,
  f: v128,
  g: v128,
  h: v128,
): void {
  const far = out + 4 * gap;
  storeAcross(out, gap, f32x4.add(a, e), f32x4.add(b, f), f32x4.add(c, g), f32x4.add(d, h));
  storeAcross(far, gap, f32x4.sub(a, e), f32x4.sub(b, f), f32x4.sub(c, g), f32x4.sub(d, h));
}

function shortHadamard(out: usize, x: usize, wrap: i32, factors: usize, total: i32, size: i32): void {
  for (let i = 0; i < total; i++) set32(out, i, get32(x, i & wrap) * get32(factors, i));
  for (let half = 1; half < size; half <<= 1) {
    for (let i = 0; i < total; i++) {
      if (i & half) continue;
      const a = get32(out, i);
      const b = get32(out, i + half);
      set32(out, i, a + b);
      set32(out, i + half, a - b);
    }
  }
}

/**
 * Each block of `out` = H (factors * x), for `total` values in blocks of `size`, a power of two. With `shared`, x is
 * one block that serves them all; otherwise it may be `out`.
 */
export function hadamard(out: usize, x: usize, shared: i32, factors: usize, total: i32, size: i32): void {
  if (size < 16) {
    shortHadamard(out, x, shared ? size - 1 : -1, factors, total, size);
    return;
  }
  const bytes = (<usize>total) << 2;
  const blockBytes = (<usize>size) << 2;
  const wrap: usize = shared ? blockBytes - 1 : ~0;
  let i: usize = 0;
  // Testing at the end lets V8 keep the constants in registers.
  do {
    const from = x + (i & wrap);
    const a = withinLanes(f32x4.mul(v128.load(from), v128.load(factors + i)));
    const b = withinLanes(f32x4.mul(v128.load(from, 16), v128.load(factors + i, 16)));
    const c = withinLanes(f32x4.mul(v128.load(from, 32), v128.load(factors + i, 32)));
    const d = withinLanes(f32x4.mul(v128.load(from, 48), v128.load(factors + i, 48)));
    storeAcross(out + i, 16, a, b, c, d);
    i += 64;
  } while (i < bytes);
  let gap: usize = 64;
  // Each pass is bound by its loads and stores, so it takes as many levels as the registers allow.
  for (; gap << 3 <= blockBytes && gap << 4 !== blockBytes; gap <<= 3) {
    for (let p = out; p < out + bytes; p += 7 * gap) {
      for (const end = p + gap; p < end; p += 16) {
        const q = p + 4 * gap;
        storeEight(
          p,
          gap,
          v128.load(p),
          v128.load(p + gap),
          v128.load(p + 2 * gap),
          v128.load(p + 3 * gap),
          v128.load(q),
          v128.load(q + gap),
          v128.load(q + 2 * gap),
          v128.load(q + 3 * gap),
        );
      }
    }
  }
  for (; gap << 2 <= blockBytes; gap <<= 2) {
    for (let p = out; p < out + bytes; p += 3 * gap) {
      for (const end = p + gap; p < end; p += 16) {
        storeAcross(p, gap, v128.load(p), v128.load(p + gap), v128.load(p + 2 * gap), v128.load(p + 3 * gap));
      }
    }
  }
  if (gap === blockBytes) return;
  for (let p = out; p < out + bytes; p += gap) {
    for (const end = p + gap; p < end; p += 16) {
      const a = v128.load(p);
      const b = v128.load(p + gap);
      v128.store(p, f32x4.add(a, b));
      v128.store(p + gap, f32x4.sub(a, b));
    }
  }
}

/** x[i] += signs[i] * x[half + i], for a multiple of 4. The transform of that is the first half of a longer one. */
export function foldHalves(x: usize, signs: usize, half: i32): void {
  const gap = (<usize>half) << 2;
  for (const end = x + gap; x < end; x += 16, signs += 16)
    v128.store(x, mulAdd32(v128.load(x), v128.load(signs), v128.load(x + gap)));
}

/** x = x * scales + shift + phases, where `phases` may be 0 for none. */
export function scaleShift(x: usize, n: i32, scales: usize, phases: usize, shift: f32): void {
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const y = mulAdd32(f32x4.splat(shift), v128.load(at32(x, i)), v128.load(at32(scales, i)));
    v128.store(at32(x, i), phases ? f32x4.add(y, v128.load(at32(phases, i))) : y);
  }
  for (; i < n; i++) set32(x, i, shift + get32(x, i) * get32(scales, i) + (phases ? get32(phases, i) : 0));
}

/**
 * out[k] = offsets[k] + the sum of weights * x over `terms` runs of `run` adjacent inputs, whose first columns are
 * listed in `columns`. A run of four or more, always a multiple of 4, is read in whole vectors.
 */
export function gatherProject(
  out: usize,
  outputs: i32,
  offsets: usize,
  columns: usize,
  weights: usize,
  terms: i32,
  run: i32,
  x: usize,
): void {
  for (let k = 0; k < outputs; k++, columns = at32(columns, terms)) {
    let total: f32 = offsets ? get32(offsets, k) : 0;
    if (run < 4) {
      for (let t = 0; t < terms; t++, weights = at32(weights, run)) {
        const from = at32(x, getInt(columns, t));
        total += load<f32>(weights) * load<f32>(from);
        if (run === 2) total += load<f32>(weights, 4) * load<f32>(from, 4);
      }
    } else {
      let sums = f32x4.splat(0);
      for (let t = 0; t < terms; t++) {
        let from = at32(x, getInt(columns, t));
        for (const end = at32(from, run); from < end; from += 16, weights += 16) {
          sums = mulAdd32(sums, v128.load(weights), v128.load(from));
        }
      }
      sums = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
      total += f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
    }
    set32(out, k, total);
  }
}
