import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { read, requireMemory, scratch, write } from "../wasm/memory.js";
import { Forest, SortedRows, sortedBytes } from "./forest.js";
import { logit, logOf } from "./odds.js";

/**
 * A C4.5 tree on numeric columns: splits by gain ratio, pessimistic pruning, and leaf frequencies as probabilities.
 * Three classes or more get a tree each, against the rest. Fitting costs the rows times the width times the depth.
 *
 * Quinlan, "C4.5: Programs for Machine Learning".
 *
 * @example
 * ```js
 * import { DecisionTreeClassifier } from "freshet-ml";
 * const model = new DecisionTreeClassifier().fit([[1], [2], [3], [7], [8], [9]], [0, 0, 0, 1, 1, 1]);
 * model.predict([6]); // 1
 * ```
 */
export class DecisionTreeClassifier<const L extends Label = Label> extends Classifier<L> {
  static readonly spec: Spec = {
    name: "DecisionTreeClassifier",
    task: "batch-multiclass",
    summary: "A pruned C4.5 tree on numeric columns.",
    citation: 'Quinlan, "C4.5: Programs for Machine Learning"',
    options: {},
  };

  readonly state = { forest: new Forest() };
  override readonly probabilistic = true;

  protected override fitSample(sample: Sample): void {
    const { count, width } = sample;
    requireMemory(sortedBytes(count, width), `A tree on ${count} rows by ${width} columns`, "Fit on fewer rows.");
    const rows = new SortedRows(sample.dense(), count, width, count);
    const columns = [...Array(width).keys()];
    for (let index = 0; index < (this.labels.count > 2 ? this.labels.count : 1); index++) {
      const draws = Int32Array.from(sample.rows.keys(), (i) => (read(sample.targets, i) === index ? 1 : -1));
      this.state.forest.grow(rows, draws, columns);
    }
  }

  protected override margin(row: Row): number {
    const out = scratch(1);
    this.state.forest.average(out, 1, row.values);
    return this.labels.sign(0) * logit(read(out, 0));
  }

  protected margins(row: Row, out: number): void {
    this.state.forest.average(out, this.labels.count, row.values);
    for (let index = 0; index < this.labels.count; index++) write(out, index, logOf(read(out, index)));
  }
}
