import { FreshetError } from "../errors.js";
import { read, write } from "../wasm/memory.js";
import { algebra } from "../wasm/modules.js";

/**
 * Leaves at `matrix` the Cholesky factor of the n by n matrix whose lower triangle `fill` writes there. If rounding has
 * made that indefinite, it tries again with the diagonal raised by a few units in its last place, and then by more.
 */
export function factorize(matrix: number, n: number, fill: () => void): void {
  for (let jitter = 0; jitter < 1e6; jitter = Math.max(100 * jitter, 1e-15)) {
    fill();
    let largest = 0;
    for (let i = 0; i < n && jitter > 0; i++) largest = Math.max(largest, Math.abs(read(matrix, i * n + i)));
    for (let i = 0; i < n && jitter > 0; i++) {
      const entry = Math.abs(read(matrix, i * n + i));
      // Each column is raised in proportion to its own size first, so that a large one does not swamp the others.
      write(matrix, i * n + i, entry + jitter * (jitter < 1e-6 ? entry : largest));
    }
    if (algebra.cholesky(matrix, n)) return;
  }
  throw new FreshetError("INTERNAL", "A matrix is not finite. This is a fault in Freshet, or an edited model file.");
}
