import { type Given, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { heap, scratchBytes } from "../wasm/memory.js";
import { algebra, core, sketch } from "../wasm/modules.js";
import { powerOfTwo, singles } from "./draws.js";
import { components, polynomial, sketchOutput } from "./options.js";
import { interleaved, type Plan, PlannedMap } from "./planned-map.js";
import { samplesOf } from "./product-plan.js";

const options = { components: components(256), ...polynomial(), output: sketchOutput("real"), seed: seed() };

/** The value at `index` of the table that assembly/sketch/fft.ts reads. */
function twiddle(index: number, length: number): number {
  const place = Math.max(index % length, 1);
  const half = 1 << (31 - Math.clz32(place));
  const angle = (Math.PI * (half - place)) / half;
  return index < length ? algebra.cos(angle) : algebra.sin(angle);
}

/**
 * The count sketch of a row's tensor power, by FFT, whose dot products estimate a polynomial kernel without bias. A row
 * costs `degree` times (its non-zeros + `components` times their logarithm), which suits wide sparse rows; a power of
 * two is the fastest width. Buckets and signs are hashed, so only the seed is saved.
 *
 * Pham and Pagh, "Fast and Scalable Polynomial Kernels via Explicit Feature Maps"; complex signs are from Wacker,
 * "Random Features for Dot Product Kernels and Beyond", section 4.3.1.
 *
 * @example
 * ```js
 * import { sparse, TensorSketch } from "freshet-ml";
 * new TensorSketch({ components: 1024, degree: 3 }).transform(sparse([7, 900000], [0.6, 0.8]));
 * ```
 */
export class TensorSketch extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "TensorSketch",
    task: "transformer",
    summary: "A hashed sketch that estimates a polynomial kernel: the fastest for wide sparse rows.",
    citation: 'Pham and Pagh, "Fast and Scalable Polynomial Kernels via Explicit Feature Maps"',
    options,
  };

  readonly state = {};
  protected override readonly intake = "unbounded";
  protected override readonly tooWideRemedy = "Make the number of components a power of two.";
  private readonly buckets: number;
  /** The length of the FFT. Unless the buckets suit it, it holds the whole product, which is wrapped afterwards. */
  private readonly length: number;

  constructor(given?: Given<typeof options>) {
    super(given);
    this.buckets = samplesOf(this.name, this.options);
    const suits = powerOfTwo(this.buckets, 16) === this.buckets;
    this.length = powerOfTwo(suits ? this.buckets : this.options.degree * this.buckets, 16);
  }

  protected override bytesFor(): number {
    return 32 * this.length;
  }

  protected makePlan(): Plan {
    const { buckets, length } = this;
    const { degree, gamma, offset, output } = this.options;
    const complex = output === "real" ? 0 : 1;
    // Two real factors a and b share one transform, since the imaginary part of (a + ib) convolved with itself is 2ab.
    const shared = !complex && degree > 1;
    const key = new Random(this.options.seed);
    const twiddles = singles(2 * length, (index) => twiddle(index, length));
    const write = (out: number, { values, indices, count }: Row): void => {
      // Float32 holds the sketch of the unit row; the length is put back in float64.
      const norm = Math.sqrt(gamma * core.dot(values, values, count) + offset) || 1;
      const [scale, constant] = [Math.sqrt(gamma) / norm, Math.sqrt(offset) / norm];
      const product = scratchBytes(8 * length);
      const next = scratchBytes(8 * length);
      const add = (signal: number, factor: number): void =>
        sketch.countSketch(signal, length, buckets, complex, key.ptr, factor, scale, constant, values, indices, count);
      let amplitude = (shared ? 0.5 : 1) / length;
      for (let factor = 0; factor < degree; factor++, amplitude *= norm) {
        if (shared && factor === 1) continue;
        const signal = factor === 0 ? product : next;
        heap.u8.fill(0, signal, signal + 8 * length);
        add(signal, factor);
        if (shared && factor === 0) add(signal + 4 * length, 1);
        sketch.fft(signal, length, twiddles.ptr);
        if (shared || factor > 0) sketch.multiplySpectra(product, signal, length);
      }
      sketch.inverseFft(product, length, twiddles.ptr);
      sketch.wrapAround(out, buckets, shared ? product + 4 * length : product, length, amplitude);
      if (complex) sketch.wrapAround(out + 8 * buckets, buckets, product + 4 * length, length, amplitude);
    };
    return output === "complex" ? interleaved({ write }, buckets) : { write };
  }
}
