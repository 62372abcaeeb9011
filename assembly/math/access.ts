// Indexed access to arrays that are only pointers.

// @inline
export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

// @inline
export function get(array: usize, index: i32): f64 {
  return load<f64>(at(array, index));
}

// @inline
export function set(array: usize, index: i32, value: f64): void {
  store<f64>(at(array, index), value);
}

// @inline
export function add(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}

// @inline
export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

// @inline
export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

/** The sum of both lanes. */
// @inline
export function lanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a * b, rounded twice. A fused multiply-add would give different bits on different processors. */
// @inline
export function mulAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The values at two indices, as the lanes of one pair. */
// @inline
export function getPair(array: usize, first: i32, second: i32): v128 {
  return f64x2(get(array, first), get(array, second));
}

// @inline
export function setPair(array: usize, first: i32, second: i32, pair: v128): void {
  set(array, first, f64x2.extract_lane(pair, 0));
  set(array, second, f64x2.extract_lane(pair, 1));
}
