// Arrays of float32.

// @inline
export function at32(array: usize, index: i32): usize {
  return array + ((<usize>index) << 2);
}

// @inline
export function get32(array: usize, index: i32): f32 {
  return load<f32>(at32(array, index));
}

// @inline
export function set32(array: usize, index: i32, value: f32): void {
  store<f32>(at32(array, index), value);
}

/** sum + a * b, rounded twice. */
// @inline
export function mulAdd32(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Stores the transpose of the 4 by 4 matrix with these rows. */
// @inline
export function storeTransposed(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(out, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(out, v128.shuffle<f64>(abLow, cdLow, 1, 3), 16);
  v128.store(out, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 32);
  v128.store(out, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 48);
}

/** The value within the bounds that every row keeps; 0 for the NaN of an overflow. */
// @inline
export function bounded(value: f64): f64 {
  if (abs(value) <= 1e30) return value;
  return isNaN(value) ? 0 : copysign(1e30, value);
}
