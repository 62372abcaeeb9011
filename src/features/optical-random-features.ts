import { nonNegative, number, optional, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read, scratch, write } from "../wasm/memory.js";
import { core, sketch } from "../wasm/modules.js";
import { THESIS } from "./citations.js";
import { fillSingles } from "./draws.js";
import { components } from "./options.js";
import { type Plan, PlannedMap } from "./planned-map.js";
import { Projection } from "./projection.js";

const options = {
  components: components(256),
  power: number(2, "2, 4, 6 or 8", (n) => [2, 4, 6, 8].includes(n), "The power of the modulus."),
  offset: nonNegative(0, "The square of a constant input. Without one, a row and its negative have the same outputs."),
  threshold: optional(
    nonNegative(0, "Inputs above it become 1 and the rest 0, as on the device. By default they stay."),
  ),
  seed: seed(),
};

/**
 * The modulus of a complex Gaussian projection, to a power: what an optical processor measures. With s = x.y and n the
 * product of the squared lengths, the kernel is n + s^2 for power 2, and 4 (n^2 + 4 n s^2 + s^4) for power 4. A row
 * costs twice its non-zeros times `components`. Only the seed is saved.
 *
 * Wacker, "Random Features for Dot Product Kernels and Beyond", chapter 6.
 *
 * @example
 * ```js
 * import { OpticalRandomFeatures } from "freshet-ml";
 * new OpticalRandomFeatures({ components: 64, threshold: 0.5 }).transform([0.9, 0.1, 0.7]);
 * ```
 */
export class OpticalRandomFeatures extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "OpticalRandomFeatures",
    task: "transformer",
    summary: "The modulus of a complex random projection, to a power, as an optical processor gives it.",
    citation: THESIS,
    options,
  };

  readonly state = {};
  protected override readonly intake = "unbounded";

  protected override prepare(row: Row): Row {
    const { threshold } = this.options;
    if (threshold === undefined) return row;
    const bits = scratch(row.count);
    for (let i = 0; i < row.count; i++) write(bits, i, Number(read(row.values, i) > threshold));
    return new Row().setLike(row, bits);
  }

  protected makePlan(): Plan {
    const { components, power, offset, seed } = this.options;
    const draw = (out: number, column: number): void => {
      const random = scratchRandom(seed, column + 1);
      const deviation = Math.sqrt((column < 0 ? offset : 1) / 2);
      fillSingles(out, 2 * components, () => deviation * core.normal(random));
    };
    return {
      projection: new Projection(2 * components, draw),
      write: (out, _, field) => sketch.modulusPower(out, field, components, power / 2, 1 / Math.sqrt(components)),
    };
  }
}
