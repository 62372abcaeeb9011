// One linear model for each kernel of a dictionary (Ghari, "Scalable Online Decision Making", chapter 1).
//
// A kernel has `pairs` float64 weights for its sines and then as many for its cosines. Its features are as
// sketch/kernel-dictionary.ts writes them. Results and settings have one value for each member of the subset.
import { add, at, get, lanes, mulAdd, set } from "../math/access";
import { argMax, scale } from "../math/vector";
import { member } from "../sketch/kernel-dictionary";

// @inline
function widen(features: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(features));
}

/** The bytes of one kernel's sines. */
// @inline
function halfBytes(pairs: i32): usize {
  return (<usize>((pairs + 3) & ~3)) << 2;
}

/** Writes each kernel's output, and the squared norm of its weights. */
export function kernelOutputs(
  outputs: usize,
  norms: usize,
  weights: usize,
  features: usize,
  pairs: i32,
  subset: usize,
  count: i32,
): void {
  const half = halfBytes(pairs);
  const gap = (<usize>pairs) << 3;
  for (let k = 0; k < count; k++) {
    const kernel = <usize>member(subset, k);
    let w = weights + 2 * gap * kernel;
    let z = features + 2 * half * kernel;
    let sines = f64x2.splat(0);
    let cosines = sines;
    let norm = sines;
    for (const end = at(w, pairs & ~1); w < end; w += 16, z += 8) {
      const a = v128.load(w);
      const b = v128.load(w + gap);
      sines = mulAdd(sines, a, widen(z));
      cosines = mulAdd(cosines, b, widen(z + half));
      norm = f64x2.add(norm, mulAdd(f64x2.mul(a, a), b, b));
    }
    set(outputs, k, lanes(f64x2.add(sines, cosines)));
    set(norms, k, lanes(norm));
    if (!(pairs & 1)) continue;
    add(outputs, k, load<f64>(w) * <f64>load<f32>(z) + load<f64>(w + gap) * <f64>load<f32>(z + half));
    add(norms, k, load<f64>(w) * load<f64>(w) + load<f64>(w + gap) * load<f64>(w + gap));
  }
}

/** out = keep * weights + step * features, for one kernel; `out` may be `weights`. */
export function kernelCombine(out: usize, keep: f64, weights: usize, step: f64, features: usize, pairs: i32): void {
  const half = halfBytes(pairs);
  const gap = (<usize>pairs) << 3;
  const keeps = f64x2.splat(keep);
  const steps = f64x2.splat(step);
  for (const end = at(out, pairs & ~1); out < end; out += 16, weights += 16, features += 8) {
    v128.store(out, mulAdd(f64x2.mul(keeps, v128.load(weights)), steps, widen(features)));
    v128.store(out + gap, mulAdd(f64x2.mul(keeps, v128.load(weights + gap)), steps, widen(features + half)));
  }
  if (!(pairs & 1)) return;
  store<f64>(out, keep * load<f64>(weights) + step * <f64>load<f32>(features));
  store<f64>(out + gap, keep * load<f64>(weights + gap) + step * <f64>load<f32>(features + half));
}

/** Writes the softmax of n logarithms. `cache` starts as 2n zeros, and keeps each exponent and then each power. */
export function cachedSoftmax(out: usize, logarithms: usize, n: i32, cache: usize): void {
  const powers = at(cache, n);
  // Measuring from a round number above the largest keeps the other exponents still when the largest moves.
  const top = 32 * ceil(get(logarithms, argMax(logarithms, n)) / 32);
  let total: f64 = 0;
  for (let i = 0; i < n; i++) {
    const exponent = get(logarithms, i) - top;
    if (exponent !== get(cache, i) || get(powers, i) === 0) set(powers, i, Math.exp(exponent));
    set(cache, i, exponent);
    total += get(powers, i);
  }
  scale(out, 1 / total, powers, n);
}

/** The mean of the outputs, weighted by the exponentials of `trust`, which has a logarithm for every kernel. */
export function blendOutputs(outputs: usize, trust: usize, subset: usize, count: i32): f64 {
  let top: f64 = -Infinity;
  for (let k = 0; k < count; k++) if (get(trust, member(subset, k)) > top) top = get(trust, member(subset, k));
  let total: f64 = 0;
  let blend: f64 = 0;
  for (let k = 0; k < count; k++) {
    const weight = Math.exp(get(trust, member(subset, k)) - top);
    total += weight;
    blend += weight * get(outputs, k);
  }
  return blend / total;
}

/**
 * The update of Algorithms 3 and 5: a gradient step on each kernel's loss, and an exponential step on its trust, both
 * divided by the probability with which the kernel was chosen (1 if `inclusion` is 0).
 */
export function learnKernels(
  weights: usize,
  trust: usize,
  features: usize,
  pairs: i32,
  subset: usize,
  count: i32,
  inclusion: usize,
  outputs: usize,
  norms: usize,
  target: f64,
  learningRate: f64,
  penalty: f64,
): void {
  for (let k = 0; k < count; k++) {
    const kernel = member(subset, k);
    const rate = inclusion ? learningRate / get(inclusion, k) : learningRate;
    const error = get(outputs, k) - target;
    add(trust, kernel, -rate * (error * error + penalty * get(norms, k)));
    // The thesis has no cap. The features have norm 1, so any longer step would leave a larger error than it found.
    const step = 2 * min(rate, 1 / (1 + penalty));
    const w = at(weights, 2 * pairs * kernel);
    kernelCombine(w, 1 - step * penalty, w, -step * error, features + 2 * halfBytes(pairs) * <usize>kernel, pairs);
  }
}
