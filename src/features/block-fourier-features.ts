import { seed } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { blockBytes, blockDictionary, blockOptions, blockSize } from "./cheap-dictionaries.js";
import { HYBRID } from "./citations.js";
import { upTo } from "./gathered-projection.js";
import { components, gamma, warmup } from "./options.js";
import { KernelMap, type Plan } from "./planned-map.js";
import { writeCosines } from "./waves.js";

const options = { components: components(256), gamma: gamma(1), ...blockOptions, warmup: warmup(128), seed: seed() };

/**
 * Fastfood blocks of random cosines, each of which may have its own width and mean frequency, which gives a mixture of
 * kernels. With both spreads at 0 it is plain Fastfood, unbiased for the Gaussian kernel. A row costs `components` times
 * the logarithm of its width. Only the seed is saved.
 *
 * Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization", section 4.1; Le, Sarlós
 * and Smola, "Fastfood: Approximating Kernel Expansions in Loglinear Time".
 *
 * @example
 * ```js
 * import { BlockFourierFeatures } from "freshet-ml";
 * new BlockFourierFeatures({ gamma: 0.2, gammaSpread: 2 }).transform([1, 0, 0.5, 0.2, -1, 0, 0, 2]);
 * ```
 */
export class BlockFourierFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "BlockFourierFeatures",
    task: "transformer",
    summary: "Fastfood blocks of random cosines, each with a frequency law of its own.",
    citation: HYBRID,
    options,
  };

  readonly state = { gamma: 0 };

  protected override bytesFor(width: number): number {
    return blockBytes(width, this.options.components);
  }

  protected makePlan(): Plan {
    const { components } = this.options;
    const dictionary = blockDictionary(
      this.options,
      this.gamma,
      this.width,
      upTo(Math.ceil(components / blockSize(this.width))),
    );
    return { write: (out, row) => writeCosines(out, dictionary.project(row), components) };
  }
}
