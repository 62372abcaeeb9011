// The moments of a normal distribution that is cut to an interval.
import { set } from "./access";
import { normalCdf, normalDensity } from "./special";

/** Writes the mean and variance of N(centre, deviation^2) cut to [-limit, limit]. */
export function truncatedMoments(out: usize, centre: f64, deviation: f64, limit: f64): void {
  // By symmetry the centre is not negative. In deviations, it lies `gap` above the upper end of an interval of `width`.
  const gap = (abs(centre) - limit) / deviation;
  const width = (2 * limit) / deviation;
  /** The mean distance below the upper end, and the variance, in deviations. */
  let depth: f64;
  let variance: f64;
  if (gap < 30 && width > 0.05) {
    const far = gap + width;
    const mass = normalCdf(-gap) - normalCdf(-far);
    const nearShare = normalDensity(gap) / mass;
    const farShare = normalDensity(far) / mass;
    const shift = nearShare - farShare;
    depth = shift - gap;
    variance = 1 + gap * nearShare - far * farShare - shift * shift;
  } else {
    // The closed form underflows far out, and cancels on a narrow interval. Simpson's rule does neither.
    const reach = gap * width > 30 ? 30 / gap : width;
    const steps = 2 * (8 + <i32>(10 * abs(gap) * reach));
    let mass: f64 = 0;
    let first: f64 = 0;
    let second: f64 = 0;
    for (let i = 0; i <= steps; i++) {
      const u = (reach * <f64>i) / <f64>steps;
      const weight = <f64>(i === 0 || i === steps ? 1 : 2 + 2 * (i & 1)) * Math.exp(-u * (gap + u / 2));
      mass += weight;
      first += weight * u;
      second += weight * u * u;
    }
    depth = first / mass;
    variance = second / mass - depth * depth;
  }
  set(out, 0, copysign(min(max(limit - deviation * depth, 0), limit), centre));
  set(out, 1, max(variance, 0) * deviation * deviation);
}
