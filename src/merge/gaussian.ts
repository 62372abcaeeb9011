// Moves the Gaussian of a second-order learner to and from square matrices in scratch.
import type { GaussianHead } from "../linear/gaussian-head.js";
import { copy, release, requireMemory, scratch, scratchMark, write } from "../wasm/memory.js";
import { algebra, gaussian } from "../wasm/modules.js";
import { cannotMerge } from "./common.js";

/** The length of a head's mean without its padding. It refuses a width whose matrices would not fit. */
export function orderOf(head: GaussianHead): number {
  const n = head.state.width + 1;
  requireMemory(80 * n * n, `Merging covariances of ${n - 1} columns`, "Use a diagonal covariance, or fewer columns.");
  return n;
}

/** Writes the covariance. An absent intercept gets a variance of 1: it touches no weight, so it changes no result. */
export function readCovariance(out: number, head: GaussianHead, intercept: boolean): void {
  gaussian.symmetricUnpack(out, head.state.spread.ptr, orderOf(head));
  if (!intercept) write(out, 0, 1);
}

export function writeGaussian(head: GaussianHead, mean: number, covariance: number, intercept: boolean): void {
  const n = orderOf(head);
  if (!intercept) {
    for (let i = 0; i < n; i++) write(covariance, i * n, 0);
    write(mean, 0, 0);
  }
  copy(head.state.mean.ptr, mean, n);
  gaussian.symmetricPack(head.state.spread.ptr, covariance, n);
}

/** Overwrites a positive definite matrix with its Cholesky factor. */
export function factor(matrix: number, n: number): void {
  if (algebra.cholesky(matrix, n)) return;
  const remedy = "Scale the columns with a frozen StandardScaler, or raise the regularization.";
  throw cannotMerge(`A covariance is singular to working precision. ${remedy}`);
}

/** Overwrites a positive definite matrix with its inverse. */
export function invert(matrix: number, n: number): void {
  const mark = scratchMark();
  factor(matrix, n);
  algebra.choleskyInverse(matrix, matrix, n, scratch(n * n));
  release(mark);
}
