import { choice, finite, integer, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read, scratch, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { type Plan, PlannedMap } from "./planned-map.js";
import { SineBasis } from "./sine-basis.js";
import { power } from "./sketch-variance.js";

const options = {
  frequencies: integer(20, 1, 4096, "The number of sines for each input."),
  gamma: positive(1, "For each input the kernel is exp(-gamma * squared difference)."),
  center: finite(0, "The middle of the box in which every input lies."),
  halfWidth: positive(5, "Half the side of the box. It should reach 2 / sqrt(gamma) beyond the data."),
  combine: choice(
    ["sum", "product"],
    "The sum of the inputs' kernels, or their product: the Gaussian kernel, with `frequencies` to the power of the width as outputs.",
  ),
};

/**
 * A fixed basis of sines for each input, whose error falls exponentially with their number. Side by side they give an
 * additive model; their products give the Gaussian kernel, for up to about three inputs. A row costs its outputs.
 *
 * Solin and Särkkä, "Hilbert Space Methods for Reduced-Rank Gaussian Process Regression".
 *
 * @example
 * ```js
 * import { SineBasisFeatures } from "freshet-ml";
 * new SineBasisFeatures({ frequencies: 12, combine: "product" }).transform([0.3, -1]).length; // 144
 * ```
 */
export class SineBasisFeatures extends PlannedMap<typeof options> {
  static readonly spec: Spec = {
    name: "SineBasisFeatures",
    task: "transformer",
    summary: "A fixed basis of sines for each input, for additive models or a Gaussian kernel on few inputs.",
    citation: 'Solin and Särkkä, "Hilbert Space Methods for Reduced-Rank Gaussian Process Regression"',
    options,
  };

  readonly state = {};
  protected override readonly tooWideRemedy =
    'Use combine: "sum", or TensorKernelRidgeRegressor, which never forms the products.';

  protected override outputWidth(width: number): number {
    const { frequencies, combine } = this.options;
    return combine === "sum" ? frequencies * width : power(frequencies, width);
  }

  protected override bytesFor(width: number): number {
    return 16 * this.outputWidth(width);
  }

  protected makePlan(): Plan {
    const { frequencies, gamma, center, halfWidth, combine } = this.options;
    const basis = new SineBasis(frequencies, gamma, halfWidth);
    const sum = (out: number, row: Row): void => {
      for (let i = 0; i < row.count; i++) basis.write(out + 8 * i * frequencies, read(row.values, i) - center);
    };
    const product = (out: number, row: Row): void => {
      const sines = scratch(frequencies);
      write(out, 0, 1);
      for (let i = 0, length = 1; i < row.count; i++, length *= frequencies) {
        basis.write(sines, read(row.values, i) - center);
        for (let k = frequencies - 1; k >= 0; k--) core.scale(out + 8 * k * length, read(sines, k), out, length);
      }
    };
    return { write: combine === "sum" ? sum : product };
  }
}
