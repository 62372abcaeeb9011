import type { Label } from "../core/labels.js";
import { integer, invalidOption, optional } from "../core/options.js";
import { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { NystromFeatures } from "../features/nystrom-features.js";
import { gammaOption, Kernel } from "../kernel/kernel.js";
import { SupportVectors } from "../kernel/support-vectors.js";
import { copy, read, release, scratchMark, scratchOf, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { miniBatchOptions, PairwiseHead } from "./pairwise-head.js";
import { DING, Ranker, sideOf } from "./ranker.js";

const options = {
  warmup: integer(100, 1, 4096, "How many first rows are learnt with the exact kernel, and become the landmarks."),
  components: optional(
    integer(40, 1, 4096, "How many eigenvectors of the landmarks are kept. By default 0.4 of them."),
  ),
  gamma: gammaOption,
  ...miniBatchOptions,
};

// The planes of the warm-up's rows.
const COEFFICIENT = 0;
const TARGET = 1;
/** The last model's score of the row. */
const SCORE = 2;

/**
 * Maximises AUC with a Gaussian kernel, through Nyström features of the first rows and a reservoir of each class
 * (NOAM). The landmarks never change, so shuffle a sorted file. A row costs `warmup` times its non-zeros, plus
 * `components` times `warmup` and `budget`.
 *
 * Ding, Liu, Zhao and Hoi, "Large Scale Kernel Methods for Online AUC Maximization".
 *
 * @example
 * ```js
 * import { NystromAucRanker } from "freshet-ml";
 * const model = new NystromAucRanker({ gamma: 2, warmup: 20 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.score([1, 0]) > model.score([1, 1]); // true
 * ```
 */
export class NystromAucRanker<const L extends Label = Label> extends Ranker<L, typeof options> {
  static readonly spec: Spec = {
    name: "NystromAucRanker",
    task: "binary",
    summary:
      "Maximises AUC with a Gaussian kernel, through Nyström features of the first rows and a reservoir of each class (NOAM).",
    citation: DING,
    options,
    uses: [NystromFeatures],
  };

  /** Until there is a `map`, the head's rows have one column: the slot of a row in `early`. */
  readonly state = {
    kernel: new Kernel({ gamma: this.options.gamma }),
    early: new SupportVectors(3),
    map: undefined as NystromFeatures | undefined,
    head: new PairwiseHead(this.options),
  };
  protected override readonly intake = "unbounded";
  protected override readonly tooWideRemedy = "Use a shorter warmup, or FourierAucRanker.";
  private readonly components = this.options.components ?? Math.ceil(0.4 * this.options.warmup);

  constructor(given?: ConstructorParameters<typeof Ranker<L, typeof options>>[0]) {
    super(given);
    if (this.components > this.options.warmup)
      throw invalidOption(this.name, "components", `must be at most "warmup", which is ${this.options.warmup}`);
  }

  protected override bytesFor(width: number): number {
    return 8 * this.options.warmup * (width + 2 * this.options.warmup) + this.state.head.bytesFor(this.components);
  }

  protected override resize(): void {
    this.state.head.resize(1);
  }

  protected override update(row: Row, y: number): void {
    const { map, head } = this.state;
    if (map) head.learn(map.transformRow(row), y, this.options.learningRate);
    else this.learnExactly(row, y);
  }

  /** The head's step in kernel form, which also changes the coefficients of the rows that it is paired with. */
  private learnExactly(row: Row, y: number): void {
    const { kernel, early, head } = this.state;
    kernel.settle(row);
    const score = this.margin(row);
    const slot = early.add(row);
    write(early.plane(TARGET), slot, y);
    write(early.plane(SCORE), slot, score);
    head.offer(new Row().setDense(scratchOf([slot]), 1), y);
    const opposite = head.opposite(y);
    const paired = Array.from({ length: opposite.rows }, (_, i) => read(opposite.row(i), 0));
    const active = paired.filter((other) => y * (score - read(early.plane(SCORE), other)) < 1);
    const step = (this.options.learningRate * y) / (2 * Math.max(opposite.rows, 1));
    for (const other of active) this.addCoefficient(other, -step);
    this.addCoefficient(slot, step * active.length);
    if (early.count === this.options.warmup) this.switchToFeatures();
  }

  private addCoefficient(slot: number, amount: number): void {
    const { kernel, early } = this.state;
    const mark = scratchMark();
    write(early.plane(COEFFICIENT), slot, read(early.plane(COEFFICIENT), slot) + amount);
    core.addScaled(early.plane(SCORE), amount, kernel.against(early, early.row(slot)), early.count);
    release(mark);
  }

  /** Algorithm 5 inverts a matrix that is not square. Its pseudo-inverse gives the coefficients' sum of features. */
  private switchToFeatures(): void {
    const { kernel, early, head } = this.state;
    const { weights, sums, reservoirs } = head.state;
    const { components } = this;
    const rows = Array.from({ length: early.count }, (_, slot) => early.row(slot));
    const map = new NystromFeatures({
      components,
      budget: rows.length,
      gamma: kernel.gamma,
      landmarks: "first",
      guard: false,
    }).fit(rows);
    head.resize(components);
    sums.clear();
    for (const [slot, row] of rows.entries()) {
      const features = map.transformRow(row);
      core.addScaled(weights.ptr, read(early.plane(COEFFICIENT), slot), features.values, components);
      sums.add(sideOf(read(early.plane(TARGET), slot)), features);
    }
    for (const reservoir of reservoirs) {
      for (let i = 0; i < reservoir.rows; i++)
        copy(reservoir.row(i), map.transformRow(rows[read(reservoir.row(i), 0)]).values, components);
    }
    this.state.map = map;
  }

  protected margin(row: Row): number {
    const { kernel, early, map, head } = this.state;
    if (map) return head.score(map.transformRow(row));
    return core.dot(early.plane(COEFFICIENT), kernel.against(early, row), early.count);
  }

  protected threshold(): number {
    const { early, map, head } = this.state;
    if (map) return head.midpoint();
    let midpoint = 0;
    for (let slot = 0; slot < early.count; slot++)
      midpoint += read(early.plane(SCORE), slot) / (2 * head.state.sums.count(sideOf(read(early.plane(TARGET), slot))));
    return midpoint;
  }
}
