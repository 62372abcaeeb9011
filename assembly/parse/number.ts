// Decimal numbers out of bytes. A result is the correctly rounded one, as JavaScript's Number gives, or there is none.
// Every run of bytes ends in a line break, which stops all loops, so nothing here tests for the end.

const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;

// @inline
export function byteAt(p: usize): i32 {
  return <i32>load<u8>(p);
}

/** The value of a digit; 10 or more for any other byte. */
// @inline
export function digitAt(p: usize): u32 {
  return <u32>(byteAt(p) - 48);
}

// @inline
function power(exponent: i32): f64 {
  return load<f64>(POWERS + ((<usize>exponent) << 3));
}

// @inline
function upperHalf(x: f64): f64 {
  const spread = 134217729.0 * x;
  return spread - (spread - x);
}

/** a * b - product exactly, where product is the rounded a * b. Dekker, "A Floating-Point Technique for Extending the Available Precision". */
function productError(a: f64, b: f64, product: f64): f64 {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

/** mantissa * 10^exponent in twice the precision; NaN if that leaves the rounding in doubt. */
function scaleWide(mantissa: u64, exponent: i32): f64 {
  if (exponent < -250 || exponent > 250) return NaN;
  let high = <f64>mantissa;
  let low = <f64>(<i64>(mantissa - <u64>high));
  for (let left = abs(exponent); left > 0; left -= 22) {
    const factor = power(min(left, 22));
    const before = high;
    if (exponent > 0) {
      high = before * factor;
      low = productError(before, factor, high) + low * factor;
    } else {
      high = before / factor;
      const back = high * factor;
      low = (before - back - productError(high, factor, back) + low) / factor;
    }
  }
  const doubt = high * 1e-27;
  const result = high + (low + doubt);
  return result === high + (low - doubt) ? result : NaN;
}

/** How many digits of a mantissa follow its leading zeros. */
function significantDigits(start: usize, end: usize): i32 {
  let count = 0;
  for (let p = start; p < end; p++) if (digitAt(p) < 10 && (count > 0 || digitAt(p) > 0)) count++;
  return count;
}

/** Stores the number at `start` in `out` and returns its end, or returns 0 and leaves it to the caller's slow path. */
// @inline
export function scanNumber(start: usize, point: i32, out: usize): usize {
  const sign = byteAt(start);
  const first = start + <usize>(sign === MINUS) + <usize>(sign === PLUS);
  let p = first;
  let mantissa: u64 = 0;
  let exponent = 0;
  for (; digitAt(p) < 10; p++) mantissa = mantissa * 10 + digitAt(p);
  let digits = <i32>(p - first);
  if (byteAt(p) === point) {
    const fraction = ++p;
    // Four digits at a time, as in Lemire, "Number Parsing at a Gigabyte per Second".
    for (
      let word = load<u32>(p) - 0x30303030;
      ((word | (word + 0x76767676)) & 0x80808080) === 0;
      word = load<u32>(p) - 0x30303030
    ) {
      const pairs = (word * 10 + (word >>> 8)) & 0x00ff00ff;
      mantissa = mantissa * 10000 + <u64>((pairs * 0x00640001) >>> 16);
      p += 4;
    }
    for (; digitAt(p) < 10; p++) mantissa = mantissa * 10 + digitAt(p);
    exponent = <i32>(fraction - p);
    digits -= exponent;
  }
  if (digits === 0 || (digits > 19 && significantDigits(first, p) > 19)) return 0;
  if ((byteAt(p) | 32) === 101) {
    const exponentSign = byteAt(++p);
    if (exponentSign === MINUS || exponentSign === PLUS) p++;
    const from = p;
    let written = 0;
    for (; digitAt(p) < 10; p++) written = written * 10 + <i32>digitAt(p);
    if (p === from || p - from > 4) return 0;
    exponent += exponentSign === MINUS ? -written : written;
  }
  let value = <f64>(<i64>mantissa);
  // Both operands are exact, so one rounding is the right one: Clinger, "How to Read Floating Point Numbers Accurately".
  if (mantissa >> 53 === 0 && <u32>(exponent + 22) <= 22) {
    if (exponent !== 0) value /= power(-exponent);
  } else {
    value = scaleWide(mantissa, exponent);
    if (!(value < 1e29)) return 0;
  }
  store<u64>(out, reinterpret<u64>(value) | ((<u64>(sign === MINUS)) << 63));
  return p;
}
