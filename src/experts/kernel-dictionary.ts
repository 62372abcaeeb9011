import { invalidOption, list, number, optional, type Resolved, seed } from "../core/options.js";
import { Part } from "../core/part.js";
import type { Row } from "../core/row.js";
import { requireMemory, scratch, scratchBytes } from "../wasm/memory.js";
import { core, experts } from "../wasm/modules.js";
import { Store } from "../wasm/store.js";

const MAX_KERNELS = 1024;
const gamma = /* @__PURE__ */ number(1, "a number from 1e-12 to 1e12", (n) => n >= 1e-12 && n <= 1e12, "");

/** The options of a model that holds a dictionary. */
export const dictionaryOptions = {
  gaussianGammas: optional(
    list([], gamma, "One kernel exp(-gamma * squared distance) for each. By default 51, from 50 down to 0.005."),
  ),
  laplacianGammas: optional(
    list([], gamma, "One kernel exp(-gamma * L1 distance) for each. By default 25, from 100 down to 0.01."),
  ),
  components: number(
    100,
    "an even number from 2 to 65536",
    (n) => n >= 2 && n <= 65536 && n % 2 === 0,
    "The random features of each kernel: half sines, half cosines.",
  ),
  seed: seed(),
};

/** `count` values that fall geometrically from 100 times `middle` to a hundredth of it. */
function grid(count: number, middle: number): number[] {
  return Array.from({ length: count }, (_, i) => middle * core.exp(Math.LN10 * (2 - (4 * i) / (count - 1))));
}

/**
 * Random Fourier features for each of several kernels, and linear models over them. Everything follows from the options
 * and the width of the rows, so nothing is saved, and two dictionaries with the same options agree.
 *
 * The weights belong to the caller: `size * components` float64 values, kernel after kernel. A `subset` is a pointer to
 * `count` int32 kernel indices, or 0 for all in order. Rows must be dense and of one width.
 */
export class KernelDictionary extends Part {
  readonly state = {};
  /** The gamma of each kernel, Gaussians first. */
  readonly gammas: readonly number[];
  /** How many kernels are Gaussian. */
  readonly gaussians: number;
  /** The number of kernels. */
  readonly size: number;
  readonly components: number;
  /** Changes whenever `features` is given another row than the last. */
  serial = 0;
  /** The bytes of one kernel's sines, padded to whole SIMD lanes. */
  private readonly halfBytes: number;
  private readonly seed: number;
  private readonly frequencies = new Store();
  /** The features of the last row, then the row, then a flag for each kernel whose features were made. */
  private readonly cache = new Store();
  private width = -1;

  constructor(owner: string, options: Resolved<typeof dictionaryOptions>) {
    super();
    const gaussians = options.gaussianGammas ?? grid(51, 0.5);
    this.gammas = [...gaussians, ...(options.laplacianGammas ?? grid(25, 1))];
    this.gaussians = gaussians.length;
    this.size = this.gammas.length;
    if (this.size < 1 || this.size > MAX_KERNELS) {
      throw invalidOption(
        owner,
        "gaussianGammas",
        `and "laplacianGammas" must name 1 to ${MAX_KERNELS} kernels in all`,
      );
    }
    this.components = options.components;
    this.halfBytes = 16 * Math.ceil(options.components / 8);
    this.seed = options.seed;
    requireMemory(this.bytesFor(1), owner, "Use fewer kernels or components.");
  }

  /** The bytes of the dictionary and one set of weights, for rows of this width. */
  bytesFor(width: number): number {
    return this.size * (this.halfBytes * (width + 2) + 8 * this.components);
  }

  private draw(width: number): void {
    const bytes = this.halfBytes * width;
    this.frequencies.resizeBytes(this.size * bytes);
    this.cache.resizeBytes(0);
    this.cache.resizeBytes(this.size * (2 * this.halfBytes + 4) + 8 * width);
    const random = scratchBytes(32);
    for (const [i, value] of this.gammas.entries()) {
      const out = this.frequencies.ptr + i * bytes;
      experts.drawSpectrum(out, bytes / 4, random, this.seed, i, value, Number(i >= this.gaussians));
    }
    this.width = width;
  }

  /**
   * Makes the features of a subset for a row, and returns what `evaluate` and `combine` take as `features`. They hold
   * until another row is given. Those that were made for this row already are not made again.
   */
  features(row: Row, subset = 0, count: number = this.size): number {
    const { width } = row;
    if (width !== this.width) this.draw(width);
    const features = this.cache.ptr;
    const lastRow = features + 2 * this.halfBytes * this.size;
    this.serial += experts.kernelFeatures(
      features,
      lastRow + 8 * width,
      lastRow,
      this.size,
      this.frequencies.ptr,
      this.halfBytes,
      Math.sqrt(2 / this.components),
      row.values,
      width,
      subset,
      count,
      scratch(2 * width + 22),
    );
    return features;
  }

  /** Scratch with the `count` outputs of a subset, followed by the squared norms of its kernels' weights. */
  evaluate(weights: number, features: number, subset = 0, count: number = this.size): number {
    const outputs = scratch(2 * count);
    experts.kernelOutputs(outputs, outputs + 8 * count, weights, features, this.components / 2, subset, count);
    return outputs;
  }

  /**
   * Writes `keep` times one kernel's weights plus `step` times its features to the `components` values at `out`, which
   * may be those weights. The gradient of its loss has keep = 2 * penalty and step = 2 * error.
   */
  combine(out: number, keep: number, weights: number, step: number, features: number, kernel: number): void {
    const own = weights + 8 * kernel * this.components;
    experts.kernelCombine(out, keep, own, step, features + 2 * kernel * this.halfBytes, this.components / 2);
  }
}
