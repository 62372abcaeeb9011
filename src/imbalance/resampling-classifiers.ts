import type { Terms } from "../core/explanation.js";
import type { Label } from "../core/labels.js";
import { type Resolved, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { type AnyClassifier, classifierOption } from "../core/wrapping.js";
import { LogisticRegression } from "../linear/logistic-regression.js";
import { balanceOptions, ClassSizes, repeatsOption } from "./class-sizes.js";
import { WrappingClassifier } from "./wrapping-classifier.js";

const options = {
  model: classifierOption("The untrained classifier to wrap. By default LogisticRegression."),
  ...balanceOptions,
  seed: seed(),
};
const overOptions = { ...options, repeats: repeatsOption };

/** Shows a classifier each row a number of times that depends on its class. */
abstract class ResamplingClassifier<L extends Label, S extends typeof options> extends WrappingClassifier<L, S> {
  private readonly settings = this.options as Resolved<typeof options>;
  readonly state = {
    model: this.copyOf(this.settings.model ?? new LogisticRegression()),
    sizes: new ClassSizes(this.settings),
    random: new Random(this.settings.seed),
  };
  override readonly weighted = this.state.model.weighted;

  /** How often, on average, to learn a row of a class. */
  protected abstract rate(index: number): number;

  protected get inner(): AnyClassifier[] {
    return [this.state.model];
  }

  override linearTerms(names: readonly string[], row?: Row, label?: Label): Terms | undefined {
    return this.state.model.linearTerms(names, row, label);
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { model, sizes, random } = this.state;
    sizes.add(target);
    const times = Math.floor(this.rate(target) + random.uniform());
    for (let i = 0; i < times; i++) model.learnRow(row, this.labels.classes[target], weight);
  }
}

/**
 * Repeats the rows of rare classes, so that any classifier sees a balanced stream. With two classes that doubles its
 * work at most. Its probabilities then overstate the rare classes.
 *
 * Wang, Minku and Yao, "Resampling-Based Ensemble Methods for Online Class Imbalance Learning".
 *
 * @example
 * ```js
 * import { evaluate, LogisticRegression, OverSamplingClassifier, seaStream } from "freshet-ml";
 * const model = new OverSamplingClassifier({ model: new LogisticRegression() });
 * await evaluate(model, seaStream({ positiveShare: 0.02 }));
 * ```
 */
export class OverSamplingClassifier<const L extends Label = Label> extends ResamplingClassifier<L, typeof overOptions> {
  static readonly spec: Spec = {
    name: "OverSamplingClassifier",
    task: "multiclass",
    summary: "Repeats the rows of rare classes, so that any classifier sees a balanced stream.",
    citation: 'Wang, Minku and Yao, "Resampling-Based Ensemble Methods for Online Class Imbalance Learning"',
    options: overOptions,
    uses: [LogisticRegression],
  };

  protected rate(index: number): number {
    return Math.min(this.state.sizes.surplus(index), this.options.repeats);
  }
}

/**
 * Drops rows of common classes at random, so that any classifier sees a balanced stream, and a much shorter one. Its
 * probabilities then overstate the rare classes.
 *
 * Wang, Minku and Yao, "Resampling-Based Ensemble Methods for Online Class Imbalance Learning".
 *
 * @example
 * ```js
 * import { evaluate, LogisticRegression, seaStream, UnderSamplingClassifier } from "freshet-ml";
 * const model = new UnderSamplingClassifier({ model: new LogisticRegression(), ratio: 0.5 });
 * await evaluate(model, seaStream({ positiveShare: 0.02 }));
 * ```
 */
export class UnderSamplingClassifier<const L extends Label = Label> extends ResamplingClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "UnderSamplingClassifier",
    task: "multiclass",
    summary: "Drops rows of common classes, so that any classifier sees a balanced stream.",
    citation: 'Wang, Minku and Yao, "Resampling-Based Ensemble Methods for Online Class Imbalance Learning"',
    options,
    uses: [LogisticRegression],
  };

  protected rate(index: number): number {
    return this.state.sizes.quota(index);
  }
}
