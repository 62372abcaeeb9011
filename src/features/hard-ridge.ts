// Hard thresholding pursuit with a ridge penalty.
// Saha, Schaeffer and Tran, "HARFE: Hard-Ridge Random Feature Expansion", equations 5 to 7 and algorithm 1.

import { copy, copyOut, heap, read, release, scratch, scratchMark, write, zeros } from "../wasm/memory.js";
import { algebra, core, features } from "../wasm/modules.js";
import { gramOf, largest, ridgeFactor, transposed } from "./dense-algebra.js";

export interface Pursuit {
  readonly rows: number;
  readonly candidates: number;
  readonly kept: number;
  /** The whole penalty, which is the paper's m lambda. */
  readonly ridge: number;
  readonly learningRate: number;
  readonly iterations: number;
  readonly tolerance: number;
  /** A pointer to one target a row. */
  readonly targets: number;
  /** A pointer to all the candidates of a row, which may be in scratch. */
  featuresOf(row: number): number;
}

export interface SparseFit {
  support: Int32Array;
  coefficients: Float64Array;
}

/** Ridge regression on the columns in `support`, by the smaller of its two systems. It also writes the residuals. */
function solveOn(support: Int32Array, { rows, kept, ridge, targets, featuresOf }: Pursuit, residuals: number): number {
  const A = scratch(rows * kept);
  const mark = scratchMark();
  for (let row = 0; row < rows; row++, release(mark)) {
    const all = featuresOf(row) >> 3;
    const { f64 } = heap;
    for (let k = 0; k < kept; k++) f64[(A >> 3) + row * kept + k] = f64[all + support[k]];
  }
  const c = scratch(kept);
  if (kept <= rows) {
    algebra.transposedVector(c, A, targets, rows, kept);
    algebra.choleskySolve(ridgeFactor(gramOf(transposed(A, rows, kept), kept, rows), kept, ridge), kept, c);
  } else {
    copy(residuals, targets, rows);
    algebra.choleskySolve(ridgeFactor(gramOf(A, rows, kept), rows, ridge), rows, residuals);
    algebra.transposedVector(c, A, residuals, rows, kept);
  }
  algebra.matrixVector(residuals, A, c, rows, kept);
  core.scale(residuals, -1, residuals, rows);
  core.addScaled(residuals, 1, targets, rows);
  return c;
}

/** The iterate with the least objective, which unlike the paper we keep, since a large step can raise it. */
export function pursue(problem: Pursuit): SparseFit {
  const { rows, candidates, kept, ridge, learningRate, iterations, tolerance, targets } = problem;
  const residuals = scratch(rows);
  copy(residuals, targets, rows);
  let fit: SparseFit = { support: new Int32Array(0), coefficients: new Float64Array(0) };
  let [best, least] = [fit, Infinity];
  const seen = new Set<string>();
  const mark = scratchMark();
  for (let iteration = 0; iteration < iterations; iteration++, release(mark)) {
    const trial = zeros(candidates);
    for (const [k, j] of fit.support.entries()) write(trial, j, (1 - learningRate * ridge) * fit.coefficients[k]);
    const rowMark = scratchMark();
    for (let row = 0; row < rows; row++, release(rowMark))
      core.addScaled(trial, learningRate * read(residuals, row), problem.featuresOf(row), candidates);
    features.multiply(trial, trial, trial, candidates);
    const support = largest(trial, candidates, kept);
    // A support decides the next, so one that returns begins a cycle.
    if (seen.size === seen.add(support.join()).size) break;
    const c = solveOn(support, problem, residuals);
    fit = { support, coefficients: copyOut(c, kept) };
    const error = core.dot(residuals, residuals, rows);
    const objective = error + ridge * core.dot(c, c, kept);
    if (objective < least) [best, least] = [fit, objective];
    if (error <= tolerance * tolerance * core.dot(targets, targets, rows)) break;
  }
  return best;
}
