// Float64 features that depend on landmarks or on a fixed basis.
import { at, get, mulAdd, set } from "../math/access";
import { columnOf } from "../math/row";

/**
 * Writes the squared distances from a row to n landmarks. `table` has a row of `stride` values, an even number, for each
 * of `width` columns; `norms` holds the landmarks' squared lengths, which only a sparse row needs.
 */
export function landmarkDistances(
  out: usize,
  n: i32,
  table: usize,
  stride: i32,
  width: i32,
  norms: usize,
  values: usize,
  indices: usize,
  count: i32,
): void {
  const bytes = (<usize>n) << 3;
  const whole = !indices && count >= width;
  if (whole) memory.fill(out, 0, bytes + 8);
  else memory.copy(out, norms, bytes + 8);
  let beyond: f64 = 0;
  for (let i = 0; i < count; i++) {
    const column = columnOf(indices, i);
    if (column >= width) {
      beyond += get(values, i) * get(values, i);
      continue;
    }
    const x = v128.load64_splat(at(values, i));
    const landmarks = at(table, column * stride);
    for (let k: usize = 0; k < bytes; k += 16) {
      const landmark = v128.load(landmarks + k);
      const gap = f64x2.sub(x, landmark);
      // (x - l)^2 for a whole row; otherwise that less the l^2 which the norm already holds.
      v128.store(out + k, mulAdd(v128.load(out + k), whole ? gap : x, whole ? gap : f64x2.sub(gap, landmark)));
    }
  }
  for (let k = 0; k < n; k++) set(out, k, max(get(out, k) + beyond, 0));
}

/** x = exp(factor * x) */
export function exponentiate(x: usize, n: i32, factor: f64): void {
  for (let i = 0; i < n; i++) set(x, i, Math.exp(factor * get(x, i)));
}

/** out = a * b, value by value; `out` may be either. */
export function multiply(out: usize, a: usize, b: usize, n: i32): void {
  for (const end = at(out, n & ~1); out < end; out += 16, a += 16, b += 16) {
    v128.store(out, f64x2.mul(v128.load(a), v128.load(b)));
  }
  if (n & 1) store<f64>(out, load<f64>(a) * load<f64>(b));
}

/** out[i] = amplitudes[i] * sin((i + 1) t), by the three-term recurrence from the sine and cosine of t. */
export function harmonics(out: usize, n: i32, amplitudes: usize, sine: f64, cosine: f64): void {
  let before: f64 = 0;
  for (let i = 0; i < n; i++) {
    set(out, i, get(amplitudes, i) * sine);
    const next = 2 * cosine * sine - before;
    before = sine;
    sine = next;
  }
}
