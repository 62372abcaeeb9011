// Bayesian linear heads, one a class, that share a covariance S. With no classes there is one head, for a number.
import { add, at, get, set } from "../math/access";
import { softmax } from "../math/scalar";
import { symmetricAddDiagonal, symmetricGet } from "../math/symmetric";
import { addScaled, dot } from "../math/vector";

/** Shrinks a logit by its variance: MacKay, "The Evidence Framework Applied to Classification Networks". */
// @inline
export function moderation(variance: f64): f64 {
  return 1 / sqrt(1 + (Math.PI / 4) * variance);
}

/** Writes the moderated logit of each class, or the number. `variance` is x'S x. */
export function consultHeads(
  out: usize,
  classes: i32,
  means: usize,
  stride: i32,
  x: usize,
  n: i32,
  variance: f64,
): void {
  const factor = classes ? moderation(variance) : 1;
  for (let k = 0; k < max(classes, 1); k++) set(out, k, factor * dot(at(means, k * stride), x, n));
}

/**
 * Moves the means along `projected`, which is S x, given what `consultHeads` wrote to `said` (which is overwritten).
 * Returns the factor of the rank-one change to S. `noise` is the variance of a number. For classes this is an extended Kalman step, in which the softmax's
 * Hessian is replaced by the multiple of the identity that has its trace.
 */
export function teachHeads(
  said: usize,
  classes: i32,
  means: usize,
  stride: i32,
  projected: usize,
  n: i32,
  variance: f64,
  target: f64,
  noise: f64,
): f64 {
  if (!classes) {
    addScaled(means, (target - get(said, 0)) / (noise + variance), projected, n);
    return -1 / (noise + variance);
  }
  softmax(said, classes);
  const curvature = max(1 - dot(said, said, classes), 0);
  const damping = moderation(variance) / (1 + curvature * variance * moderation(variance) * moderation(variance));
  add(said, <i32>target, -1);
  for (let k = 0; k < classes; k++)
    if (abs(get(said, k)) > 1e-4) addScaled(at(means, k * stride), -damping * get(said, k), projected, n);
  const gain = (curvature * moderation(variance)) / max(classes - 1, 1);
  return -gain / (1 + gain * variance);
}

/** Like `teachHeads`, but a least-squares step towards the indicators of the classes. `said` holds plain products. */
export function teachIndicators(
  said: usize,
  classes: i32,
  means: usize,
  stride: i32,
  projected: usize,
  n: i32,
  variance: f64,
  label: i32,
): f64 {
  for (let k = 0; k < classes; k++)
    addScaled(at(means, k * stride), (<f64>(k === label) - get(said, k)) / (1 + variance), projected, n);
  return -1 / (1 + variance);
}

/** Lets the weights drift: each variance below `ceiling` gains `amount`. */
export function wander(spread: usize, n: i32, amount: f64, ceiling: f64): void {
  for (let i = 0; i < n; i++) if (symmetricGet(spread, i, i) < ceiling) symmetricAddDiagonal(spread, i, i + 1, amount);
}
