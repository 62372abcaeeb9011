import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { call } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { HingeClassifier } from "./hinge-classifier.js";
import { intercept, VARIANTS, variant } from "./options.js";
import { QueryRule, queryOptions } from "./query-rule.js";

const options = {
  C: positive(1, "How far one row may move the weights."),
  variant: variant("linear"),
  intercept: intercept(),
  ...queryOptions,
};

/**
 * A passive-aggressive classifier that chooses which labels to ask for: ask `wantsLabel`, and `learn` the rows that
 * you then label. Dense rows may gain columns at their end at any time. A row costs its non-zeros times the classes.
 *
 * Liu, Fan, Li and Gao, "Online Passive-Aggressive Active Learning for Trapezoidal Data Streams".
 *
 * @example
 * ```js
 * import { ActivePassiveAggressiveClassifier } from "freshet-ml";
 * const model = new ActivePassiveAggressiveClassifier({ labelShare: 0.2 });
 * for (const [x, y] of [[[1], "a"], [[-1, 2], "b"], [[1, 0, 3], "a"]]) {
 *   if (model.wantsLabel(x)) model.learn(x, y);
 * }
 * ```
 */
export class ActivePassiveAggressiveClassifier<const L extends Label = Label> extends HingeClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "ActivePassiveAggressiveClassifier",
    task: "multiclass",
    summary: "A passive-aggressive classifier that chooses which labels to ask for, on rows that may grow.",
    citation: 'Liu, Fan, Li and Gao, "Online Passive-Aggressive Active Learning for Trapezoidal Data Streams"',
    options,
  };

  readonly state = { heads: Table.ofHeads(), rule: new QueryRule(this.options) };
  protected override readonly intake = "growing";
  protected readonly settings = Vector.of([
    VARIANTS.indexOf(this.options.variant),
    this.options.C,
    +this.options.intercept,
  ]);

  /** The chance that `wantsLabel` says yes. It changes nothing. */
  queryProbability(x: Input): number {
    return this.state.rule.probability(this.forecastOf(x, true));
  }

  /** Whether the row is worth labelling. It uses up one random draw. Give the label to `learn` whenever it comes. */
  override wantsLabel(x: Input): boolean {
    return call(() => this.state.rule.decide(this.forecastOf(x, true)));
  }
}
