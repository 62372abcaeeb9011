// How much the rare rows of earlier chunks should count now: Algorithm 3.3 of Wu et al.

import { read } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { moments, type RowBuffer } from "./row-buffer.js";

/** The rare rows that one chunk brought, and their share of it. */
export interface Haul {
  count: number;
  share: number;
}

/**
 * The sampling weight of each row of `kept`, whose runs `hauls` lists from the oldest to the present chunk's.
 * Columns are taken as independent Gaussians within a chunk. Where either chunk has under two rows, the weight is 1.
 */
export function importanceWeights(kept: RowBuffer, hauls: readonly Haul[]): number[] {
  const weights = new Array<number>(kept.count).fill(1);
  const latest = hauls[hauls.length - 1];
  if (latest.count < 2) return weights;
  const now = moments(kept, kept.count - latest.count, latest.count);
  // A column that is constant within a chunk, as indicators often are, would otherwise have an infinite density.
  const floors = moments(kept, 0, kept.count).map(({ variance }) => 1e-3 * variance + 1e-100);
  const logDensity = (fit: typeof now, x: number): number =>
    fit.reduce((sum, { mean, variance }, j) => {
      const [gap, spread] = [read(x, j) - mean, Math.max(variance, floors[j])];
      return sum - (core.log(spread) + (gap * gap) / spread) / 2;
    }, 0);
  let start = 0;
  for (const { count, share } of hauls.slice(0, -1)) {
    const then = moments(kept, start, count);
    for (let i = start; i < start + count && count >= 2; i++) {
      const logRatio = core.log(latest.share / share) + logDensity(now, kept.row(i)) - logDensity(then, kept.row(i));
      // Eq. 3.5 squashes the ratio itself, not its logarithm, so no row weighs less than 0.378.
      weights[i] = core.sigmoid(core.exp(Math.min(logRatio, 50)) - 0.5);
    }
    start += count;
  }
  return weights;
}
