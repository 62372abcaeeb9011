import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { core, fourier, imbalance } from "../wasm/modules.js";
import { Store } from "../wasm/store.js";

/**
 * The fixed hidden layer of an extreme learning machine, in float32: sigmoid(a . x + b), with a uniform in [-1, 1] and
 * b in [0, 1]. Its weights follow from the seed, column by column, so they are never saved.
 */
export class SigmoidLayer {
  /** The biases, and then a row for each input column, all times -log2(e). */
  private readonly weights = new Store();
  private readonly stride: number;
  private width = -1;

  constructor(
    private readonly units: number,
    private readonly seed: number,
  ) {
    this.stride = (units + 31) & ~31;
  }

  bytesFor(width: number): number {
    return 4 * this.stride * (width + 1);
  }

  private extend(width: number): void {
    const { stride, units, weights } = this;
    const drawn = scratch(units);
    const random = scratchRandom(this.seed, 0);
    weights.resizeBytes(this.bytesFor(width));
    for (let row = this.width + 1; row <= width; row++) {
      core.seedRandom(random, this.seed, row + 1);
      core.fillUniform(random, drawn, units, row === 0 ? 0 : Math.LOG2E, -Math.LOG2E);
      const start = (weights.ptr >> 2) + row * stride;
      heap.f32.set(heap.f64.subarray(drawn >> 3, (drawn >> 3) + units), start);
    }
    this.width = width;
  }

  /** Scratch that holds the outputs for a row, whose columns lie below `width`. */
  apply({ values, indices, count }: Row, width: number): number {
    if (width > this.width) this.extend(width);
    const { stride } = this;
    const weights = this.weights.ptr;
    const sums = scratchBytes(4 * stride);
    const out = scratch(stride);
    heap.u8.copyWithin(sums, weights, weights + 4 * stride);
    fourier.projectRow(sums, weights + 4 * stride, stride, width, stride, values, indices, count);
    imbalance.sigmoids(out, sums, this.units);
    return out;
  }
}
