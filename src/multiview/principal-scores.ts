import { scratchRandom } from "../core/random.js";
import { read, release, scratch, scratchMark, zeros } from "../wasm/memory.js";
import { algebra, core, multiview } from "../wasm/modules.js";
import { product } from "./matrices.js";

/** One view's centred rows, and the weight that brings its mean variance to 1. */
export interface CentredView {
  rows: number;
  width: number;
  weight: number;
}

const ROUNDS = 8;
/** Eigenvalues here are fourth powers of singular values. Below this share of the largest, one counts as zero. */
const RANK_TOLERANCE = 1e-14;

/**
 * Writes `count` rows of the leading principal components of the joined views, each with unit variance, by subspace
 * iteration. Components beyond the rank are normal draws, since a latent coordinate that starts at zero stays there.
 */
export function principalScores(
  out: number,
  views: readonly CentredView[],
  count: number,
  size: number,
  seed: number,
): void {
  const random = scratchRandom(seed, 0);
  const values = scratch(size);
  const mark = scratchMark();
  core.fillNormal(random, out, count * size, 1);
  for (let round = 0; round < ROUNDS; round++, release(mark)) {
    const images = zeros(count * size);
    for (const { rows, width, weight } of views) {
      const loadings = zeros(size * width);
      multiview.addOuterProducts(loadings, weight, out, rows, count, size, width);
      core.addScaled(images, 1, product(rows, loadings, count, size, width), count * size);
    }
    const axes = zeros(size * size);
    multiview.addOuterProducts(axes, 1, images, images, count, size, size);
    algebra.symmetricEigen(axes, size, values, scratch(2 * size));
    for (let j = 0; j < size; j++) {
      const kept = read(values, j) > RANK_TOLERANCE * Math.max(read(values, 0), 1);
      core.scale(axes + 8 * j * size, kept ? Math.sqrt(count / read(values, j)) : 0, axes + 8 * j * size, size);
    }
    algebra.multiplyTransposed(out, images, axes, count, size, size);
  }
  for (let j = 0; j < size; j++) {
    if (read(values, j) > RANK_TOLERANCE * Math.max(read(values, 0), 1)) continue;
    for (let i = 0; i < count; i++) core.fillNormal(random, out + 8 * (i * size + j), 1, 1);
  }
}
