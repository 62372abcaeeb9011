import { integer, positive, seed } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { FeatureMap } from "../core/transformer.js";
import { fourier } from "../wasm/fourier.js";
import { heap, readInt, scratch, scratchBytes } from "../wasm/memory.js";
import { Store } from "../wasm/store.js";

const options = {
  components: integer(256, 1, 1 << 20, "The number of outputs."),
  gamma: positive(1, "The kernel is exp(-gamma * squared distance)."),
  seed: seed(),
};

/** The frequencies of columns beyond this many bytes are drawn again for each row. */
const CACHE_BYTES = 64 * 1048576;

/**
 * Random cosines whose dot products estimate a Gaussian kernel, so that a linear learner behind them fits curves.
 * A row costs its non-zeros times `components`, in float32. Only the seed is saved.
 *
 * Rahimi and Recht, "Random Features for Large-Scale Kernel Machines".
 *
 * @example
 * ```js
 * import { FourierFeatures, PassiveAggressiveClassifier, pipeline } from "freshet-ml";
 * const model = pipeline(new FourierFeatures({ components: 128, gamma: 2 }), new PassiveAggressiveClassifier());
 * model.learnMany([[0, 0], [1, 1], [0, 1], [1, 0]], [0, 0, 1, 1]);
 * ```
 */
export class FourierFeatures extends FeatureMap<typeof options> {
  static readonly spec: Spec = {
    name: "FourierFeatures",
    task: "transformer",
    summary: "Random cosines whose dot products estimate a Gaussian kernel.",
    citation: 'Rahimi and Recht, "Random Features for Large-Scale Kernel Machines"',
    options,
  };

  readonly state = {};
  protected override readonly intake = "unbounded";
  /** The outputs, rounded up to the kernel's tile. */
  private readonly outputs = Math.ceil(this.options.components / 32) * 32;
  /** Rows of the matrix are a cache line longer than needed, or at a power of two they would all share a cache set. */
  private readonly stride = this.outputs + 16;
  /** The phases, and then the frequencies of each column. */
  private readonly matrix = new Store();

  protected outputWidth(): number {
    return this.options.components;
  }

  /** Draws the frequencies of as many of the first `width` columns as the cache holds, and returns how many it has. */
  private cache(width: number): number {
    const rowBytes = 4 * this.stride;
    const held = this.matrix.byteLength / rowBytes - 1;
    const wanted = Math.min(width, Math.floor(CACHE_BYTES / rowBytes));
    if (held >= wanted) return held;
    this.matrix.resizeBytes((wanted + 1) * rowBytes);
    if (held < 0) fourier.drawPhases(this.matrix.ptr, this.outputs, scratchBytes(32), this.options.seed);
    for (let column = Math.max(held, 0); column < wanted; column++)
      this.draw(this.matrix.ptr + (column + 1) * rowBytes, column);
    return wanted;
  }

  private draw(out: number, column: number): void {
    fourier.drawFrequencies(out, this.outputs, scratchBytes(32), this.options.seed, column, this.options.gamma);
  }

  protected apply(row: Row): Row {
    const { outputs, stride } = this;
    const { components } = this.options;
    const cached = this.cache(row.width);
    const phases = this.matrix.ptr;
    const turns = scratchBytes(4 * outputs);
    const out = scratch(outputs);
    heap.u8.copyWithin(turns, phases, phases + 4 * outputs);
    fourier.projectRow(turns, phases + 4 * stride, stride, cached, outputs, row.values, row.indices, row.count);
    for (let i = 0; i < row.count && row.width > cached; i++) {
      const column = row.indices ? readInt(row.indices, i) : i;
      if (column < cached) continue;
      this.draw(out, column);
      fourier.projectRow(turns, out, stride, 1, outputs, row.values + 8 * i, 0, 1);
    }
    fourier.cosineOfTurns(out, turns, components, Math.sqrt(2 / components));
    return this.output.setDense(out, components);
  }
}
