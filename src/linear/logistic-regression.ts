import type { Batch } from "../core/batch.js";
import type { Label } from "../core/labels.js";
import type { Shortcut } from "../core/learner.js";
import { nonNegative, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import type { AnyTransformer } from "../core/transformer.js";
import { copy, scratch } from "../wasm/memory.js";
import { linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { LinearClassifier } from "./linear-classifier.js";
import { intercept } from "./options.js";
import { RULES, recordLine } from "./record-line.js";

const options = {
  learningRate: positive(0.2, "The size of a weight's first step. Later steps shrink with its gradients so far."),
  regularization: nonNegative(0, "The penalty on the squared weights of a row's non-zero columns."),
  intercept: intercept(),
};

/**
 * Logistic regression, or softmax regression for three classes or more, with an AdaGrad step size for each weight.
 * A row costs its non-zeros times the classes.
 *
 * Duchi, Hazan and Singer, "Adaptive Subgradient Methods for Online Learning and Stochastic Optimization".
 *
 * @example
 * ```js
 * import { LogisticRegression } from "freshet-ml";
 * const model = new LogisticRegression();
 * model.learnMany([[1, 0], [0, 1]], [false, true]);
 * model.predictProba([0, 1]).true; // above 0.5
 * ```
 */
export class LogisticRegression<const L extends Label = Label> extends LinearClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "LogisticRegression",
    task: "multiclass",
    summary: "Logistic or softmax regression with an AdaGrad step size for each weight.",
    citation: 'Duchi, Hazan and Singer, "Adaptive Subgradient Methods for Online Learning and Stochastic Optimization"',
    options,
  };

  /** `squares` holds each weight's sum of squared gradients. */
  readonly state = { heads: Table.ofHeads(), squares: Table.ofHeads() };
  override readonly weighted = true;
  override readonly probabilistic = true;
  private readonly settings = Vector.of([
    this.options.learningRate,
    this.options.regularization,
    +this.options.intercept,
  ]);

  protected override bytesFor(width: number, classes?: number): number {
    return 2 * super.bytesFor(width, classes);
  }

  protected override resize(width: number): void {
    super.resize(width);
    this.state.squares.grow(1, width + 1);
  }

  protected override resizeClasses(count: number): void {
    super.resizeClasses(count);
    const { heads, squares } = this.state;
    const splits = squares.rows === 1 && heads.rows > 1;
    squares.grow(heads.rows, 0);
    if (splits) copy(squares.row(1), squares.ptr, squares.columns);
  }

  /** @hidden */
  override shortcutBehind(stages: readonly AnyTransformer[]): Shortcut | undefined {
    return recordLine(stages, this, RULES.logistic, this.settings);
  }

  protected override updateBatch({ values, indices, offsets, rows, targets, weights }: Batch): void {
    const { heads, squares } = this.state;
    const work = scratch(heads.rows);
    linear.learnLogistic(
      this.settings.ptr,
      heads.ptr,
      squares.ptr,
      heads.stride,
      heads.rows,
      work,
      values,
      indices,
      offsets,
      rows,
      targets,
      weights,
    );
  }
}
