import { at, get } from "../math/access";

/** How many of the values are at most `limit`. */
function countUpTo(values: usize, n: i32, limit: f64): i32 {
  const limits = f64x2.splat(limit);
  let counts = i64x2.splat(0);
  for (let i = 0; i + 1 < n; i += 2) counts = i64x2.sub(counts, f64x2.le(v128.load(at(values, i)), limits));
  const pairs = <i32>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
  return pairs + <i32>((n & 1) === 1 && get(values, n - 1) <= limit);
}

/**
 * The Kolmogorov-Smirnov distance between two samples of n values, which lie one after the other. It is positive if
 * the second is the higher where they differ most. For a few dozen values, counting without branches beats sorting.
 */
export function signedKolmogorovDistance(samples: usize, n: i32): f64 {
  let widest = 0;
  for (let i = 0; i < 2 * n; i++) {
    const gap = countUpTo(samples, n, get(samples, i)) - countUpTo(at(samples, n), n, get(samples, i));
    if (abs(gap) > abs(widest)) widest = gap;
  }
  return <f64>widest / <f64>n;
}
