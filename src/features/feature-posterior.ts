import { flag, invalidOption, positive, type Resolved } from "../core/options.js";
import { Part } from "../core/part.js";
import { Row } from "../core/row.js";
import { GaussianHead } from "../linear/gaussian-head.js";
import { intercept } from "../linear/options.js";
import { copy, read, write, zeros } from "../wasm/memory.js";

export const posteriorOptions = {
  signalVariance: positive(1, "The prior variance of the function: a factor on the features' kernel."),
  complex: flag(false, "Read each two columns as the real and the imaginary part of one feature."),
  intercept: intercept(),
};

/** The root of the intercept's prior variance, in units of a weight's. It does the work of centring the targets. */
const VAGUE = 1000;

export function posteriorBytes(width: number): number {
  return 4 * (width + 6) * (width + 6);
}

/** Refuses a width that complex features cannot have. */
export function checkPairs(owner: string, complex: boolean, row: Row): void {
  if (complex && row.exact && row.width % 2 !== 0)
    throw invalidOption(owner, "complex", `needs an even number of columns, but the row has ${row.width}`);
}

/**
 * A Gaussian process on real or complex features, updated exactly by one row at a time.
 * Wacker, "Random Features for Dot Product Kernels and Beyond", equations B.18 and B.19.
 */
export class FeaturePosterior extends Part {
  readonly state: { head: GaussianHead };

  constructor(private readonly options: Resolved<typeof posteriorOptions>) {
    super();
    // The constant is a column of ours rather than the head's, because a complex row's second equation lacks it.
    this.state = { head: new GaussianHead("full", options.signalVariance, 0) };
  }

  resize(width: number): void {
    this.state.head.resize(1 + width + (width & 1));
  }

  /** Takes over all that another posterior of the same width has learnt. */
  copyFrom(other: FeaturePosterior): void {
    const [to, from] = [this.state.head.state, other.state.head.state];
    to.mean.assign(from.mean.toBytes());
    to.spread.assign(from.spread.toBytes());
    to.width = from.width;
  }

  /** The row that gives the function's real part, or its imaginary part. */
  private equation({ values, count }: Row, imaginary = false): Row {
    const { width } = this.state.head.state;
    const x = zeros(width);
    copy(x + 8, values, count);
    if (!imaginary) write(x, 0, this.options.intercept ? VAGUE : 0);
    for (let k = 1; k < width && imaginary; k += 2) {
      const real = read(x, k);
      write(x, k, read(x, k + 1));
      write(x, k + 1, -real);
    }
    return new Row().setDense(x, width);
  }

  private observe(x: Row, target: number, noise: number): void {
    const { head } = this.state;
    const work = head.work();
    const variance = head.variance(x, work);
    head.step(x, work, variance, (target - head.margin(x)) / (variance + noise), 1 / noise);
  }

  /** A real target is two facts about a complex function: its real part, and that it has no imaginary one. */
  learn(row: Row, target: number, noise: number): void {
    this.observe(this.equation(row), target, noise);
    if (this.options.complex) this.observe(this.equation(row, true), 0, noise);
  }

  mean(row: Row): number {
    return this.state.head.margin(this.equation(row));
  }

  /** The variance of the function, without noise. */
  variance(row: Row): number {
    return this.state.head.variance(this.equation(row));
  }
}
