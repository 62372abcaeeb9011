import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { describe, UsageError } from "../errors.js";
import { call, copy, read, scratch, write, zeros } from "../wasm/memory.js";
import { algebra, core, gaussian } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ClassMoments } from "./class-moments.js";
import { LinearRanker, NATOLE, sideOf } from "./ranker.js";

const options = {
  regularization: positive(1e-4, "The L2 penalty, added to the mean loss over pairs."),
};

/**
 * The exact minimiser of the square loss over all pairs of a positive and a negative row. The order of rows does not
 * matter, and models of shards `merge`. Learning a row costs the square of the width, and the first prediction after it
 * the cube.
 *
 * Natole, "Fast Optimization Algorithms for AUC Maximization".
 *
 * @example
 * ```js
 * import { ExactSquareLossAucRanker } from "freshet-ml";
 * const model = new ExactSquareLossAucRanker();
 * model.learnMany([[1, 0], [0, 1]], [0, 1]);
 * model.weights; // close to -0.5, 0.5
 * ```
 */
export class ExactSquareLossAucRanker<const L extends Label = Label> extends LinearRanker<L, typeof options> {
  static readonly spec: Spec = {
    name: "ExactSquareLossAucRanker",
    task: "binary",
    summary: "The exact minimiser of the square loss over all pairs of a positive and a negative row.",
    citation: NATOLE,
    options,
  };

  readonly state = { moments: new ClassMoments() };
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = "Use ProximalAucRanker.";
  /** Empty while it is out of date. */
  private readonly solution = new Vector();

  override restored(): void {
    this.solution.resize(0);
  }

  protected override bytesFor(width: number): number {
    return 20 * width * width;
  }

  protected override resize(width: number): void {
    this.state.moments.resize(width);
  }

  protected override update(row: Row, y: number): void {
    this.state.moments.add(sideOf(y), row);
    this.solution.resize(0);
  }

  /** Takes in the rows that another model has learnt, as if this one had learnt them too. */
  merge(other: ExactSquareLossAucRanker<L>): this {
    if (!(other instanceof ExactSquareLossAucRanker))
      throw new UsageError("UNSUPPORTED", `${this.name} merges with another of its class, not ${describe(other)}.`);
    if (other.rows === 0) return this;
    const shard = other.clone();
    const absorb = (): void => {
      const { width, denseWidth } = shard.shape.state;
      const shape = new Row().setSparse(scratch(0), scratch(0), 0, width);
      if (denseWidth >= 0) this.admit(new Row().setDense(0, denseWidth));
      this.admitToLearn(shape);
      this.accept(shape);
      if (denseWidth >= 0) this.shape.state.denseWidth = denseWidth;
      for (const [index, label] of shard.classes.entries()) {
        this.admitTarget(label);
        this.state.moments.absorb(
          sideOf(this.acceptTarget(label)),
          shard.state.moments,
          sideOf(shard.labels.sign(index)),
        );
      }
      this.shape.state.rows += shard.rows;
      this.solution.resize(0);
    };
    call(() => this.atomically(absorb));
    return this;
  }

  protected direction(): number {
    if (this.solution.length === 0) this.solve();
    return this.solution.ptr;
  }

  /** Solves (S+ + S- + D D' + regularization I) w = D, where D is the gap between the means. */
  private solve(): void {
    const { width, solution } = this;
    const { sums, scatters } = this.state.moments.state;
    const { size } = this.state.moments;
    solution.resize(size);
    if (sums.count(0) === 0 || sums.count(1) === 0) return;
    copy(solution.ptr, sums.gap(), width);
    const packed = zeros(scatters[0].length);
    for (const [side, scatter] of scatters.entries())
      core.addScaled(packed, 1 / sums.count(side), scatter.ptr, scatter.length);
    gaussian.symmetricRankOne(packed, size, 1, solution.ptr);
    const matrix = scratch(width * width);
    // Rounding can outweigh the penalty among huge, collinear columns. Their variances are then raised a little.
    for (let lift = 0; lift < 1; lift = Math.max(100 * lift, 1e-13)) {
      gaussian.symmetricUnpack(matrix, packed, width);
      for (let i = 0; i < width * width; i += width + 1)
        write(matrix, i, read(matrix, i) * (1 + lift) + this.options.regularization);
      if (algebra.cholesky(matrix, width)) break;
    }
    algebra.choleskySolve(matrix, width, solution.ptr);
  }

  protected threshold(): number {
    return this.state.moments.state.sums.midpoint(this.direction());
  }
}
