// Closed forms from Wacker, "Random Features for Dot Product Kernels and Beyond", tables 4.1 and 5.1.
import type { NumericRow } from "../core/data.js";
import { choice, fraction, type Given, positive, resolveOptions } from "../core/options.js";
import { Sample } from "../core/sample.js";
import { DataError } from "../errors.js";
import { call, read, readInt } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { components, polynomial, type SketchOutput, sketchOutput } from "./options.js";
import { isHadamard, paddedWidth, samplesOf } from "./product-plan.js";

/** Of a pair of rows: the square of x.y, the product of their squared lengths, and the sum of (x_k y_k)^2. */
export interface PairMoments {
  readonly dotSquared: number;
  readonly norms: number;
  readonly squares: number;
}

/** base^exponent for a whole exponent, with the same bits in every engine. */
export function power(base: number, exponent: number): number {
  let result = 1;
  for (let i = 0; i < exponent; i++) result *= base;
  return result;
}

/** The second moment of one factor; for "complexToReal", the two whose variances are averaged. */
export function factorMoments(pair: PairMoments, gaussian: boolean, output: SketchOutput): number[] {
  const { dotSquared, norms } = pair;
  const cross = dotSquared - (gaussian ? 0 : pair.squares);
  if (output === "real") return [norms + 2 * cross];
  return output === "complex" ? [norms + cross] : [norms + cross, dotSquared + cross];
}

/** The variance of one sample. */
export function sampleVariance(moment: number, dotSquared: number, degree: number): number {
  return power(moment, degree) - power(dotSquared, degree);
}

/** The covariance of two samples taken from one list of `length` Hadamard rows (equations 3.35 and 3.36). */
export function sampleCovariance(moment: number, dotSquared: number, degree: number, length: number): number {
  return sampleVariance(dotSquared - (moment - dotSquared) / (length - 1), dotSquared, degree);
}

function pairOf(x: NumericRow, y: NumericRow, gamma: number, offset: number): PairMoments & { width: number } {
  return call(() => {
    const { rows } = new Sample([x, y]);
    if (rows.some((row) => row.record) || (!rows[0].indices && !rows[1].indices && rows[0].width !== rows[1].width))
      throw new DataError("INVALID_ROW", "The two rows must be sparse rows, or lists of numbers of one length.");
    const [first, second] = rows.map(
      ({ values, indices, count }) =>
        new Map(Array.from({ length: count }, (_, i) => [indices ? readInt(indices, i) : i, read(values, i)])),
    );
    const products = [offset, ...Array.from(first, ([column, value]) => gamma * value * (second.get(column) ?? 0))];
    const [a, b] = rows.map(({ values, count }) => gamma * core.dot(values, values, count) + offset);
    return {
      dotSquared: power(
        products.reduce((sum, product) => sum + product),
        2,
      ),
      norms: a * b,
      squares: products.reduce((sum, product) => sum + product * product, 0),
      width: Math.max(rows[0].width, rows[1].width),
    };
  });
}

const varianceOptions = {
  components: components(256),
  ...polynomial(),
  weights: choice(
    ["upsampled", "stacked", "rademacher", "gaussian", "hashed"],
    'The weights of a HadamardProductSketch or a ProductSketch, or "hashed" for a TensorSketch.',
  ),
  output: sketchOutput(),
};

/** Not in the thesis, which knows no closed form. Each of the D Fourier coefficients is a product sketch. */
function hashedVariance(pair: PairMoments, output: SketchOutput, degree: number, buckets: number): number {
  const variance = (moment: number): number => sampleVariance(moment, pair.dotSquared, degree);
  const [complex, pseudo] = factorMoments(pair, false, "complexToReal").map(variance);
  if (output !== "real") return (output === "complex" ? complex : (complex + pseudo) / 2) / buckets;
  // One or two coefficients of a real signal are real; the rest come in conjugate pairs.
  const reals = 2 - (buckets % 2);
  const real = variance(factorMoments(pair, false, "real")[0]);
  return (reals * real + (buckets - reals) * (complex + pseudo)) / (buckets * buckets);
}

/**
 * The exact variance, over seeds, of a polynomial sketch's estimate of (gamma * x.y + offset)^degree. It takes the
 * options of the sketch, and costs one pass over the rows.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", table 4.1.
 *
 * @example
 * ```js
 * import { sketchVariance } from "freshet-ml";
 * sketchVariance([0.6, 0.8], [0.8, 0.6], { weights: "gaussian", degree: 3, components: 512 });
 * ```
 */
export function sketchVariance(x: NumericRow, y: NumericRow, given?: Given<typeof varianceOptions>): number {
  const options = resolveOptions("sketchVariance", varianceOptions, given);
  const { degree, weights, offset } = options;
  const output = given?.output === undefined && weights === "hashed" ? "real" : options.output;
  const samples = samplesOf("sketchVariance", { ...options, output });
  const pair = pairOf(x, y, options.gamma, offset);
  if (weights === "hashed") return hashedVariance(pair, output, degree, samples);
  const size = paddedWidth(pair.width, offset);
  const length = weights === "stacked" ? size : Math.ceil(samples / size) * size;
  const rest = samples % length;
  const relatedPairs = isHadamard(weights) ? (samples - rest) * (length - 1) + rest * (rest - 1) : 0;
  const variances = factorMoments(pair, weights === "gaussian", output).map(
    (moment) =>
      sampleVariance(moment, pair.dotSquared, degree) / samples +
      (relatedPairs * sampleCovariance(moment, pair.dotSquared, degree, length)) / (samples * samples),
  );
  return Math.max(0, variances.reduce((sum, variance) => sum + variance) / variances.length);
}

const boundOptions = {
  ...polynomial(),
  output: sketchOutput(),
  epsilon: positive(0.1, "The error allowed, as a share of the rows' sums of absolute values, each to the degree."),
  risk: fraction(0.05, "(0, 1)", "The chance allowed of a larger error."),
};

/**
 * How many `components` guarantee that a `ProductSketch` with random signs errs on this pair by at most `epsilon` times
 * (|x|_1 |y|_1)^degree, except with probability `risk`. The bound is loose; `sketchVariance` is exact.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", theorem 3.4.1.
 *
 * @example
 * ```js
 * import { featuresNeeded } from "freshet-ml";
 * featuresNeeded([0.6, 0.8], [0.8, 0.6], { degree: 3, epsilon: 0.05 });
 * ```
 */
export function featuresNeeded(x: NumericRow, y: NumericRow, given?: Given<typeof boundOptions>): number {
  const { degree, gamma, offset, output, epsilon, risk } = resolveOptions("featuresNeeded", boundOptions, given);
  const pair = pairOf(x, y, gamma, offset);
  const [moment] = factorMoments(pair, false, output);
  const spread = pair.norms > 0 ? sampleVariance(moment / pair.norms, pair.dotSquared / pair.norms, degree) : 0;
  const samples = Math.ceil(2 * (2 / (3 * epsilon) + spread / (epsilon * epsilon)) * core.log(2 / risk));
  return output === "real" ? samples : 2 * samples;
}
