// One run of mean-field inference over some rows, all of whose working memory is scratch.

import { copy, read, release, scratch, scratchMark, write, zeros } from "../wasm/memory.js";
import { algebra, core, multiview } from "../wasm/modules.js";
import type { Head, Natural } from "./head.js";
import { duplicate, invert } from "./matrices.js";
import type { Latents, View } from "./view.js";

/** How a target bears on the score of one head. */
export interface Likelihood {
  /**
   * Writes the precision p and the shift h of the Gaussian that stands in for the loss, given the mean and variance of
   * the score. Without a variance it writes the values at which a batch fit starts.
   */
  weigh(out: number, head: number, target: number, C: number, score: number, variance: number | undefined): void;
}

/** Scratch that holds the precision of a latent vector without its label: the identity plus each view's phi E[W'W]. */
export function latentPrecision(views: readonly View[], size: number): number {
  const out = zeros(size * size);
  algebra.addDiagonal(out, size, 1);
  for (const view of views) core.addScaled(out, view.noisePrecision, view.state.moment.ptr, size * size);
  return out;
}

/** The latent vectors of some rows, and what their labels say to each head. */
export class Inference implements Latents {
  readonly means: number;
  readonly moments: number;
  readonly evidence: number;
  /** For each head, the sums over rows of p E[u u'] and of h E[u], where u = (z, 1). */
  readonly sums: Natural[];
  /** The pair (p, h) of each row and head. Zeros leave the label out. */
  private readonly pulls: number;

  constructor(
    private readonly views: readonly View[],
    private readonly heads: readonly Head[],
    private readonly likelihood: Likelihood,
    private readonly size: number,
    readonly count: number,
    private readonly targets: number,
    private readonly C: number,
  ) {
    this.means = scratch(count * size);
    this.moments = scratch(size * size);
    this.evidence = zeros(count * size);
    this.pulls = zeros(2 * count * heads.length);
    this.sums = heads.map((head) => head.blank());
  }

  private pullOf(row: number, head: number): number {
    return this.pulls + 16 * (row * this.heads.length + head);
  }

  /** Takes `means` as certain, as a batch fit does at its start. */
  start(): void {
    const { size } = this;
    this.gather((row, point) => copy(point, this.means + 8 * row * size, size));
  }

  /** Eq. 13 and 15, with the sum over heads that they drop, and then Eq. 22 and 33. It uses up the evidence. */
  infer(): void {
    const { size, heads } = this;
    const wide = size + 1;
    const moments = heads.map((head) => head.moment());
    const base = zeros(wide * wide);
    multiview.copyBlock(base, wide, latentPrecision(this.views, size), size, size, size);
    this.gather((row, point, second) => {
      const joint = duplicate(base, wide * wide);
      const shift = this.evidence + 8 * row * size;
      for (let k = 0; k < heads.length; k++) {
        core.addScaled(joint, read(this.pullOf(row, k), 0), moments[k], wide * wide);
        core.addScaled(shift, read(this.pullOf(row, k), 1), heads[k].state.mean.ptr, size);
      }
      // The last row of the joint precision couples z to the heads' intercepts.
      core.addScaled(shift, -1, joint + 8 * size * wide, size);
      const covariance = scratch(size * size);
      multiview.copyBlock(covariance, size, joint, wide, size, size);
      invert(covariance, covariance, size);
      algebra.matrixVector(point, covariance, shift, size, size);
      copy(this.means + 8 * row * size, point, size);
      multiview.copyBlock(second, wide, covariance, size, size, size);
    }, moments);
    core.scale(this.evidence, 0, this.evidence, this.count * size);
  }

  /** Sums over the rows, for each of which `place` writes the mean and covariance of z. No covariance is kept. */
  private gather(place: (row: number, point: number, second: number) => void, headMoments?: number[]): void {
    const { size, heads, sums } = this;
    const wide = size + 1;
    const total = zeros(wide * wide);
    for (const { precision, shift } of sums) {
      core.scale(precision, 0, precision, wide * wide);
      core.scale(shift, 0, shift, wide);
    }
    const mark = scratchMark();
    for (let row = 0; row < this.count; row++, release(mark)) {
      const point = scratch(wide);
      const second = zeros(wide * wide);
      place(row, point, second);
      write(point, size, 1);
      multiview.addOuterProducts(second, 1, point, point, 1, wide, wide);
      core.addScaled(total, 1, second, wide * wide);
      for (let k = 0; k < heads.length; k++) {
        const pull = this.pullOf(row, k);
        const score = core.dot(heads[k].state.mean.ptr, point, wide);
        const variance = headMoments && Math.max(core.dot(headMoments[k], second, wide * wide) - score * score, 1e-12);
        this.likelihood.weigh(pull, k, read(this.targets, row), this.C, score, variance);
        core.addScaled(sums[k].precision, read(pull, 0), second, wide * wide);
        core.addScaled(sums[k].shift, read(pull, 1), point, wide);
      }
    }
    multiview.copyBlock(this.moments, size, total, wide, size, size);
  }
}
