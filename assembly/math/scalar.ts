// Elementary functions. They are compiled into the module because those of JavaScript differ between engines.
import { get, set } from "./access";
import { argMax, scale, sum } from "./vector";

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function sigmoid(x: f64): f64 {
  const small = Math.exp(-abs(x));
  return (x >= 0 ? 1 : small) / (1 + small);
}

/** Turns margins into probabilities, in place. */
export function softmax(x: usize, n: i32): void {
  const top = get(x, argMax(x, n));
  for (let i = 0; i < n; i++) set(x, i, Math.exp(get(x, i) - top));
  scale(x, 1 / sum(x, n), x, n);
}
