import type { Label } from "../core/labels.js";
import { choice } from "../core/options.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { SupportVectors } from "../kernel/support-vectors.js";
import { copy, read } from "../wasm/memory.js";
import { KernelElm, kernelElmOptions } from "./kernel-elm.js";

const options = {
  ...kernelElmOptions,
  weighting: choice(
    ["none", "balanced", "golden"],
    'A row weighs 1, or 1 over the size of its class ("balanced"), and 0.618 of that in a class above the average size ("golden").',
  ),
};

/**
 * Gaussian kernel ridge regression on targets of -1 and +1, optionally weighted by class. Fitting costs the cube of the
 * rows, and memory their square, so it suits a few thousand. Scale the columns first.
 *
 * Zong, Huang and Chen, "Weighted Extreme Learning Machine for Imbalance Learning".
 *
 * @example
 * ```js
 * import { KernelElmClassifier } from "freshet-ml";
 * const model = new KernelElmClassifier({ gamma: 1, weighting: "balanced" });
 * model.fit([[0], [1], [2], [3], [4]], ["ok", "ok", "fault", "ok", "ok"]).predict([2.1]); // "fault"
 * ```
 */
export class KernelElmClassifier<const L extends Label = Label> extends KernelElm<L, typeof options> {
  static readonly spec: Spec = {
    name: "KernelElmClassifier",
    task: "batch-multiclass",
    summary: "Gaussian kernel ridge classification, optionally weighted by class.",
    citation: 'Zong, Huang and Chen, "Weighted Extreme Learning Machine for Imbalance Learning"',
    options,
  };

  readonly state = { stored: new SupportVectors() };
  override readonly weighted = true;

  protected override fitSample(sample: Sample): void {
    const { stored } = this.state;
    const { weighting } = this.options;
    const own = (i: number): number => (sample.weights ? read(sample.weights, i) : 1);
    const indices = [...sample.rows.keys()].filter((i) => own(i) > 0);
    const sizes = this.labels.classes.map(() => 0);
    for (const i of indices) sizes[read(sample.targets, i)] += own(i);
    const average = sizes.reduce((sum, size) => sum + size) / sizes.filter((size) => size > 0).length;
    const ofClass = sizes.map((size) =>
      weighting === "none" ? 1 : (weighting === "golden" && size > average ? 0.618 : 1) / size,
    );
    const coefficients = this.solve(sample, indices, stored, (i) => own(i) * ofClass[read(sample.targets, i)]);
    stored.growPlanes(this.outputs);
    for (let i = 0; i < this.outputs; i++) copy(stored.plane(i), coefficients + 8 * i * stored.count, stored.count);
  }
}
