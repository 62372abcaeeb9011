import type { Batch } from "../core/batch.js";
import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { choice, flag, positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { scratch } from "../wasm/memory.js";
import { bayesian, linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { intercept } from "./options.js";

const options = {
  loss: choice(
    ["instantaneous", "accumulated"],
    "Step by the row's own loss (PATER-I), or by each class's mean loss (PATER-II).",
  ),
  positiveWeight: positive(1, "The weight of the positive class. A smaller one gives fewer positive predictions."),
  negativeWeight: positive(1, "The weight of the negative class. Only the ratio of the two matters."),
  asPrinted: flag(false, "Follow the printed algorithms, whose loss may be negative. They do much worse."),
  intercept: intercept(),
};

/**
 * A linear classifier that steps along the difference of the two running class means, so that both classes count alike
 * however rare one is. It needs centred columns: put a `StandardScaler` in front. It does not follow drift. A row
 * costs the width.
 *
 * Jang, "Online Passive-Aggressive Total-Error-Rate Minimization".
 *
 * @example
 * ```js
 * import { TotalErrorRatePassiveAggressiveClassifier } from "freshet-ml";
 * const model = new TotalErrorRatePassiveAggressiveClassifier({ loss: "accumulated" });
 * model.learnMany([[1, 0], [0, 1]], [-1, 1]);
 * model.predict([0, 3]); // 1
 * ```
 */
export class TotalErrorRatePassiveAggressiveClassifier<const L extends Label = Label> extends BinaryClassifier<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "TotalErrorRatePassiveAggressiveClassifier",
    task: "binary",
    summary: "A linear classifier that steps along the difference of the two class means, and needs no step size.",
    citation: 'Jang, "Online Passive-Aggressive Total-Error-Rate Minimization"',
    options,
  };

  /** `centres` holds each class's count, mean loss and mean row. */
  readonly state = { head: new Vector(), centres: new Table() };
  protected override readonly intake = "expanding";

  protected override bytesFor(width: number): number {
    return 32 * width;
  }

  protected override resize(width: number): void {
    this.state.head.resize(width + 1);
    this.state.centres.grow(2, width + 3);
  }

  protected override updateBatch({ values, rows, targets }: Batch): void {
    const { head, centres } = this.state;
    const { loss, asPrinted, intercept, positiveWeight, negativeWeight } = this.options;
    // Until both classes have come the orientation is a guess, but with one class the weights cancel.
    const upright = this.labels.orientation > 0;
    bayesian.learnTotalErrorRate(
      head.ptr,
      centres.ptr,
      centres.stride,
      scratch(this.width + 1),
      Number(loss === "accumulated"),
      +asPrinted,
      +intercept,
      upright ? negativeWeight : positiveWeight,
      upright ? positiveWeight : negativeWeight,
      values,
      this.width,
      rows,
      targets,
    );
  }

  protected override linearHead(): number {
    return this.state.head.ptr;
  }

  protected margin(row: Row): number {
    return linear.headMargin(this.state.head.ptr, row.values, row.indices, row.count);
  }
}
