// The rules by which sparse kernel logistic regression keeps rows, as functions of the margin z.
import { core } from "../wasm/modules.js";

export const SAMPLINGS = ["offset", "all", "margin", "scaled", "cutoff", "derivative"] as const;

export interface LogisticSampling {
  readonly sampling: (typeof SAMPLINGS)[number];
  readonly sparsity: number;
  readonly cutoff: number;
  readonly learningRate: number;
}

/** ln(1 + e^-z), to full relative precision. */
function logLoss(z: number): number {
  const small = core.exp(-Math.abs(z));
  const sum = 1 + small;
  return Math.max(-z, 0) + (sum === 1 ? small : (core.log(sum) * small) / (sum - 1));
}

/** The chance of keeping a row: equation 5 for "margin", and the loss over its bound h (equation 6) for those with one. */
export function keepChance({ sampling, sparsity, cutoff, learningRate }: LogisticSampling, z: number): number {
  if (sampling === "margin") return (2 - learningRate) / (2 - learningRate + learningRate * core.sigmoid(z));
  if (sampling === "cutoff") return Number(z <= cutoff);
  if (sampling === "derivative") return core.sigmoid(-z) / sparsity;
  if (sampling === "all" || sparsity === 1) return 1;
  const shift = core.log(sparsity);
  if (sampling === "offset") return logLoss(z) / (shift + logLoss(z + shift));
  return z > 600 ? 1 / sparsity : logLoss(z) / logLoss(z - shift);
}

/** The step of a kept row, before the learning rate: -h'(z). */
export function keptStep({ sampling, sparsity }: LogisticSampling, z: number): number {
  if (sampling === "derivative") return sparsity;
  if (sampling === "offset") return core.sigmoid(-z - core.log(sparsity));
  return core.sigmoid(sampling === "scaled" ? core.log(sparsity) - z : -z);
}

/**
 * The probability at which a score stands still, where the expected steps of both classes cancel. Sampling moves that
 * away from the sigmoid, which the paper does not note. A cutoff has no such point, and keeps the sigmoid.
 */
export function restingProbability(rule: LogisticSampling, score: number): number {
  if (rule.sampling === "cutoff") return core.sigmoid(score);
  const [up, down] = [score, -score].map((z) => keepChance(rule, z) * keptStep(rule, z));
  return down / (down + up);
}
