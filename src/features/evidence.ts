import { copy, copyOut, scratch, scratchOf, write } from "../wasm/memory.js";
import { algebra, core, features } from "../wasm/modules.js";

/** The values `first`, `first` times `ratio`, and so on. */
export function geometric(first: number, ratio: number, count: number): number[] {
  const values = [first];
  while (values.length < count) values.push(values[values.length - 1] * ratio);
  return values;
}

/**
 * The `gamma` and the ratio of noise to signal, among those offered, that give an exact Gaussian process the greatest
 * marginal likelihood on some points. Each gamma costs the cube of their number.
 */
export function bestEvidence(
  points: readonly (readonly number[])[],
  targets: readonly number[],
  gammas: readonly number[],
  ridges: readonly number[],
): { gamma: number; regularization: number } {
  const n = points.length;
  const rows = points.map(scratchOf);
  const [y, distances, vectors, values, work] = [
    scratchOf(targets),
    scratch(n * n),
    scratch(n * n),
    scratch(n),
    scratch(2 * n),
  ];
  for (let i = 0; i < n * n; i++)
    write(distances, i, core.squaredDistance(rows[i % n], rows[Math.floor(i / n)], points[0].length));
  let best = { gamma: gammas[0], regularization: ridges[0], loss: Infinity };
  for (const gamma of gammas) {
    copy(vectors, distances, n * n);
    features.exponentiate(vectors, n * n, -gamma);
    algebra.symmetricEigen(vectors, n, values, work);
    algebra.matrixVector(work, vectors, y, n, n);
    const [spectrum, turned] = [copyOut(values, n), copyOut(work, n)];
    for (const regularization of ridges) {
      const variances = spectrum.map((value) => Math.max(value, 0) + regularization);
      // The signal variance has a closed form, which is put in here.
      const signal = variances.reduce((sum, variance, i) => sum + (turned[i] * turned[i]) / variance, 1e-300);
      const loss = variances.reduce((sum, variance) => sum + core.log(variance), n * core.log(signal));
      if (loss < best.loss) best = { gamma, regularization, loss };
    }
  }
  return best;
}
