import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import type { Intake } from "../core/row-model.js";
import { scratch } from "../wasm/memory.js";
import { gaussian, linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** The length of a head of this width: an intercept, the weights, and padding up to an even number. */
function sizeFor(width: number): number {
  return (width + 2) & ~1;
}

/** A Gaussian over the weights of a linear model, as assembly/learn/gaussian.ts lays it out. */
export class GaussianHead extends Part {
  readonly state = { mean: new Vector(), spread: new Vector(), width: -1 };
  /** 1 or 0, as the kernels take it. */
  readonly diagonal: number;

  /** Each weight starts at 0, with `priorVariance`. An `interceptVariance` of 0 keeps the intercept there. */
  constructor(
    covariance: "full" | "diagonal",
    private readonly priorVariance: number,
    private readonly interceptVariance: number,
  ) {
    super();
    this.diagonal = Number(covariance === "diagonal");
  }

  /** How its model must take rows. */
  get intake(): Intake {
    return this.diagonal ? "sparse" : "expanding";
  }

  /** The length of the mean. */
  get size(): number {
    return this.state.mean.length;
  }

  private spreadLength(width: number): number {
    const size = sizeFor(width);
    return this.diagonal ? size : (size * (size + 2)) / 2;
  }

  bytesFor(width: number): number {
    return 8 * (sizeFor(width) + this.spreadLength(width));
  }

  resize(width: number): void {
    const { state } = this;
    state.mean.resize(sizeFor(width));
    state.spread.resize(this.spreadLength(width));
    const first = Math.max(state.width, 0) + 1;
    if (state.width < 0) state.spread.set(0, this.interceptVariance);
    if (this.diagonal) state.spread.fill(this.priorVariance, first, width + 1);
    else gaussian.symmetricAddDiagonal(state.spread.ptr, first, width + 1, this.priorVariance);
    state.width = width;
  }

  /** Adds `amount` to the variance of each weight, and if asked of the intercept: one step of a random walk. */
  drift(amount: number, intercept: boolean): void {
    const { spread, width } = this.state;
    const first = intercept ? 0 : 1;
    if (this.diagonal) for (let i = first; i <= width; i++) spread.set(i, spread.get(i) + amount);
    else gaussian.symmetricAddDiagonal(spread.ptr, first, width + 1, amount);
  }

  /** The scratch that the kernels need. */
  work(): number {
    return scratch(this.diagonal ? 0 : 2 * this.size);
  }

  margin(row: Row): number {
    return linear.headMargin(this.state.mean.ptr, row.values, row.indices, row.count);
  }

  /** The variance of the margin. To follow it with `step`, give both the same `work`. */
  variance(row: Row, work: number = this.work()): number {
    return gaussian.marginVariance(
      this.state.spread.ptr,
      this.size,
      this.diagonal,
      work,
      row.values,
      row.indices,
      row.count,
    );
  }

  /** Moves the mean by `step` times S x, and adds `gain` times x x' to the inverse of S. */
  step(row: Row, work: number, variance: number, step: number, gain: number): void {
    const { mean, spread } = this.state;
    gaussian.gaussianStep(
      mean.ptr,
      spread.ptr,
      this.size,
      this.diagonal,
      work,
      variance,
      step,
      gain,
      row.values,
      row.indices,
      row.count,
    );
  }
}
