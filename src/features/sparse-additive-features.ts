import type { Spec } from "../core/spec.js";
import { AdditiveDictionary, additiveBytes, additiveOptions } from "./additive-dictionary.js";
import { HARFE } from "./citations.js";
import { upTo } from "./gathered-projection.js";
import { components } from "./options.js";
import { type Plan, PlannedMap } from "./planned-map.js";

const options = { components: components(256), ...additiveOptions };

/**
 * Random features that each read a few inputs, for functions that are sums of low-order interactions. The outputs are
 * not divided by the root of their number. A row costs `order` times `components`. Only the seed is saved.
 *
 * Saha, Schaeffer and Tran, "HARFE: Hard-Ridge Random Feature Expansion", section 2.
 *
 * @example
 * ```js
 * import { SparseAdditiveFeatures } from "freshet-ml";
 * new SparseAdditiveFeatures({ components: 100, order: 2 }).transform([0.2, -1, 0.4, 0.9]);
 * ```
 */
export class SparseAdditiveFeatures extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "SparseAdditiveFeatures",
    task: "transformer",
    summary: "Random features that each read a few inputs.",
    citation: HARFE,
    options,
  };

  readonly state = {};

  protected override bytesFor(width: number): number {
    return additiveBytes(this.options.order, width, this.options.components);
  }

  protected makePlan(): Plan {
    const dictionary = new AdditiveDictionary(this.options, this.width, upTo(this.options.components));
    return { write: (out, row) => dictionary.write(out, row) };
  }
}
