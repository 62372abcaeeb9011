// Salas, "Bayesian Online Learning for Online Portfolio Selection", chapters 4 and 8.
//
// Each loss is a scale mixture of Gaussians, so that a row acts as one Gaussian observation. Inference writes the `step`
// and the `gain` of that observation to `out`, as `gaussianStep` takes them.
import { set } from "../math/access";
import { millsRatio, normalCdf, normalDensity } from "../math/special";

const PASSES = 500;
const TOLERANCE: f64 = 1e-10;
const LEAST_VARIANCE: f64 = 1e-12;

/** Eq. 4.80-4.92. After the step and the gain it writes the slopes of the row's bound in C and in epsilon. */
export function inferInsensitive(out: usize, c: f64, epsilon: f64, residual: f64, variance: f64): void {
  let left = residual;
  let spread = max(variance, LEAST_VARIANCE);
  let above: f64 = 0;
  let below: f64 = 0;
  for (let pass = 0, settled = false; pass < PASSES && !settled; pass++) {
    above = sqrt((left - epsilon) * (left - epsilon) + spread);
    below = sqrt((left + epsilon) * (left + epsilon) + spread);
    const centre = (epsilon * (below - above)) / (above + below);
    const noise = (2 * above * below) / (c * (above + below));
    const step = (residual - centre) / (variance + noise);
    const newLeft = centre + noise * step;
    const newSpread = max((variance * noise) / (variance + noise), LEAST_VARIANCE);
    settled = abs(newLeft - left) <= TOLERANCE * above && abs(newSpread - spread) <= TOLERANCE * spread;
    left = newLeft;
    spread = newSpread;
    set(out, 0, step);
    set(out, 1, 1 / noise);
  }
  // Eq. 4.115 lacks the term in `below`, without which it is no bound and drives both parameters to infinity.
  const inside = (c * epsilon) / (1 + c * epsilon);
  set(out, 2, 1 / c + epsilon * inside - (above + below) / 2);
  set(out, 3, c * inside + (c / 2) * ((left - epsilon) / above - (left + epsilon) / below));
}

/** Section 8.1.2, completed, for the hinge loss. `margin` and the step are both signed by the label. */
export function inferHinge(out: usize, c: f64, margin: f64, variance: f64): void {
  let root = sqrt((1 - margin) * (1 - margin) + max(variance, LEAST_VARIANCE));
  for (let pass = 0, settled = false; pass < PASSES && !settled; pass++) {
    const noise = (2 * root) / c;
    const step = (1 + root - margin) / (variance + noise);
    const shortfall = noise * step - root;
    const newRoot = sqrt(shortfall * shortfall + max((variance * noise) / (variance + noise), LEAST_VARIANCE));
    settled = abs(newRoot - root) <= TOLERANCE * root;
    root = newRoot;
    set(out, 0, step);
    set(out, 1, 1 / noise);
  }
}

/** The mass that one exponential tail of the noise adds, at a distance `beyond` its start. */
function tail(c: f64, beyond: f64, deviation: f64): f64 {
  const t = c * deviation - beyond / deviation;
  // The printed product of an exponential and a normal tail overflows; Mills' ratio joins them.
  if (t >= 2) return normalDensity(beyond / deviation) * millsRatio(t);
  return Math.exp(c * ((c * deviation * deviation) / 2 - beyond)) * normalCdf(-t);
}

/** Section 4.3.7: the log density of a residual, which is epsilon-insensitive noise plus a Gaussian of this variance. */
export function insensitiveLogDensity(c: f64, epsilon: f64, residual: f64, variance: f64): f64 {
  const deviation = sqrt(max(variance, 1e-200));
  const beyond = abs(residual) - epsilon;
  const opposite = -abs(residual) - epsilon;
  const peak = Math.log(c / (2 * (1 + c * epsilon)));
  // Far out only the nearer tail is left, and its logarithm is known although it would underflow.
  if (beyond / deviation - c * deviation > 9) return peak + c * ((c * variance) / 2 - beyond);
  const flat = normalCdf(-beyond / deviation) - normalCdf(opposite / deviation);
  const mass = flat + tail(c, beyond, deviation) + tail(c, opposite, deviation);
  if (mass > 1e-290) return peak + Math.log(mass);
  // The Gaussian dominates and has underflowed, so its density is taken out as a factor.
  const z = beyond / deviation;
  const t = c * deviation - z;
  const ratio = t >= 2 ? millsRatio(t) : normalCdf(-t) / normalDensity(t);
  const other = opposite / deviation;
  const rest = Math.exp((z * z - other * other) / 2) * (millsRatio(c * deviation - other) - millsRatio(-other));
  return peak - (z * z) / 2 + Math.log(0.3989422804014327 * (millsRatio(z) + ratio + rest));
}
