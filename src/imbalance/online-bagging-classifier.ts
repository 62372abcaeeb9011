import { Classifier } from "../core/classifier.js";
import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import { choice, integer, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { type AnyClassifier, classifierOption } from "../core/wrapping.js";
import { LogisticRegression } from "../linear/logistic-regression.js";
import { read, write } from "../wasm/memory.js";
import { balanceOptions, ClassSizes, repeatsOption } from "./class-sizes.js";
import { logOf } from "./odds.js";
import { poisson } from "./sampling.js";
import { WrappingClassifier } from "./wrapping-classifier.js";

const options = {
  model: classifierOption("The untrained classifier to copy for each member. By default LogisticRegression."),
  members: integer(10, 1, 1000, "The number of members."),
  sampling: choice(
    ["none", "over", "under"],
    "Balance the classes by repeating rare rows, or by dropping common ones.",
  ),
  ...balanceOptions,
  repeats: repeatsOption,
  seed: seed(),
};

/**
 * Averages the probabilities of copies of a classifier, each of which learns every row a Poisson number of times. With
 * `sampling`, that number also balances the classes. A row costs that of the classifier, times the members.
 *
 * Oza and Russell, "Online Bagging and Boosting"; Wang, Minku and Yao, "Resampling-Based Ensemble Methods for Online
 * Class Imbalance Learning".
 *
 * @example
 * ```js
 * import { evaluate, OnlineBaggingClassifier, PassiveAggressiveClassifier, seaStream } from "freshet-ml";
 * const model = new OnlineBaggingClassifier({ model: new PassiveAggressiveClassifier(), sampling: "under" });
 * await evaluate(model, seaStream({ positiveShare: 0.05 }));
 * ```
 */
export class OnlineBaggingClassifier<const L extends Label = Label> extends WrappingClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "OnlineBaggingClassifier",
    task: "multiclass",
    summary: "Averages copies of a classifier that each learn a resampled stream, optionally a balanced one.",
    citation: 'Oza and Russell, "Online Bagging and Boosting"',
    options,
    uses: [LogisticRegression],
  };

  private readonly template: AnyClassifier = this.options.model ?? new LogisticRegression();
  readonly state = {
    members: Array.from({ length: this.options.members }, () => this.copyOf(this.template)),
    sizes: new ClassSizes(this.options),
    random: new Random(this.options.seed),
  };
  override readonly weighted = this.template.weighted;
  override readonly probabilistic = this.template.probabilistic && this.options.sampling === "none";

  protected get inner(): AnyClassifier[] {
    return this.state.members;
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { members, sizes, random } = this.state;
    const { sampling, repeats } = this.options;
    sizes.add(target);
    const over = sampling === "over" ? Math.min(sizes.surplus(target), repeats) : 1;
    const rate = sampling === "under" ? sizes.quota(target) : over;
    for (const member of members) {
      // Every member learns the first row, so that all have the same width.
      const times = this.rows === 0 ? 1 : poisson(rate, random);
      for (let i = 0; i < times; i++) member.learnRow(row, this.labels.classes[target], weight);
    }
  }

  override forecast(row: Row, detail: boolean): Forecast {
    return Classifier.prototype.forecast.call(this, row, detail);
  }

  protected override margins(row: Row, out: number): void {
    const { members } = this.state;
    const { count } = this.labels;
    for (let index = 0; index < count; index++) write(out, index, 0);
    for (const member of members) {
      const said = member.forecast(row, true);
      for (let index = 0; index < count; index++) write(out, index, read(out, index) + this.probabilityIn(said, index));
    }
    for (let index = 0; index < count; index++) write(out, index, logOf(read(out, index) / members.length));
  }
}
