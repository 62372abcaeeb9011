import { Classifier } from "../core/classifier.js";
import type { SparseRow } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, integer, invalidOption, optional, positive, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { call, read, scratch, write } from "../wasm/memory.js";
import { core, kernels } from "../wasm/modules.js";
import { DJURIC } from "./citations.js";
import { FULL_BYTES } from "./expansion.js";
import { Kernel, kernelOptions } from "./kernel.js";
import { SupportVectors } from "./support-vectors.js";

const options = {
  ...kernelOptions,
  regularization: positive(1e-4, "The L2 penalty. The step at row t is 1 / (regularization * t)."),
  budget: integer(100, 1, 1 << 24, "The most support vectors; fewer if they take 256 MB."),
  maintenance: optional(
    choice(
      ["merge", "smallest", "random"],
      "How the budget is kept: merge two support vectors, or drop the smallest or a random one. By default, merge if the kernel is Gaussian.",
    ),
  ),
  averageOver: integer(
    1,
    1,
    1e9,
    "Score with a moving average over about this many rows. A few hundred steady the noisy last model.",
  ),
  seed: seed(),
};

/** Plane 0 holds each point's kernel with itself, and each class then has two: its coefficients, and their moving average. */
const FIRST_CLASS = 1;

/**
 * A kernel SVM for any number of classes, which keeps to a budget by merging support vectors (BSGD). With a budget that
 * it never reaches, it is kernel Pegasos. A row costs the budget times its non-zeros plus the classes.
 *
 * Djuric, "Big Data Algorithms for Visualization and Supervised Learning".
 *
 * @example
 * ```js
 * import { BudgetedKernelSvm } from "freshet-ml";
 * const model = new BudgetedKernelSvm({ gamma: 2, budget: 4, regularization: 0.01 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.predict([1, 0]); // 1
 * ```
 */
export class BudgetedKernelSvm<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "BudgetedKernelSvm",
    task: "multiclass",
    summary: "A kernel SVM for any number of classes, which keeps to a budget by merging support vectors (BSGD).",
    citation: DJURIC,
    options,
  };

  /** Coefficients are kept times regularization * t, which spares shrinking them. */
  readonly state = {
    kernel: new Kernel(this.options),
    stored: new SupportVectors(FIRST_CLASS),
    random: new Random(this.options.seed),
  };
  protected override readonly intake = "unbounded";
  private readonly maintenance =
    this.options.maintenance ?? (this.options.kernel === "gaussian" ? "merge" : "smallest");

  constructor(given?: ConstructorParameters<typeof Classifier<L, typeof options>>[0]) {
    super(given);
    if (this.maintenance === "merge" && this.options.kernel !== "gaussian")
      throw invalidOption(this.name, "maintenance", 'can be "merge" only with the Gaussian kernel');
  }

  /** How many points are stored. */
  get supportSize(): number {
    return this.state.stored.count;
  }

  /** A copy of the points, each with a coefficient for each of `classes`. */
  get supportVectors(): { point: SparseRow; coefficients: number[] }[] {
    const { stored } = this.state;
    const describe = (slot: number) => ({
      point: stored.row(slot).copyOut() as SparseRow,
      coefficients: this.classes.map((_, c) => read(this.coefficients(c, true), slot) / this.unit),
    });
    return Array.from({ length: stored.count }, (_, slot) => call(() => describe(slot)));
  }

  /** A pointer to a class's coefficients: the last ones, or those that predict. */
  private coefficients(index: number, predicting: boolean): number {
    return this.state.stored.plane(FIRST_CLASS + 2 * index + Number(predicting && this.options.averageOver > 1));
  }

  private get unit(): number {
    return this.options.regularization * Math.max(this.rows, 1);
  }

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return 8 * (width + 2 * classes * this.supportSize);
  }

  protected override resizeClasses(count: number): void {
    this.state.stored.growPlanes(FIRST_CLASS + 2 * count);
  }

  protected margins(row: Row, out: number, predicting = true): void {
    const { kernel, stored } = this.state;
    const values = kernel.against(stored, row);
    for (let c = 0; c < this.labels.count; c++)
      write(out, c, core.dot(this.coefficients(c, predicting), values, stored.count) / this.unit);
  }

  protected override update(row: Row, target: number): void {
    this.step(row, target);
    if (this.options.averageOver === 1) return;
    // Merging moves the points under an average's coefficients, so only a short average stays true to them.
    const share = 1 / Math.min(this.options.averageOver, 1 + this.rows / 8);
    for (let c = 0; c < this.labels.count; c++) {
      const average = this.coefficients(c, true);
      core.scale(average, 1 - share, average, this.supportSize);
      core.addScaled(average, share, this.coefficients(c, false), this.supportSize);
    }
  }

  private step(row: Row, target: number): void {
    const { kernel, stored } = this.state;
    const { count } = this.labels;
    kernel.settle(row);
    const scores = scratch(count);
    this.margins(row, scores, false);
    const own = read(scores, target);
    write(scores, target, count > 1 ? Number.NEGATIVE_INFINITY : 0);
    const rival = core.argMax(scores, count);
    if (own - read(scores, rival) >= 1) return;
    const slot = stored.add(row);
    write(stored.plane(0), slot, kernel.self(row));
    write(this.coefficients(rival, false), slot, -1);
    write(this.coefficients(target, false), slot, 1);
    if (stored.count > this.options.budget || stored.bytes > FULL_BYTES) this.shed();
  }

  private shed(): void {
    const { stored, random } = this.state;
    const slot =
      this.maintenance === "random"
        ? random.below(stored.count)
        : kernels.lightest(
            stored.plane(FIRST_CLASS),
            2 * stored.planeStride,
            this.labels.count,
            stored.plane(0),
            stored.count,
          );
    if (this.maintenance === "merge") this.mergeIntoPartner(slot);
    stored.remove(slot);
  }

  /** Moves the best partner towards a point, and gives it the coefficients that best stand in for both. */
  private mergeIntoPartner(slot: number): void {
    const { stored, kernel } = this.state;
    const { count } = this.labels;
    const point = stored.row(slot);
    const merged = scratch(6);
    const distances = stored.distances(point);
    const partner = kernels.bestPartner(
      merged,
      stored.plane(FIRST_CLASS),
      2 * stored.planeStride,
      count,
      distances,
      kernel.gamma,
      slot,
      stored.count,
    );
    if (partner < 0) return;
    for (let index = 0; index < 2 * count; index++) {
      const plane = stored.plane(FIRST_CLASS + index);
      write(plane, partner, read(merged, 1) * read(plane, slot) + read(merged, 2) * read(plane, partner));
    }
    stored.blend(partner, point, read(merged, 0));
  }
}
