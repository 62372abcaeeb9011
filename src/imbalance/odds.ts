import { core } from "../wasm/modules.js";

/** No probability is taken as closer to 0 or 1 than this, so that its logarithm stays finite. */
const LEAST = 1e-12;

export function logOf(probability: number): number {
  return core.log(Math.max(probability, LEAST));
}

/** The log odds of a probability. */
export function logit(probability: number): number {
  return logOf(probability) - logOf(1 - probability);
}
