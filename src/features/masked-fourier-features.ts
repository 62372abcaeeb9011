import { seed } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { maskedBytes, maskedDictionary, maskOptions } from "./cheap-dictionaries.js";
import { HYBRID } from "./citations.js";
import { upTo } from "./gathered-projection.js";
import { components, gamma, warmup } from "./options.js";
import { KernelMap, type Plan } from "./planned-map.js";
import { writeCosines } from "./waves.js";

const options = { components: components(256), gamma: gamma(1), ...maskOptions, warmup: warmup(128), seed: seed() };

/**
 * Random cosines that each read a random share of the inputs, so that the same arithmetic buys more of them. Their
 * kernel is a mean of Gaussian kernels on subsets of the inputs. A row costs `density` times its width times
 * `components`. Only the seed is saved.
 *
 * Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization", section 3.
 *
 * @example
 * ```js
 * import { MaskedFourierFeatures } from "freshet-ml";
 * new MaskedFourierFeatures({ density: 0.5, groupSize: 4 }).transform([1, 0, 0.5, 0.2, -1, 0, 0, 2]);
 * ```
 */
export class MaskedFourierFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "MaskedFourierFeatures",
    task: "transformer",
    summary: "Random cosines that each read a random share of the inputs.",
    citation: HYBRID,
    options,
  };

  readonly state = { gamma: 0 };

  protected override bytesFor(width: number): number {
    return maskedBytes(this.options.density, width, this.options.components);
  }

  protected makePlan(): Plan {
    const { components } = this.options;
    const dictionary = maskedDictionary(this.options, this.gamma, this.width, upTo(components));
    return { write: (out, row) => writeCosines(out, dictionary.project(row), components) };
  }
}
