import { Classifier } from "../core/classifier.js";
import type { Input } from "../core/data.js";
import type { Terms } from "../core/explanation.js";
import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import { type Given, invalidOption } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { rowOptions } from "../core/row-model.js";
import type { Spec } from "../core/spec.js";
import { type AnyClassifier, classifierOption } from "../core/wrapping.js";
import { call, write } from "../wasm/memory.js";
import { LogisticRegression } from "./logistic-regression.js";
import { QueryRule, queryOptions } from "./query-rule.js";

const options = {
  model: classifierOption("The classifier to copy. By default LogisticRegression."),
  ...queryOptions,
};

/**
 * Gives any classifier the query rule of `ActivePassiveAggressiveClassifier`: ask `wantsLabel`, and `learn` the rows
 * that you then label. Asking costs one prediction.
 *
 * Liu, Fan, Li and Gao, "Online Passive-Aggressive Active Learning for Trapezoidal Data Streams".
 *
 * @example
 * ```js
 * import { ActiveClassifier, ArowClassifier } from "freshet-ml";
 * const model = new ActiveClassifier({ model: new ArowClassifier(), labelShare: 0.1 });
 * if (model.wantsLabel([1, 0])) model.learn([1, 0], true);
 * ```
 */
export class ActiveClassifier<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "ActiveClassifier",
    task: "multiclass",
    summary: "Lets any classifier choose which labels to ask for.",
    citation: 'Liu, Fan, Li and Gao, "Online Passive-Aggressive Active Learning for Trapezoidal Data Streams"',
    options,
    uses: [LogisticRegression],
  };

  readonly state = {
    model: (this.options.model?.clone() ??
      new LogisticRegression({ positive: this.options.positive, classes: this.options.classes })) as AnyClassifier,
    rule: new QueryRule(this.options),
  };
  override readonly weighted = this.state.model.weighted;
  override readonly probabilistic = this.state.model.probabilistic;
  protected override readonly intake = "raw";

  constructor(given?: Given<typeof options & typeof rowOptions> & { positive?: Label; classes?: readonly L[] }) {
    // The two must agree on the positive class, so the wrapper takes it from its model.
    super(given?.model?.labels?.declared === undefined ? given : { positive: given.model.labels.declared, ...given });
    if (this.labels.declared === this.state.model.labels?.declared) return;
    throw invalidOption(this.name, "model", 'must be given the same "positive" and "classes"');
  }

  override get width(): number {
    return this.state.model.width;
  }

  override get rowsMayGrow(): boolean {
    return this.state.model.rowsMayGrow;
  }

  override admit(row: Row): void {
    this.state.model.admit(row);
  }

  override admitToLearn(row: Row): void {
    this.state.model.admitToLearn(row);
  }

  override admitTarget(y: unknown, pending?: Set<Label>): void {
    // Each adds a new label to the set that it is given, and passes a label that it finds there.
    if (this.labels.indexOf(y) < 0) this.state.model.admitTarget(y, new Set(pending));
    super.admitTarget(y, pending);
  }

  override acceptTarget(y: L): number {
    this.state.model.acceptTarget(y);
    return super.acceptTarget(y);
  }

  protected override update(row: Row, target: number, weight: number): void {
    this.state.model.learnRow(row, this.labels.classes[target], weight);
  }

  override forecast(row: Row, detail: boolean): Forecast {
    return this.state.model.forecast(row, detail);
  }

  protected margins(row: Row, out: number): void {
    for (const [i, margin] of this.forecast(row, true).margins.entries()) write(out, i, margin);
  }

  override linearTerms(names: readonly string[], row?: Row, label?: Label): Terms | undefined {
    return this.state.model.linearTerms(names, row, label);
  }

  override flush(): void {
    this.state.model.flush?.();
  }

  /** The chance that `wantsLabel` says yes. It changes nothing. */
  queryProbability(x: Input): number {
    return this.state.rule.probability(this.forecastOf(x, true));
  }

  /** Whether the row is worth labelling. It uses up one random draw. Give the label to `learn` whenever it comes. */
  override wantsLabel(x: Input): boolean {
    return call(() => this.state.rule.decide(this.forecastOf(x, true)));
  }
}
