import { Part } from "../core/part.js";
import { copy, scratch, zeros } from "../wasm/memory.js";
import { algebra, core, multiview } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { duplicate, invert, trace } from "./matrices.js";

/** The shape and rate of the paper's Gamma prior on the precision of a head. */
const SHAPE = 0.1;
const RATE = 1e-5;

/** A Gaussian in natural form, in scratch: its precision matrix, and that times its mean. */
export interface Natural {
  precision: number;
  shift: number;
}

/** The posterior of one linear score of (z, 1). It starts as a standard normal. */
export class Head extends Part {
  readonly state = { mean: new Vector(), shift: new Vector(), precision: new Vector(), covariance: new Vector() };

  /** `size` counts the constant. */
  constructor(private readonly size: number) {
    super();
  }

  /** Forgets everything, and returns the prior of a batch fit. */
  restart(): Natural {
    const { size, state } = this;
    for (const vector of [state.mean, state.shift]) vector.resize(size);
    for (const square of [state.precision, state.covariance]) square.resize(size * size);
    const prior = this.blank();
    algebra.addDiagonal(prior.precision, size, 1);
    this.update(prior, this.blank());
    return prior;
  }

  /** Zeros, to which rows add what they say. */
  blank(): Natural {
    return { precision: zeros(this.size * this.size), shift: zeros(this.size) };
  }

  /** The present posterior, as the prior of an online update. */
  freeze(): Natural {
    const { precision, shift } = this.state;
    return { precision: duplicate(precision.ptr, precision.length), shift: duplicate(shift.ptr, shift.length) };
  }

  /** Eq. 21, 25 and 32: becomes the prior times what the rows say. */
  update(prior: Natural, rows: Natural): void {
    const { size, state } = this;
    copy(state.precision.ptr, prior.precision, size * size);
    core.addScaled(state.precision.ptr, 1, rows.precision, size * size);
    copy(state.shift.ptr, prior.shift, size);
    core.addScaled(state.shift.ptr, 1, rows.shift, size);
    invert(state.covariance.ptr, state.precision.ptr, size);
    algebra.matrixVector(state.mean.ptr, state.covariance.ptr, state.shift.ptr, size, size);
  }

  /** Becomes `sign` times another head, or itself. */
  mirror(other: Head, sign: number): void {
    const source = other.freeze();
    core.scale(source.shift, sign, source.shift, this.size);
    this.update(source, this.blank());
  }

  /** Scratch that holds the second moment of the weights. */
  moment(): number {
    const { size, state } = this;
    const out = duplicate(state.covariance.ptr, size * size);
    multiview.addOuterProducts(out, 1, state.mean.ptr, state.mean.ptr, 1, size, size);
    return out;
  }

  /** In a batch fit, sets the penalty on the weights. */
  learnPenalty(prior: Natural): void {
    const { size } = this;
    core.scale(prior.precision, 0, prior.precision, size * size);
    algebra.addDiagonal(prior.precision, size, (SHAPE + size / 2) / (RATE + trace(this.moment(), size) / 2));
  }

  /** The variance of the score at a known (z, 1). */
  variance(point: number): number {
    const { size } = this;
    const projected = scratch(size);
    algebra.matrixVector(projected, this.state.covariance.ptr, point, size, size);
    return Math.max(core.dot(projected, point, size), 0);
  }
}
