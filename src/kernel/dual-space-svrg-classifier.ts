import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { choice, integer, nonNegative, optional, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { copy, read, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Table } from "../wasm/table.js";
import { FULL_BYTES } from "./expansion.js";
import { fourierOptions, LazyFourier } from "./lazy-fourier.js";
import { SupportVectors } from "./support-vectors.js";

const options = {
  loss: choice(["hinge", "logistic"], "The smoothed hinge, or the logistic loss."),
  placement: choice(
    ["budget", "alwaysMove", "coverage"],
    "Which rows are kept exactly: the first ones, none, or those farther than radius from all that are.",
  ),
  budget: optional(integer(100, 0, 1 << 24, 'The most rows kept exactly. By default 100, or 5000 with "coverage".')),
  radius: nonNegative(1, 'With "coverage", the distance beyond which a row is kept.'),
  learningRate: positive(1, "The constant step."),
  regularization: nonNegative(1e-6, "The L2 penalty."),
  smoothing: positive(0.5, "The width of the hinge's rounded corner."),
  window: integer(100, 1, 1 << 20, "How many of the latest rows make up the snapshot's gradient."),
  period: integer(100, 1, 1e9, "How many rows lie between snapshots."),
  ...fourierOptions,
};

// The four models. Each is a weight for every feature, and then a coefficient for every exact row.
const CURRENT = 0;
const SNAPSHOT = 1;
const PERIOD_SUM = 2;
const GRADIENT = 3;

// A row of the window is these three numbers, and then its features and its kernels with the exact rows.
const TARGET = 0;
const SLOT = 1;
const SLOPE = 2;
const HEADER = 3;

/**
 * A Gaussian-kernel classifier on a few exact rows plus random Fourier features, whose steps are steadied by a window
 * of recent rows (DualSVRG). A row costs its non-zeros times the exact rows plus `components`.
 *
 * Le, Nguyen and Phung, "Improving Kernel Online Learning with a Snapshot Memory".
 *
 * @example
 * ```js
 * import { DualSpaceSvrgClassifier } from "freshet-ml";
 * const model = new DualSpaceSvrgClassifier({ gamma: 2, placement: "coverage", radius: 0.5 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.supportSize; // 4
 * ```
 */
export class DualSpaceSvrgClassifier<const L extends Label = Label> extends BinaryClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "DualSpaceSvrgClassifier",
    task: "binary",
    summary:
      "A Gaussian-kernel classifier on a few exact rows plus random Fourier features, whose steps are steadied by a window of recent rows (DualSVRG).",
    citation: 'Le, Nguyen and Phung, "Improving Kernel Online Learning with a Snapshot Memory"',
    options,
  };

  readonly state = {
    fourier: new LazyFourier(this.options),
    exact: new SupportVectors(),
    /** The rows of the window, while the exact rows may still grow. */
    recent: new SupportVectors(),
    window: new Table(),
    models: new Table(4, this.options.components),
  };
  override readonly probabilistic: boolean = this.options.loss === "logistic";
  protected override readonly intake = "unbounded";
  protected override readonly tooWideRemedy = "Use a smaller window or budget, or fewer components.";
  private readonly budget =
    this.options.placement === "alwaysMove"
      ? 0
      : (this.options.budget ?? (this.options.placement === "budget" ? 100 : 5000));

  /** How many rows are stored exactly. */
  get supportSize(): number {
    return this.state.exact.count;
  }

  protected override bytesFor(): number {
    return 8 * (this.options.window + 4) * (this.options.components + this.budget);
  }

  private get size(): number {
    return this.state.models.columns;
  }

  /** The derivative of the loss by the score of a model, for a row of the window. */
  private slope(model: number, entry: number): number {
    const y = read(entry, TARGET);
    const margin = y * core.dot(this.state.models.row(model), entry + 8 * HEADER, this.size);
    if (this.options.loss === "logistic") return -y * core.sigmoid(-margin);
    return -y * Math.min(Math.max((1 - margin) / this.options.smoothing, 0), 1);
  }

  /** Moves a model along a row of the window: by its own coefficient if it is exact, else by its features. */
  private move(model: number, entry: number, amount: number): void {
    const weights = this.state.models.row(model);
    const { components } = this.options;
    const slot = read(entry, SLOT);
    if (slot >= 0) write(weights, components + slot, read(weights, components + slot) + amount);
    else if (amount !== 0) core.addScaled(weights, amount, entry + 8 * HEADER, components);
  }

  /** Counts a row of the window in the gradient at the snapshot. */
  private enter(entry: number): void {
    write(entry, SLOPE, this.slope(SNAPSHOT, entry));
    this.move(GRADIENT, entry, read(entry, SLOPE));
  }

  /** Algorithms 2 to 4. Far rows are kept, as Algorithm 4 has it; the prose says the reverse. */
  private isExact(distances: number): boolean {
    const { placement, radius } = this.options;
    for (let i = 0; placement === "coverage" && i < this.supportSize; i++)
      if (read(distances, i) <= radius * radius) return false;
    return true;
  }

  /** Writes a row into a place of the window, keeping it exactly if it is due, and returns its entry. */
  private place(row: Row, y: number, index: number): number {
    const { fourier, exact, recent, window, models } = this.state;
    const { components } = this.options;
    const { kernel } = fourier.state;
    const features = fourier.transform(row).values;
    const distances = exact.distances(row);
    const { count } = exact;
    const mayGrow = count < this.budget && exact.bytes < FULL_BYTES;
    if (mayGrow && index < recent.count) recent.set(index, row);
    else if (mayGrow) recent.add(row);
    const slot = mayGrow && this.isExact(distances) ? exact.add(row) : -1;
    if (slot >= 0 || index >= window.rows) {
      models.grow(0, components + exact.count);
      window.grow(index + 1, HEADER + this.size);
    }
    if (slot >= 0) {
      const values = kernel.against(recent, row);
      for (let i = 0; i < recent.count; i++) write(window.row(i), HEADER + components + slot, read(values, i));
    }
    const entry = window.row(index);
    write(entry, TARGET, y);
    write(entry, SLOT, slot);
    copy(entry + 8 * HEADER, features, components);
    copy(entry + 8 * (HEADER + components), kernel.finish(distances, count), count);
    return entry;
  }

  /** Algorithm 1, with running sums in place of its stored models and gradients. */
  protected override update(row: Row, y: number): void {
    const { window, models } = this.state;
    const { learningRate, regularization, period } = this.options;
    const index = this.rows % this.options.window;
    if (index < window.rows) this.move(GRADIENT, window.row(index), -read(window.row(index), SLOPE));
    const entry = this.place(row, y, index);
    const { size } = this;
    const current = models.row(CURRENT);
    this.enter(entry);
    this.move(CURRENT, entry, -learningRate * (this.slope(CURRENT, entry) - read(entry, SLOPE)));
    core.addScaled(current, -learningRate / window.rows, models.row(GRADIENT), size);
    core.scale(current, 1 / (1 + learningRate * regularization), current, size);
    core.addScaled(models.row(PERIOD_SUM), 1, current, size);
    if ((this.rows + 1) % period !== 0) return;
    for (const model of [CURRENT, SNAPSHOT]) core.scale(models.row(model), 1 / period, models.row(PERIOD_SUM), size);
    for (const model of [PERIOD_SUM, GRADIENT]) core.scale(models.row(model), 0, models.row(model), size);
    for (let i = 0; i < window.rows; i++) this.enter(window.row(i));
  }

  protected margin(row: Row): number {
    const { fourier, exact, models } = this.state;
    const { components } = this.options;
    const values = fourier.state.kernel.against(exact, row);
    return (
      core.dot(models.ptr, fourier.transform(row).values, components) +
      core.dot(models.ptr + 8 * components, values, exact.count)
    );
  }
}
