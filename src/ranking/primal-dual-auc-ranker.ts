import type { Label } from "../core/labels.js";
import { fraction, integer, nonNegative, positive, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { copy, read, zeros } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ClassSums } from "./class-sums.js";
import { LinearRanker, NATOLE, sideOf } from "./ranker.js";

const options = {
  regularization: positive(0.01, "The L2 penalty, added to the mean loss over pairs."),
  batchShare: fraction(0.1, "(0, 1]", "The share of the rows that an iteration draws."),
  iterations: integer(300, 1, 1e9, "The most iterations. Small penalties and long rows need more."),
  tolerance: nonNegative(1e-9, "Stop when an iteration changes the weights by less than this share of their norm."),
  seed: seed(),
};

/** A row with its class and its dual variable. */
interface Example {
  readonly row: Row;
  readonly side: number;
  dual: number;
}

/**
 * Maximises AUC on a whole data set by primal and dual steps that converge linearly (SPDAM). It reaches the weights of
 * `ExactSquareLossAucRanker` without a matrix: an iteration costs the non-zeros of its rows, plus the width.
 *
 * Natole, "Fast Optimization Algorithms for AUC Maximization".
 *
 * @example
 * ```js
 * import { PrimalDualAucRanker } from "freshet-ml";
 * const model = new PrimalDualAucRanker().fit([[1, 0], [0, 1], [2, 0], [0, 2]], [0, 1, 0, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class PrimalDualAucRanker<const L extends Label = Label> extends LinearRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "PrimalDualAucRanker",
    task: "batch-binary",
    summary: "Maximises AUC on a whole data set by primal and dual steps that converge linearly (SPDAM).",
    citation: NATOLE,
    options,
  };

  readonly state = { weights: new Vector(), threshold: 0 };
  protected override readonly intake = "sparse";

  protected override bytesFor(width: number): number {
    return 96 * width;
  }

  protected override resize(width: number): void {
    this.state.weights.resize(width);
  }

  protected override fitSample({ rows, targets, width }: Sample): void {
    const examples = rows
      .map((row, i) => ({ row, side: sideOf(read(targets, i)), dual: 0 }))
      .filter(({ row }) => this.passesGuard(row));
    const sums = new ClassSums();
    sums.resize(width);
    for (const { row, side } of examples) sums.add(side, row);
    if (sums.count(0) === 0 || sums.count(1) === 0) return;
    this.iterate(examples, sums);
    this.state.threshold = sums.midpoint(this.direction());
  }

  /** Algorithm 21, on z = (x - class mean) / sqrt(class share), which is never formed; the thesis prints x for z. */
  private iterate(examples: Example[], sums: ClassSums): void {
    const { regularization, batchShare, iterations, tolerance } = this.options;
    const { width } = this;
    const n = examples.length;
    const m = Math.max(1, Math.floor(batchShare * n));
    const means = [sums.mean(0), sums.mean(1)];
    const norms = means.map((mean) => core.dot(mean, mean, width));
    const scales = [0, 1].map((side) => Math.sqrt(n / sums.count(side)));
    let reach = 1e-12 * regularization;
    for (const { row, side } of examples) {
      const along = core.rowDot(means[side], row.values, row.indices, row.count);
      reach = Math.max(
        reach,
        ((core.dot(row.values, row.values, row.count) - 2 * along + norms[side]) * n) / sums.count(side),
      );
    }
    // Theorem 5.1, with the factor that its sigma lacks.
    const sigma =
      (regularization * (n - m + Math.sqrt((n - m) * (n - m) + (4 * n * m * reach) / regularization))) /
      (4 * m * reach);
    const pull = 4 * sigma * reach;
    const momentum = 1 - regularization / (regularization + pull / 2);
    const gap = sums.gap();
    const stiffness = regularization + pull + core.dot(gap, gap, width);
    const weights = this.direction();
    const [ahead, dualSum, change, next] = [zeros(width), zeros(width), zeros(width), zeros(width)];
    const random = scratchRandom(this.options.seed, 0);
    for (let iteration = 0; iteration < iterations; iteration++) {
      const centres = means.map((mean) => core.dot(ahead, mean, width));
      const totals = [0, 0];
      core.scale(change, 0, change, width);
      for (let i = 0; i < m; i++) {
        const drawn = i + core.below(random, n - i);
        const example = examples[drawn];
        examples[drawn] = examples[i];
        examples[i] = example;
        const { row, side } = example;
        const score = scales[side] * (core.rowDot(ahead, row.values, row.indices, row.count) - centres[side]);
        const step = (sigma * (score - example.dual)) / (1 + sigma);
        example.dual += step;
        totals[side] += step * scales[side];
        core.addRow(change, step * scales[side], row.values, row.indices, row.count);
      }
      for (const side of [0, 1]) core.addScaled(change, -totals[side], means[side], width);
      core.scale(next, pull, weights, width);
      core.addScaled(next, -1, dualSum, width);
      core.addScaled(next, -1 / m, change, width);
      core.addScaled(next, 1, gap, width);
      core.addScaled(dualSum, 1 / n, change, width);
      core.addScaled(next, -core.dot(gap, next, width) / stiffness, gap, width);
      core.scale(next, 1 / (regularization + pull), next, width);
      const moved = core.squaredDistance(next, weights, width);
      core.scale(ahead, 1 + momentum, next, width);
      core.addScaled(ahead, -momentum, weights, width);
      copy(weights, next, width);
      // Until each row has had its turn, weights that stand still prove nothing.
      if (iteration * m >= n && moved <= tolerance * tolerance * core.dot(next, next, width)) return;
    }
  }

  protected direction(): number {
    return this.state.weights.ptr;
  }

  protected threshold(): number {
    return this.state.threshold;
  }
}
