import { Classifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Intake } from "../core/row-model.js";
import { core, linear } from "../wasm/modules.js";
import type { Table } from "../wasm/table.js";

/**
 * A linear classifier with one head (an intercept, then a weight a column) for two classes, and one head a class for
 * more. Its `update` gets a sign while there is one head, and a class index afterwards.
 */
export abstract class LinearClassifier<L extends Label = Label, S extends object = object> extends Classifier<L, S> {
  abstract override readonly state: { heads: Table };
  protected override readonly intake: Intake = "sparse";

  protected override resize(width: number): void {
    this.state.heads.grow(1, width + 1);
  }

  protected override resizeClasses(count: number): void {
    if (count <= 2) return;
    const { heads } = this.state;
    const wasBinary = heads.rows === 1;
    heads.grow(count, 0);
    if (!wasBinary) return;
    // Each of the first two classes takes half of their head, which keeps the margin between them.
    core.scale(heads.row(1), this.labels.sign(1) / 2, heads.ptr, heads.columns);
    core.scale(heads.ptr, this.labels.sign(0) / 2, heads.ptr, heads.columns);
  }

  protected override targetOf(index: number): number {
    return this.labels.count > 2 ? index : this.labels.sign(index);
  }

  protected override margin(row: Row): number {
    return linear.headMargin(this.state.heads.ptr, row.values, row.indices, row.count);
  }

  protected margins(row: Row, out: number): void {
    const { heads } = this.state;
    linear.headMargins(out, heads.ptr, heads.stride, heads.rows, row.values, row.indices, row.count);
  }

  protected override linearHead(index: number): number {
    return this.state.heads.row(index);
  }
}
