import { flag, option } from "../core/options.js";
import { checkValues, type Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { scaling } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ColumnScaler } from "./column-scaler.js";

function isRange(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.length === 2 &&
    value.every((end) => Math.abs(end) < 1e30 && typeof end === "number") &&
    value[0] < value[1]
  );
}

const options = {
  range: option<readonly [number, number]>(
    [0, 1],
    "two finite numbers, the smaller first",
    isRange,
    "Where the least and the largest value go.",
  ),
  clip: flag(false, "Move a value outside the range seen so far to its edge."),
};

/**
 * Maps the range that each column has had so far onto [0, 1]. It leaves a record's indicators and text alone, and
 * divides a `sparse` row by each column's largest magnitude, so that it stays sparse. A row costs its non-zeros.
 *
 * @example
 * ```js
 * import { MinMaxScaler } from "freshet-ml";
 * const scaler = new MinMaxScaler();
 * scaler.learnMany([[10], [30]]);
 * scaler.transform([15]); // 0.25
 * ```
 */
export class MinMaxScaler extends ColumnScaler<typeof options> {
  static readonly spec: Spec = {
    name: "MinMaxScaler",
    task: "transformer",
    summary: "Maps the range that each column has had so far onto [0, 1].",
    options,
  };

  /** Three values a column; see assembly/learn/range.ts. */
  readonly state = { columns: new Vector() };

  protected override bytesFor(width: number): number {
    return 24 * width;
  }

  protected gather(row: Row, count: number, width: number): void {
    const { columns } = this.state;
    if (3 * width > columns.length) columns.resize(3 * width);
    scaling.addRange(columns.ptr, row.values, row.indices, count);
  }

  protected scale(out: number, row: Row, count: number, shifted: boolean): void {
    const { columns } = this.state;
    const { range, clip } = this.options;
    scaling.scaleToRange(
      out,
      columns.ptr,
      columns.length / 3,
      +shifted,
      range[0],
      range[1],
      +clip,
      row.values,
      row.indices,
      count,
    );
  }

  protected override apply(row: Row): Row {
    return checkValues(super.apply(row));
  }
}
