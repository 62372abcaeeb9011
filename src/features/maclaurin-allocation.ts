// Shares samples among the degrees of a series so that the kernel's mean squared error on some rows is least.
// Wacker, "Random Features for Dot Product Kernels and Beyond", algorithms 4 to 6 and appendix D.1.
import { Row } from "../core/row.js";
import { copy, copyOut, scratch, zeros } from "../wasm/memory.js";
import { algebra, core, features } from "../wasm/modules.js";
import { coefficients, dotScale, type SeriesSettings } from "./maclaurin-series.js";
import { isHadamard, paddedWidth } from "./product-plan.js";
import { factorMoments, power, sampleCovariance, sampleVariance } from "./sketch-variance.js";

/** For each degree, means over pairs of distinct rows: a sample's variance, two samples' covariance, and the squared bias of stopping there. */
interface Averages {
  variance: number[];
  covariance: number[];
  bias: number[];
}

/** A pointer to the mean of dense rows, in scratch. */
export function meanOf(rows: readonly Row[], width: number): number {
  const mean = zeros(width);
  for (const row of rows) core.addScaled(mean, 1 / rows.length, row.values, width);
  return mean;
}

/** A dense row less the point at `center`, in scratch. */
export function centered(row: Row, center: number): Row {
  const values = scratch(row.count);
  copy(values, row.values, row.count);
  core.addScaled(values, -1, center, row.count);
  return new Row().setDense(values, row.count);
}

/** X X' and the same of the squared entries, for the rows times the root of `scale`. */
function grams(rows: readonly Row[], width: number, scale: number): Float64Array[] {
  const n = rows.length;
  const X = scratch(n * width);
  const gram = scratch(n * n);
  for (const [i, row] of rows.entries()) core.scale(X + 8 * i * width, Math.sqrt(scale), row.values, width);
  return [0, 1].map(() => {
    algebra.gram(gram, X, n, width);
    features.multiply(X, X, X, n * width);
    return copyOut(gram, n * n);
  });
}

function averages(settings: SeriesSettings, terms: readonly number[], rows: readonly Row[], width: number): Averages {
  const { kernel, weights, output } = settings;
  const n = rows.length;
  const size = paddedWidth(width, 0);
  const [dots, squares] = grams(rows, width, dotScale(settings));
  const [variance, covariance, bias] = [0, 1, 2].map(() => terms.map(() => 0));
  const share = 2 / (n * (n - 1));
  for (let a = 0; a < n; a++) {
    for (let b = 0; b < a; b++) {
      const dot = dots[a * n + b];
      const [first, second] = [dots[a * n + a], dots[b * n + b]];
      const logEnvelope = kernel === "gaussian" ? -(first + second) / 2 : 0;
      const envelope = core.exp(logEnvelope);
      const exact =
        kernel === "polynomial" ? power(dot + settings.offset, settings.degree) : core.exp(dot + logEnvelope);
      const pair = { dotSquared: dot * dot, norms: first * second, squares: squares[a * n + b] };
      const moments = factorMoments(pair, weights === "gaussian", output);
      let series = 0;
      for (let j = 0; j < terms.length && envelope > 0; j++) {
        series += envelope * terms[j] * power(dot, j);
        bias[j] += share * (exact - series) * (exact - series);
        const weight = (share * power(envelope * terms[j], 2)) / moments.length;
        for (const moment of moments) {
          variance[j] += weight * sampleVariance(moment, pair.dotSquared, j);
          if (isHadamard(weights)) covariance[j] += weight * sampleCovariance(moment, pair.dotSquared, j, size);
        }
      }
    }
  }
  return { variance, covariance, bias };
}

/** The samples for each degree, and the kernel's expected squared error with them. */
export function allocate(
  settings: SeriesSettings,
  minDegree: number,
  budget: number,
  rows: readonly Row[],
  width: number,
): { counts: number[]; error: number } {
  const terms = coefficients(settings);
  const size = paddedWidth(width, 0);
  const { variance, covariance, bias } = averages(settings, terms, rows, width);
  // The convex stand-in of appendix D.1 for a stacked sketch's variance.
  const cost = (j: number, count: number): number =>
    covariance[j] > 0 || count > size
      ? Math.max(0, variance[j] + (size - 1) * covariance[j]) / count
      : (variance[j] - covariance[j]) / count + covariance[j];
  let best: { counts: number[]; error: number } | undefined;
  const lowest = Math.max(
    1,
    terms.findIndex((term) => term > 0),
    Math.min(minDegree, budget, terms.length - 1),
  );
  for (let top = lowest; top < terms.length; top++) {
    // Algorithm 4 spends its first sample a degree on top of the budget, and on zero terms too; we do neither.
    const counts = terms.slice(0, top + 1).map((term, j) => Number(j === top || (j > 0 && term > 0)));
    const used = [...counts.keys()].filter((j) => counts[j] > 0);
    if (used.length > budget) break;
    const gain = (j: number): number => cost(j, counts[j]) - cost(j, counts[j] + 1);
    for (let left = budget - used.length; left > 0; left--)
      counts[used.reduce((leader, j) => (gain(j) > gain(leader) ? j : leader))]++;
    const error = used.reduce((sum, j) => sum + cost(j, counts[j]), bias[top]);
    if (!best || error < best.error) best = { counts, error: Number.isFinite(error) ? error : Number.MAX_VALUE };
  }
  return best ?? { counts: [0, budget], error: Number.MAX_VALUE };
}
