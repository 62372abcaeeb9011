import { Part } from "../core/part.js";
import { copy, read, scratch, write, zeros } from "../wasm/memory.js";
import { algebra, core, multiview } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { centred, columnSums, duplicate, invert, product } from "./matrices.js";

// The paper's vague priors: the shape and rate of the Gamma on each relevance and on the noise precision, and the
// precision of the mean.
const RELEVANCE_PRIOR = 1e-3;
const NOISE_SHAPE = 1e-2;
const NOISE_RATE = 1e-5;
const MEAN_PRECISION = 1e-5;

/** The latent vectors of the rows being learnt. All but `count` are pointers. */
export interface Latents {
  count: number;
  /** One mean a row. */
  means: number;
  /** The sum of their second moments. */
  moments: number;
  /** For each row, the sum over views of phi W'(x - mu). */
  evidence: number;
}

/** A view's state when an update began, in scratch. Every pass starts from it, or the rows would count many times. */
export interface ViewPrior {
  mean: number;
  /** 0 in a batch fit, where the loadings have mean zero. */
  natural: number;
  precision: number;
  gram: number;
  meanPrecision: number;
  shape: number;
  rate: number;
}

/**
 * The posterior of one view, x = W z + mu + noise of precision phi = shape / rate.
 *
 * W is never formed. Its rows share the `precision` P, whose inverse is the `covariance` S; `natural` is (W P)', and
 * `gram` is `natural` times its transpose. A row then costs the width times the components, not times their square.
 */
export class View extends Part {
  readonly state = {
    mean: new Vector(),
    natural: new Vector(),
    precision: new Vector(),
    covariance: new Vector(),
    gram: new Vector(),
    /** The expectation of W'W. */
    moment: new Vector(),
    meanPrecision: MEAN_PRECISION,
    shape: 1,
    rate: 1,
  };

  constructor(private readonly size: number) {
    super();
  }

  get width(): number {
    return this.state.mean.length;
  }

  get noisePrecision(): number {
    return this.state.shape / this.state.rate;
  }

  /** Forgets everything, takes all the variance of the rows as noise, and returns the prior of a batch fit. */
  restart(width: number, variance: number): ViewPrior {
    const { state, size } = this;
    for (const square of [state.precision, state.covariance, state.gram, state.moment]) square.resize(size * size);
    state.mean.resize(width);
    state.natural.resize(size * width);
    state.natural.fill(0);
    state.covariance.fill(0);
    state.shape = 1;
    state.rate = variance;
    const precision = zeros(size * size);
    algebra.addDiagonal(precision, size, 1 / variance);
    const vague = { meanPrecision: MEAN_PRECISION, shape: NOISE_SHAPE, rate: NOISE_RATE };
    return { mean: zeros(width), natural: 0, precision, gram: zeros(size * size), ...vague };
  }

  /** The present posterior, as the prior of an online update (Eq. 10). */
  freeze(): ViewPrior {
    const { mean, natural, precision, gram, meanPrecision, shape, rate } = this.state;
    const kept = (vector: Vector): number => duplicate(vector.ptr, vector.length);
    return {
      mean: kept(mean),
      natural: kept(natural),
      precision: kept(precision),
      gram: kept(gram),
      meanPrecision,
      shape,
      rate,
    };
  }

  /** Scratch that holds W z. */
  image(latent: number): number {
    const { size, width, state } = this;
    const out = scratch(width);
    algebra.transposedVector(out, state.natural.ptr, product(latent, state.covariance.ptr, 1, size, size), size, width);
    return out;
  }

  /** Adds phi W'(x - mu) to the evidence of each row. */
  addEvidence(evidence: number, rows: number, count: number): void {
    const { size, width, state } = this;
    const raw = product(centred(rows, count, width, state.mean.ptr), state.natural.ptr, count, size, width);
    core.addScaled(evidence, this.noisePrecision, product(raw, state.covariance.ptr, count, size, size), count * size);
  }

  /** Updates mu, W and phi in turn, and adds the view's new evidence to `latents`. */
  update(prior: ViewPrior, rows: number, latents: Latents): void {
    const { size, width, state, noisePrecision } = this;
    const { count, means, moments } = latents;
    const square = size * size;

    // Eq. 28, where phi belongs on the new rows alone.
    const sums = columnSums(rows, count, width);
    core.addScaled(sums, -1, this.image(columnSums(means, count, size)), width);
    state.meanPrecision = prior.meanPrecision + count * noisePrecision;
    core.scale(state.mean.ptr, prior.meanPrecision / state.meanPrecision, prior.mean, width);
    core.addScaled(state.mean.ptr, noisePrecision / state.meanPrecision, sums, width);
    const errors = centred(rows, count, width, state.mean.ptr);

    copy(state.precision.ptr, prior.precision, square);
    core.addScaled(state.precision.ptr, noisePrecision, moments, square);
    invert(state.covariance.ptr, state.precision.ptr, size);
    if (prior.natural) copy(state.natural.ptr, prior.natural, size * width);
    else state.natural.fill(0);
    multiview.addOuterProducts(state.natural.ptr, noisePrecision, means, errors, count, size, width);

    // With B = B0 + phi E'Z, the matrix B'B gains phi (E B)'Z + phi Z'(E B0).
    const raw = product(errors, state.natural.ptr, count, size, width);
    copy(state.gram.ptr, prior.gram, square);
    multiview.addOuterProducts(state.gram.ptr, noisePrecision, raw, means, count, size, size);
    if (prior.natural) {
      const before = product(errors, prior.natural, count, size, width);
      multiview.addOuterProducts(state.gram.ptr, noisePrecision, means, before, count, size, size);
    }
    const covariance = state.covariance.ptr;
    algebra.multiplyTransposed(
      state.moment.ptr,
      product(covariance, state.gram.ptr, size, size, size),
      covariance,
      size,
      size,
      size,
    );
    core.addScaled(state.moment.ptr, width, covariance, square);

    // Eq. 16 and 26, with the square, the sign and the variance terms that they lack.
    const projected = product(raw, covariance, count, size, size);
    const squaredError =
      core.dot(errors, errors, count * width) -
      2 * core.dot(projected, means, count * size) +
      core.dot(state.moment.ptr, moments, square) +
      (count * width) / state.meanPrecision;
    state.shape = prior.shape + (count * width) / 2;
    state.rate = prior.rate + Math.max(squaredError, 0) / 2;
    core.addScaled(latents.evidence, this.noisePrecision, projected, count * size);
  }

  /** In a batch fit, sets the prior precision of each column of W, which switches off those that explain nothing. */
  learnRelevance(prior: ViewPrior): void {
    const { size, width } = this;
    for (let j = 0; j < size * size; j += size + 1) {
      const length = Math.max(read(this.state.moment.ptr, j), 0);
      write(prior.precision, j, (RELEVANCE_PRIOR + width / 2) / (RELEVANCE_PRIOR + length / 2));
    }
  }
}
