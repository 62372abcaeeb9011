import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import type { Row } from "../core/row.js";
import type { Expansion } from "./expansion.js";

/** A row whose kernel with itself is below this gives no direction to step in. */
export const LEAST_SELF = 1e-100;

/** A classifier of two classes that is one kernel expansion. */
export abstract class ExpansionClassifier<L extends Label, S extends object> extends BinaryClassifier<L, S> {
  abstract override readonly state: { expansion: Expansion };
  protected override readonly intake = "unbounded";

  /** How many rows are stored. */
  get supportSize(): number {
    return this.state.expansion.count;
  }

  protected override accept(row: Row): Row {
    this.state.expansion.state.kernel.settle(row);
    return super.accept(row);
  }

  protected margin(row: Row): number {
    const { expansion } = this.state;
    return expansion.sum(expansion.values(row));
  }
}
