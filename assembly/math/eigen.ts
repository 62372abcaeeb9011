// Eigendecomposition of a symmetric matrix: Householder reduction to a tridiagonal, then implicit QR steps with
// Wilkinson's shift (Golub and Van Loan, "Matrix Computations", section 8.3).
import { add, at, get, mulAdd, set } from "./access";
import { addScaled, argMax, dot, scale } from "./vector";

/** Leaves the tridiagonal in `diagonal` and `beside`, and in row k of A the unit reflector that cleared that row. */
function tridiagonalize(a: usize, n: i32, diagonal: usize, beside: usize, p: usize): void {
  for (let k = n - 1; k > 0; k--) {
    const v = at(a, k * n);
    set(diagonal, k, get(v, k));
    const norm = copysign(sqrt(dot(v, v, k)), get(v, k - 1));
    set(beside, k - 1, -norm);
    add(v, k - 1, norm);
    const length = dot(v, v, k);
    scale(v, length > 1e-290 ? 1 / sqrt(length) : 0, v, k);
    for (let i = 0; i < k; i++) set(p, i, 2 * dot(at(a, i * n), v, k));
    addScaled(p, -dot(p, v, k), v, k);
    for (let i = 0; i < k; i++) {
      addScaled(at(a, i * n), -get(v, i), p, k);
      addScaled(at(a, i * n), -get(p, i), v, k);
    }
  }
  set(diagonal, 0, get(a, 0));
}

/** Multiplies the reflectors out in place, so that the rows of A become the basis of the tridiagonal. */
function accumulate(a: usize, n: i32): void {
  for (let k = 0; k < n; k++) {
    const v = at(a, k * n);
    for (let i = 0; i < k; i++) addScaled(at(a, i * n), -2 * dot(at(a, i * n), v, k), v, k);
    memory.fill(v, 0, (<usize>n) << 3);
    set(v, k, 1);
  }
}

/** (x, y) = (c x + s y, c y - s x) */
function rotate(x: usize, y: usize, n: i32, c: f64, s: f64): void {
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) {
    const xs = v128.load(x);
    const ys = v128.load(y);
    v128.store(x, mulAdd(f64x2.mul(f64x2.splat(c), xs), f64x2.splat(s), ys));
    v128.store(y, mulAdd(f64x2.mul(f64x2.splat(c), ys), f64x2.splat(-s), xs));
  }
  if (!(n & 1)) return;
  const last = load<f64>(x);
  store<f64>(x, c * last + s * load<f64>(y));
  store<f64>(y, c * load<f64>(y) - s * last);
}

function qrStep(a: usize, n: i32, d: usize, e: usize, low: i32, high: i32): void {
  const half = (get(d, high - 1) - get(d, high)) / 2;
  const corner = get(e, high - 1);
  let x = get(d, low) - get(d, high) + corner * (corner / (half + copysign(Math.hypot(half, corner), half)));
  let bulge = get(e, low);
  for (let k = low; k < high; k++) {
    const r = Math.hypot(x, bulge);
    const c = r > 0 ? x / r : 1;
    const s = r > 0 ? bulge / r : 0;
    if (k > low) set(e, k - 1, r);
    const t = s * (get(d, k + 1) - get(d, k)) + 2 * c * get(e, k);
    add(d, k, s * t);
    add(d, k + 1, -s * t);
    x = c * t - get(e, k);
    set(e, k, x);
    if (k + 1 < high) {
      bulge = s * get(e, k + 1);
      set(e, k + 1, c * get(e, k + 1));
    }
    rotate(at(a, k * n), at(a, (k + 1) * n), n, c, s);
  }
}

/**
 * Overwrites the symmetric A with its eigenvectors, one in each row, and writes the eigenvalues, largest first.
 * `work` holds 2n values. Returns 1, or 0 if the iteration did not converge, which takes a NaN or an overflow.
 */
export function symmetricEigen(a: usize, n: i32, values: usize, work: usize): i32 {
  if (n === 0) return 1;
  const spare = at(work, n);
  tridiagonalize(a, n, values, work, spare);
  accumulate(a, n);
  let negligible: f64 = 0;
  for (let i = 0; i < n; i++) negligible = max(negligible, abs(get(values, i)) + (i ? abs(get(work, i - 1)) : 0));
  negligible *= f64.EPSILON;
  for (let high = n - 1, steps = 0; high > 0; ) {
    let low = high;
    while (low > 0 && !(abs(get(work, low - 1)) <= negligible)) low--;
    if (low === high) high--;
    else if (steps++ > 30 * n) return 0;
    else qrStep(a, n, values, work, low, high);
  }
  const bytes = (<usize>n) << 3;
  for (let i = 0; i < n; i++) {
    const best = i + argMax(at(values, i), n - i);
    const value = get(values, best);
    set(values, best, get(values, i));
    set(values, i, value);
    memory.copy(spare, at(a, best * n), bytes);
    memory.copy(at(a, best * n), at(a, i * n), bytes);
    memory.copy(at(a, i * n), spare, bytes);
  }
  return 1;
}
