// Reads a second-order learner, and takes its step naively.

import { call, copyOut, scratch } from "../../src/wasm/memory.js";
import { gaussian } from "../../src/wasm/modules.js";
import { apply } from "./algebra.js";
import { dot } from "./data.js";

/** The weights of a linear model without names, in order of column. */
export function weightsOf(model, label) {
  const { weights } = model.featureWeights(label);
  return Array.from({ length: model.width }, (_, i) => weights[`x[${i}]`] ?? 0);
}

/** A row-major array as nested rows. */
export const nested = (values, width) =>
  Array.from({ length: values.length / width }, (_, i) => [...values.slice(i * width, (i + 1) * width)]);

/** The full covariance of a model's weights, without the intercept unless asked. */
export function covarianceOf(model, intercept = false) {
  const size = model.width + 1;
  const S = call(() => {
    const out = scratch(size * size);
    gaussian.symmetricUnpack(out, model.state.head.state.spread.ptr, size);
    return nested(copyOut(out, size * size), size);
  });
  return intercept ? S : S.slice(1).map((row) => row.slice(1));
}

/** A belief `{ w, S }` after observing w.x, with this error and noise variance. */
export function kalman({ w, S }, x, error, noise) {
  const u = apply(S, x);
  const total = dot(x, u) + noise;
  return {
    w: w.map((value, i) => value + (u[i] * error) / total),
    S: S.map((row, i) => row.map((value, j) => value - (u[i] * u[j]) / total)),
  };
}

/** The integral of `f` from `low` to `high`, by the midpoint rule. */
export function integral(f, low, high, steps = 20_000) {
  let sum = 0;
  for (let i = 0.5; i < steps; i++) sum += f(low + ((high - low) * i) / steps);
  return (sum * (high - low)) / steps;
}

export const normalDensity = (x, mean, variance) =>
  Math.exp(-((x - mean) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
