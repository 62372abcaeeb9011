import type { Block, Input } from "../core/data.js";
import { choice, integer, nonNegative, optional, positive, seed } from "../core/options.js";
import { forEachRow, type Row, stage } from "../core/row.js";
import { RowModel } from "../core/row-model.js";
import type { Spec } from "../core/spec.js";
import type { AnyTransformer } from "../core/transformer.js";
import { describe, UsageError } from "../errors.js";
import { call } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { THESIS } from "./citations.js";
import { HadamardProductSketch } from "./hadamard-product-sketch.js";
import { evenComponents } from "./options.js";
import { OrthogonalFourierFeatures } from "./orthogonal-fourier-features.js";

const options = {
  components: evenComponents(256),
  kernel: choice(["polynomial", "gaussian"], "(gamma * x.y + offset)^degree, or exp(-gamma * squared distance)."),
  gamma: optional(positive(1, "The kernel's scale. By default 1 over the width, which suits standardised rows.")),
  degree: integer(3, 1, 64, "The degree of the polynomial kernel."),
  offset: nonNegative(1, "The constant of the polynomial kernel."),
  seed: seed(),
};

/** Which of the two streams a row belongs to. */
export type Side = 0 | 1;

/**
 * How far apart two streams of rows are: an unbiased estimate of their squared maximum mean discrepancy, which with
 * the default kernel is the kernel inception distance. A row costs one sketch; the memory is two sums of sketches.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", section 4.3.2.
 *
 * @example
 * ```js
 * import { SketchedKernelDistance } from "freshet-ml";
 * const gap = new SketchedKernelDistance({ kernel: "gaussian" });
 * gap.updateMany([[0, 0], [0.1, 0]], 0);
 * gap.updateMany([[3, 3], [3, 3.1]], 1);
 * gap.squaredDistance; // about 2
 * ```
 */
export class SketchedKernelDistance extends RowModel<typeof options> {
  static readonly spec: Spec = {
    name: "SketchedKernelDistance",
    task: "distance",
    summary: "The squared maximum mean discrepancy between two streams of rows, in constant memory.",
    citation: THESIS,
    options,
  };

  /** For each side: the number of rows, the sum of their sketches, and the sum of the sketches' squared lengths. */
  readonly state = {
    counts: [0, 0],
    sums: [new Vector(this.options.components), new Vector(this.options.components)],
    squares: [0, 0],
  };
  private map: AnyTransformer | undefined = undefined;

  override restored(): void {
    this.map = undefined;
  }

  protected override bytesFor(width: number): number {
    return 40 * this.options.degree * (width + this.options.components);
  }

  /** The number of rows on each side. */
  get counts(): [number, number] {
    return [this.state.counts[0], this.state.counts[1]];
  }

  /** The estimate, which may be a little below 0 when the streams are alike. It is 0 until each side has two rows. */
  get squaredDistance(): number {
    const { counts, sums, squares } = this.state;
    if (Math.min(...counts) < 2) return 0;
    return call(() => {
      const dot = (a: Side, b: Side): number => core.dot(sums[a].ptr, sums[b].ptr, this.options.components);
      const within = (side: Side): number => (dot(side, side) - squares[side]) / (counts[side] * (counts[side] - 1));
      return within(0) + within(1) - (2 * dot(0, 1)) / (counts[0] * counts[1]);
    });
  }

  private checkSide(side: unknown): void {
    if (side !== 0 && side !== 1)
      throw new UsageError(
        "UNSUPPORTED",
        `${this.name} compares two streams: the side is 0 or 1, not ${describe(side)}.`,
      );
  }

  private sketchOf(row: Row): Row {
    const { components, kernel, degree, offset, seed, gamma = 1 / Math.max(this.width, 1) } = this.options;
    this.map ??=
      kernel === "gaussian"
        ? new OrthogonalFourierFeatures({ components, gamma, seed })
        : new HadamardProductSketch({ components, gamma, degree, offset, seed });
    this.map.learnRow(row, undefined);
    return this.map.transformRow(row);
  }

  /**
   * Adds an admitted row to one side, unless the guard stops it.
   * @hidden
   */
  updateRow(row: Row, side: Side): void {
    if (!this.passesGuard(row)) return;
    const { counts, sums, squares } = this.state;
    const { values, count } = this.sketchOf(this.accept(row));
    core.addScaled(sums[side].ptr, 1, values, count);
    squares[side] += core.dot(values, values, count);
    counts[side]++;
    this.shape.state.rows++;
  }

  /** Adds a row to side 0 or side 1. */
  update(x: Input, side: Side): void {
    call(() => {
      this.checkSide(side);
      const row = stage(x, this.staged);
      this.admitToLearn(row);
      this.updateRow(row, side);
    });
  }

  /** Adds each row of a block to one side. If one row is refused, none is added. */
  updateMany(X: Block, side: Side): void {
    call(() => {
      this.checkSide(side);
      this.admitBlock(X);
      forEachRow(X, (row) => this.updateRow(row, side));
    });
  }

  /** Empties one side. */
  clear(side: Side): void {
    this.checkSide(side);
    this.state.counts[side] = this.state.squares[side] = 0;
    call(() => this.state.sums[side].fill(0));
  }

  /** Moves the rows of side 1 to side 0, as when a recent window joins the reference. */
  absorb(): void {
    const { counts, sums, squares } = this.state;
    call(() => core.addScaled(sums[0].ptr, 1, sums[1].ptr, this.options.components));
    counts[0] += counts[1];
    squares[0] += squares[1];
    this.clear(1);
  }
}
