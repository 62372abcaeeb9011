import type { Label } from "../core/labels.js";
import { choice, flag, invalidOption, nonNegative, number, positive, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { read } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { budgetOption, COEFFICIENT, Expansion, HISTORY, type Placement, SELF } from "./expansion.js";
import { ExpansionClassifier, LEAST_SELF } from "./expansion-classifier.js";
import { kernelOptions } from "./kernel.js";
import { keepChance, keptStep, restingProbability, SAMPLINGS } from "./logistic-sampling.js";

const options = {
  ...kernelOptions,
  sampling: choice(
    SAMPLINGS,
    'Which rows are stored: by a bound on the loss ("offset", "scaled", "cutoff"), by the "margin", by the loss\'s "derivative", or "all".',
  ),
  sparsity: number(
    2,
    "a finite number, 1 or more",
    (n) => n >= 1 && n < Infinity,
    'The paper\'s gamma, for "offset", "scaled" and "derivative". Larger keeps fewer rows; with "offset", raise learningRate too.',
  ),
  cutoff: nonNegative(1, 'With "cutoff", the margin beyond which rows are left out.'),
  learningRate: positive(1, 'The constant step; below 2 for "margin".'),
  radius: positive(100, "The largest norm of the model."),
  average: flag(true, "Score with the average of all models so far, rather than the last."),
  calibrate: flag(true, "Undo the bias that sampling gives the probabilities, rather than take the score's sigmoid."),
  budget: budgetOption(),
  seed: seed(),
};

/**
 * Kernel logistic regression that stores only a sample of the rows, favouring those that it finds hard. A row costs its
 * non-zeros times the support vectors.
 *
 * Zhang, Jin, Chen, Bu and He, "Efficient Online Learning for Large-Scale Sparse Kernel Logistic Regression".
 *
 * @example
 * ```js
 * import { SparseKernelLogisticClassifier } from "freshet-ml";
 * const model = new SparseKernelLogisticClassifier({ gamma: 2 });
 * for (let i = 0; i < 200; i++) model.learn([i & 1, (i >> 1) & 1], (i & 1) ^ ((i >> 1) & 1));
 * model.predictProba([1, 0])[1]; // above 0.9
 * ```
 */
export class SparseKernelLogisticClassifier<const L extends Label = Label> extends ExpansionClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "SparseKernelLogisticClassifier",
    task: "binary",
    summary: "Kernel logistic regression that stores only a sample of the rows, favouring those that it finds hard.",
    citation:
      'Zhang, Jin, Chen, Bu and He, "Efficient Online Learning for Large-Scale Sparse Kernel Logistic Regression"',
    options,
  };

  /** `norm` is the last model's squared norm. A term's history is the sum of its coefficients over the rows. */
  readonly state = { expansion: new Expansion(this.options), random: new Random(this.options.seed), norm: 0 };
  override readonly probabilistic = true;

  constructor(given?: ConstructorParameters<typeof ExpansionClassifier<L, typeof options>>[0]) {
    super(given);
    if (this.options.sampling === "margin" && this.options.learningRate >= 2)
      throw invalidOption(this.name, "learningRate", 'must be below 2 with the sampling "margin"');
  }

  protected override update(row: Row, y: number): void {
    const { state, options } = this;
    const { expansion } = state;
    const { stored, kernel } = expansion.state;
    core.addScaled(stored.plane(HISTORY), 1, stored.plane(COEFFICIENT), stored.count);
    const values = expansion.values(row);
    const score = expansion.sum(values);
    const self = kernel.self(row);
    if (state.random.uniform() >= keepChance(options, y * score) || self < LEAST_SELF) return;
    const coefficient = options.learningRate * y * keptStep(options, y * score);
    const place = expansion.placeFor(values, self, coefficient, options.average);
    state.norm += this.normChange(place, values, score, self, coefficient);
    expansion.add(place, row, values, self, coefficient);
    if (state.norm <= options.radius * options.radius) return;
    core.scale(
      stored.plane(COEFFICIENT),
      options.radius / Math.sqrt(state.norm),
      stored.plane(COEFFICIENT),
      stored.count,
    );
    state.norm = options.radius * options.radius;
  }

  /** What adding a term in this place does to the squared norm. */
  private normChange(
    { slot, replaces }: Placement,
    values: number,
    score: number,
    self: number,
    coefficient: number,
  ): number {
    const plain = coefficient * (2 * score + coefficient * self);
    if (slot < 0) return plain;
    const { expansion } = this.state;
    const [old, oldSelf, shared] = [expansion.get(COEFFICIENT, slot), expansion.get(SELF, slot), read(values, slot)];
    const scoreThere = expansion.sum(expansion.values(expansion.state.stored.row(slot)));
    if (!replaces) return ((coefficient * shared) / oldSelf) * (2 * scoreThere + coefficient * shared);
    // Projecting the old term onto the new row leaves that row's score as it is.
    return plain + old * (old * (oldSelf - (shared * shared) / self) - 2 * (scoreThere - (shared * score) / self));
  }

  protected override margin(row: Row): number {
    const { expansion } = this.state;
    return this.options.average ? expansion.sum(expansion.values(row), HISTORY) / this.rows : super.margin(row);
  }

  protected override probability(margin: number): number {
    return this.options.calibrate ? restingProbability(this.options, margin) : core.sigmoid(margin);
  }
}
