// AROW-MapReduce: the Gaussian whose mean symmetric Kullback-Leibler divergence from the shards' is least.
// Djuric, "Big Data Algorithms for Visualization and Supervised Learning", section 6.4.
import type { ArowClassifier } from "../linear/arow-classifier.js";
import { copy, read, release, scratch, scratchMark, zeros } from "../wasm/memory.js";
import { algebra, core, merging } from "../wasm/modules.js";
import { agreement, cannotMerge, type Rule, shares } from "./common.js";
import { factor, invert, orderOf, readCovariance, writeGaussian } from "./gaussian.js";

const MAX_ROUNDS = 200;
/** The rounds end when the mean moves by less than this share of its length. */
const TOLERANCE = 1e-12;

/** The shards' weights q, and their means with the signs of the target. */
interface Shard {
  readonly share: number;
  readonly sign: number;
  readonly model: ArowClassifier;
}

/** matrix += weight * v v' */
function addOuter(matrix: number, weight: number, v: number, n: number): void {
  for (let i = 0; i < n; i++) core.addScaled(matrix + 8 * i * n, weight * read(v, i), v, n);
}

/**
 * Solves S A S = B, given A = L L': S = L'^-1 sqrt(L' B L) L^-1. The last lines of eq. 6.12 spread the square root
 * over the product, which holds only if the factors commute. Writes S over B, and its inverse to `inverse`.
 */
function solveCovariance(b: number, inverse: number, l: number, n: number): void {
  const mark = scratchMark();
  const [left, right, values] = [scratch(n * n), scratch(n * n), scratch(n)];
  algebra.transpose(left, l, n, n);
  algebra.multiplyTransposed(right, left, b, n, n, n);
  algebra.multiplyTransposed(b, right, left, n, n, n);
  if (!algebra.symmetricEigen(b, n, values, scratch(2 * n))) throw cannotMerge("A covariance is not finite.");
  algebra.multiplyTransposed(right, b, l, n, n, n);
  for (let i = 0; i < n; i++) {
    // A mean of inverses times a mean has no eigenvalue below 1, but for rounding.
    const root = Math.sqrt(Math.sqrt(Math.max(read(values, i), 1)));
    const row = 8 * i * n;
    core.scale(right + row, 1 / root, right + row, n);
    core.scale(b + row, root, b + row, n);
    algebra.solveLowerTransposed(l, n, b + row);
  }
  algebra.transpose(left, b, n, n);
  algebra.gram(b, left, n, n);
  algebra.transpose(left, right, n, n);
  algebra.gram(inverse, left, n, n);
  release(mark);
}

function mergeFull(target: ArowClassifier, shards: readonly Shard[], centre: number): void {
  const { intercept } = target.options;
  const n = orderOf(target.state.head);
  // With d the offset of a shard's mean from the centre: A = sum q S^-1, W = sum q (S + d d'), pull = sum q S^-1 d.
  const [a, w, pull] = [zeros(n * n), zeros(n * n), zeros(n)];
  const [s, offset, next] = [scratch(n * n), scratch(n), scratch(n)];
  for (const { share, sign, model } of shards) {
    core.scale(offset, sign, model.state.head.state.mean.ptr, n);
    core.addScaled(offset, -1, centre, n);
    readCovariance(s, model.state.head, intercept);
    core.addScaled(w, share, s, n * n);
    addOuter(w, share, offset, n);
    invert(s, n);
    core.addScaled(a, share, s, n * n);
    algebra.matrixVector(next, s, offset, n, n);
    core.addScaled(pull, share, next, n);
  }
  const [l, system] = [scratch(n * n), scratch(n * n)];
  copy(l, a, n * n);
  factor(l, n);
  copy(offset, zeros(n), n);
  const length = core.dot(centre, centre, n);
  for (let round = 0, last = Number.POSITIVE_INFINITY; round < MAX_ROUNDS; round++) {
    copy(s, w, n * n);
    addOuter(s, 1, offset, n);
    solveCovariance(s, system, l, n);
    // Eq. 6.10, about the centre: (S^-1 + A) offset = pull.
    core.addScaled(system, 1, a, n * n);
    factor(system, n);
    copy(next, pull, n);
    algebra.choleskySolve(system, n, next);
    const moved = core.squaredDistance(next, offset, n);
    copy(offset, next, n);
    // A small move that no longer shrinks is rounding.
    if (moved <= TOLERANCE * TOLERANCE * length || (moved >= last && moved <= TOLERANCE * length)) break;
    last = moved;
  }
  core.addScaled(centre, 1, offset, n);
  writeGaussian(target.state.head, centre, s, intercept);
}

/** The same objective over diagonal covariances, where each weight is a problem of its own. */
function mergeDiagonal({ state: { head } }: ArowClassifier, shards: readonly Shard[], centre: number): void {
  const sums = zeros(3 * head.size);
  for (const { share, sign, model } of shards) {
    const { mean, spread } = model.state.head.state;
    merging.addDiagonalShard(sums, centre, share, sign, mean.ptr, spread.ptr, head.size);
  }
  merging.solveDiagonal(head.state.mean.ptr, head.state.spread.ptr, sums, centre, head.size, MAX_ROUNDS);
}

export const mergeArow: Rule<ArowClassifier> = (target, models) => {
  const { size, diagonal } = target.state.head;
  const shards = shares(models).map((share, m) => ({ share, sign: agreement(target, models[m]), model: models[m] }));
  const centre = zeros(size);
  for (const { share, sign, model } of shards)
    core.addScaled(centre, share * sign, model.state.head.state.mean.ptr, size);
  (diagonal ? mergeDiagonal : mergeFull)(target, shards, centre);
};
