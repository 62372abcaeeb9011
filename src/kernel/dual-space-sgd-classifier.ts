import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { integer, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { FULL_BYTES } from "./expansion.js";
import { fourierOptions, LazyFourier } from "./lazy-fourier.js";
import { SupportVectors } from "./support-vectors.js";

const options = {
  regularization: positive(1e-4, "The L2 penalty. The step at row t is 1 / (regularization * t)."),
  budget: integer(100, 1, 1 << 24, "The most exact support vectors. The oldest then moves into the random features."),
  ...fourierOptions,
};

/**
 * A Gaussian-kernel SVM that moves support vectors beyond its budget into random Fourier features, and so forgets none
 * (DualSGD). A row costs its non-zeros times `budget` plus `components`.
 *
 * Le, Nguyen, Nguyen and Phung, "Dual Space Gradient Descent for Online Learning".
 *
 * @example
 * ```js
 * import { DualSpaceSgdClassifier } from "freshet-ml";
 * const model = new DualSpaceSgdClassifier({ gamma: 2, regularization: 0.01 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.predict([1, 0]); // 1
 * ```
 */
export class DualSpaceSgdClassifier<const L extends Label = Label> extends BinaryClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "DualSpaceSgdClassifier",
    task: "binary",
    summary:
      "A Gaussian-kernel SVM that moves support vectors beyond its budget into random Fourier features, and so forgets none (DualSGD).",
    citation: 'Le, Nguyen, Nguyen and Phung, "Dual Space Gradient Descent for Online Learning"',
    options,
  };

  /** Coefficients and weights are kept times regularization * t, which spares shrinking them. */
  readonly state = {
    fourier: new LazyFourier(this.options),
    stored: new SupportVectors(1),
    weights: new Vector(this.options.components),
    moved: 0,
  };
  protected override readonly intake = "unbounded";

  /** How many rows are stored exactly. */
  get supportSize(): number {
    return this.state.stored.count;
  }

  protected override update(row: Row, y: number): void {
    const { fourier, stored, weights } = this.state;
    fourier.state.kernel.settle(row);
    if (this.rows > 0 && y * this.margin(row) >= 1) return;
    if (stored.count < this.options.budget && stored.bytes < FULL_BYTES) {
      const slot = stored.add(row);
      write(stored.plane(0), slot, y);
      return;
    }
    // The paper moves the smallest coefficients, but with the hinge loss all are of one size.
    const slot = this.state.moved++ % stored.count;
    const { values, count } = fourier.transform(stored.row(slot));
    core.addScaled(weights.ptr, read(stored.plane(0), slot), values, count);
    stored.set(slot, row);
    write(stored.plane(0), slot, y);
  }

  protected margin(row: Row): number {
    const { fourier, stored, weights, moved } = this.state;
    const exact = core.dot(stored.plane(0), fourier.state.kernel.against(stored, row), stored.count);
    const rest = moved > 0 ? core.dot(weights.ptr, fourier.transform(row).values, weights.length) : 0;
    return (exact + rest) / (this.options.regularization * this.rows);
  }
}
