import { copy, read, release, scratch, scratchMark } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import type { Vector } from "../wasm/store.js";

/**
 * Fills an empty `whitening` from the kernel matrix of n landmarks, whose rows `kernelRow` writes to scratch: each of the
 * `most` leading eigenvectors over the root of its eigenvalue, while that exceeds the share `tolerance` of the largest.
 * Returns how many there are.
 */
export function whiten(
  whitening: Vector,
  n: number,
  most: number,
  tolerance: number,
  kernelRow: (index: number) => number,
): number {
  const vectors = scratch(n * n);
  const values = scratch(n);
  const mark = scratchMark();
  for (let i = 0; i < n; i++, release(mark)) copy(vectors + 8 * i * n, kernelRow(i), n);
  algebra.symmetricEigen(vectors, n, values, scratch(2 * n));
  const floor = Math.max(tolerance, n * Number.EPSILON) * Math.abs(read(values, 0));
  let rank = 0;
  for (; rank < Math.min(n, most) && read(values, rank) > floor; rank++) {
    whitening.resize((rank + 1) * n);
    core.scale(whitening.ptr + 8 * rank * n, 1 / Math.sqrt(read(values, rank)), vectors + 8 * rank * n, n);
  }
  return rank;
}
