// How unlike the kernels of a dictionary are, and the graph that follows (Ghari, Algorithm 4).
import { algebra, experts } from "../wasm/modules.js";
import type { KernelDictionary } from "./kernel-dictionary.js";

/** The integral over a line of the product of kernels a <= b. */
function overlap({ gammas, gaussians }: KernelDictionary, a: number, b: number): number {
  if (b < gaussians) return Math.sqrt(Math.PI / (gammas[a] + gammas[b]));
  if (a >= gaussians) return 2 / (gammas[a] + gammas[b]);
  const deviation = Math.sqrt(0.5 / gammas[a]);
  const x = deviation * gammas[b];
  return 2 * deviation * (x >= 2 ? experts.millsRatio(x) : algebra.normalCdf(-x) / algebra.normalDensity(x));
}

/** The integral of the squared difference of each pair of kernels, over so many dimensions. */
export function divergences(dictionary: KernelDictionary, dimensions: number): number[][] {
  const inner = (a: number, b: number): number =>
    Math.min(algebra.pow(overlap(dictionary, Math.min(a, b), Math.max(a, b)), dimensions), 1e300);
  const own = dictionary.gammas.map((_, a) => inner(a, a));
  return own.map((_, a) => own.map((_, b) => own[a] + own[b] - 2 * inner(a, b)));
}

/** Each kernel points to itself and gains, one by one, the outsider that is least like its members. */
export function similarityGraph(divergence: readonly number[][], budget: number): number[][] {
  return divergence.map((first, node) => {
    const out = [node];
    const totals = first.slice();
    totals[node] = Number.NEGATIVE_INFINITY;
    while (out.length < Math.min(budget, totals.length)) {
      const next = totals.indexOf(Math.max(...totals));
      out.push(next);
      for (let i = 0; i < totals.length; i++) totals[i] += divergence[next][i];
      totals[next] = Number.NEGATIVE_INFINITY;
    }
    return out;
  });
}
