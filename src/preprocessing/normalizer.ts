import { choice } from "../core/options.js";
import type { Row } from "../core/row.js";
import { Scaler } from "../core/scaler.js";
import type { Spec } from "../core/spec.js";
import { scratch } from "../wasm/memory.js";
import { scaling } from "../wasm/modules.js";

const options = { norm: choice(["l2", "l1", "max"], "The length that becomes 1.") };
const ORDERS = { max: 0, l1: 1, l2: 2 };

/**
 * Scales each row to length 1. It keeps no statistics, and a row costs its non-zeros.
 *
 * @example
 * ```js
 * import { Normalizer } from "freshet-ml";
 * new Normalizer().transform([3, 4]); // 0.6, 0.8
 * ```
 */
export class Normalizer extends Scaler<typeof options> {
  static readonly spec: Spec = {
    name: "Normalizer",
    task: "transformer",
    summary: "Scales each row to length 1.",
    options,
  };

  readonly state = {};

  protected apply(row: Row): Row {
    const out = scratch(row.count);
    scaling.normalize(out, ORDERS[this.options.norm], row.values, row.count);
    return this.output.setLike(row, out);
  }
}
