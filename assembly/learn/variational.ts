// Salas, Roberts and Osborne, "A Variational Bayesian State-Space Approach to Online Passive-Aggressive Regression".
import { at, get, set } from "../math/access";
import { besselRatio } from "../math/bessel";
import { truncatedMoments } from "../math/truncated-normal";

// A belief is these values: three hyperparameters, and then what is inferred anew on each row.
const SHAPE = 0;
const RATE = 1;
const EPSILON = 2;
const DRIFT_PRECISION = 3;
const NOISE_PRECISION = 4;
const OFFSET = 5;
const OFFSET_VARIANCE = 6;

/**
 * Iterates Eq. 17-23 to their fixed point for one row. The paper lists this before the Kalman step on which it depends;
 * here each pass takes that step on paper, from the same prior. The row enters by its residual, x'S x, |S x|^2 and |x|^2.
 */
export function inferVariational(
  belief: usize,
  exactNoise: i32,
  iterations: i32,
  tolerance: f64,
  dimensions: f64,
  residual: f64,
  variance: f64,
  projected: f64,
  norm: f64,
): void {
  for (let pass = 0; pass < iterations; pass++) {
    const alpha = get(belief, DRIFT_PRECISION);
    const beta = get(belief, NOISE_PRECISION);
    const offset = get(belief, OFFSET);
    const offsetVariance = get(belief, OFFSET_VARIANCE);
    const prior = variance + norm / alpha;
    const total = prior + 1 / beta;
    const step = (residual - offset) / total;
    const left = offset + step / beta;
    const direction = projected + (2 * variance + norm / alpha) / alpha;

    // Eq. 17, whose denominator is a difference of traces and so may not be positive.
    const spread = 2 * get(belief, RATE) + direction * (step * step - 1 / total) + dimensions / alpha;
    const newAlpha = spread > 0 ? min(max((2 * get(belief, SHAPE)) / spread, 1e-12), 1e12) : alpha;
    // Eq. 18-19 as printed, or the mean of the posterior that the model implies.
    const root = sqrt(max((left - offset) * (left - offset) + prior / (beta * total) + offsetVariance, 1e-12));
    const newBeta = (exactNoise ? 1 : besselRatio(root)) / root;
    // Eq. 20-23.
    truncatedMoments(at(belief, OFFSET), left, 1 / sqrt(beta), get(belief, EPSILON));
    set(belief, DRIFT_PRECISION, newAlpha);
    set(belief, NOISE_PRECISION, newBeta);

    const precisions = max(abs(newAlpha / alpha - 1), abs(newBeta / beta - 1));
    const moments = max(abs(get(belief, OFFSET) - offset), abs(get(belief, OFFSET_VARIANCE) - offsetVariance));
    if (max(precisions, moments) < tolerance) return;
  }
}
