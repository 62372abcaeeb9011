import { at } from "../math/access";

// @inline
function horner(constant: f32, x: v128, rest: v128): v128 {
  return f32x4.add(f32x4.splat(constant), f32x4.mul(x, rest));
}

/** Writes 1 / (1 + 2^t) as float64 for n float32 values t, within 2e-7; n is rounded up to a multiple of 4. */
export function sigmoids(out: usize, exponents: usize, n: i32): void {
  for (const end = at(out, n); out < end; out += 32, exponents += 16) {
    // `pmax` also turns the NaN of an overflow into a number.
    const t = f32x4.pmin(f32x4.splat(60), f32x4.pmax(f32x4.splat(-60), v128.load(exponents)));
    // Adding 1.5 * 2^23 + 127 rounds t, and leaves it in the low bits as a biased exponent.
    const shifted = f32x4.add(t, f32x4.splat(12583039));
    const r = f32x4.sub(t, f32x4.sub(shifted, f32x4.splat(12583039)));
    const high = horner(0.009618129, r, horner(0.0013333558, r, f32x4.splat(0.0001540353)));
    const series = horner(1, r, horner(0.6931472, r, horner(0.2402265, r, horner(0.05550411, r, high))));
    const y = f32x4.div(f32x4.splat(1), horner(1, series, i32x4.shl(shifted, 23)));
    v128.store(out, f64x2.promote_low_f32x4(y));
    v128.store(out, f64x2.promote_low_f32x4(v128.shuffle<f32>(y, y, 2, 3, 2, 3)), 16);
  }
}
