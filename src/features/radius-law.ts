// The lengths of the frequencies that make Fourier features match a polynomial kernel on the unit sphere.

import { copyOut, scratch, scratchOf } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { power } from "./sketch-variance.js";

const RADII = 128;
const DISTANCES = 48;

/** The mean of cos(z u_1) over unit vectors u, which is the hypergeometric function 0F1(; dimensions / 2; -z^2 / 4). */
function meanCosine(z: number, dimensions: number): number {
  if (dimensions > 128) return core.exp((-z * z) / (2 * dimensions));
  const q = (z * z) / 4;
  const series = (order: number): number => {
    let sum = 1;
    for (let k = 40; k > 0; k--) sum = 1 - (sum * q) / (k * (order + k - 1));
    return sum;
  };
  // The series cancels badly unless its order is large, so it starts high and comes down by a stable recurrence.
  let order = dimensions / 2 + Math.ceil(q / 6);
  let [above, value] = [series(order + 1), series(order)];
  for (; order > dimensions / 2; order--) [above, value] = [value, value - (q * above) / (order * (order - 1))];
  return value;
}

/** Minimises w'G w / 2 - b'w over weights that sum to 1, moving weight between the best pair at each step. */
function onSimplex(G: Float64Array, b: Float64Array): Float64Array {
  const n = b.length;
  const weights = new Float64Array(n);
  const slopes = b.map((value, i) => G[i] - value);
  weights[0] = 1;
  for (let step = 0; step < 1000; step++) {
    const to = slopes.indexOf(Math.min(...slopes));
    let [from, amount, gain] = [0, 0, 0];
    for (let i = 0; i < n; i++) {
      const fall = slopes[i] - slopes[to];
      const curve = G[i * n + i] + G[to * n + to] - 2 * G[i * n + to] + 1e-15;
      const move = Math.min(weights[i], fall / curve);
      const saved = move * (fall - (curve * move) / 2);
      if (saved > gain) [from, amount, gain] = [i, move, saved];
    }
    if (gain < 1e-13) break;
    weights[from] -= amount;
    weights[to] += amount;
    for (let i = 0; i < n; i++) slopes[i] += amount * (G[to * n + i] - G[from * n + i]);
  }
  return weights;
}

/**
 * A law on the radii 0, `step`, 2 `step`... under which the features estimate (1 - (distance / range)^2)^degree. The
 * thesis fits a clipped mixture of Gaussians by gradient descent; least squares on a grid needs no start or step size.
 */
export function radiusLaw(dimensions: number, degree: number, range: number): { step: number; weights: Float64Array } {
  // For a high degree the kernel is near a Gaussian, whose radii gather around sqrt(2 degree dimensions) / range.
  const step = (Math.sqrt(2 * degree) * (1.5 * Math.sqrt(dimensions) + 4)) / range / RADII;
  const distances = Array.from({ length: DISTANCES }, (_, i) => (2 * (i + 1)) / DISTANCES);
  const kernel = scratchOf(distances.map((distance) => power(1 - power(distance / range, 2), degree)));
  const curves = Array.from({ length: RADII }, (_, k) => distances.map((t) => meanCosine(k * step * t, dimensions)));
  const A = scratchOf(curves.flat());
  const G = scratch(RADII * RADII);
  const b = scratch(RADII);
  algebra.gram(G, A, RADII, DISTANCES);
  algebra.matrixVector(b, A, kernel, RADII, DISTANCES);
  return { step, weights: onSimplex(copyOut(G, RADII * RADII), copyOut(b, RADII)) };
}
