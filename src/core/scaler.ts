import { located } from "../errors.js";
import { call, heap, MAX_BYTES, release, scratchMark } from "../wasm/memory.js";
import { type Block, blockLength, type Input, Matrix, type SparseRow } from "./data.js";
import { Row, stageAt } from "./row.js";
import { Transformer } from "./transformer.js";

/** A transformer whose output has the columns of its input, and is sparse if that is. */
export abstract class Scaler<S extends object = object> extends Transformer<S, Float64Array | SparseRow> {
  protected override readonly intake = "unbounded";

  outputShape(row: Row): Row {
    return this.output.setLike(row, row.values);
  }

  override outputNames(names: readonly string[]): readonly string[] {
    return names;
  }

  protected override transformForStage(X: Block): (Float64Array | SparseRow)[] | Matrix {
    return this.transformToMatrix(X) ?? this.transformMany(X);
  }

  /** The outputs as one matrix, which spares an array a row; `undefined` unless all are dense and of one width. */
  private transformToMatrix(X: Block): Matrix | undefined {
    const rows = blockLength(X);
    if (rows === 0 || !this.isReady || this.shape.state.width < 0) return undefined;
    return call(() => {
      const staged = new Row();
      const mark = scratchMark();
      let packed: Matrix | undefined;
      for (let i = 0; i < rows; i++, release(mark)) {
        let row: Row;
        try {
          row = stageAt(X, i, staged);
          this.admit(row);
        } catch (error) {
          throw located(error, `Row ${i}`);
        }
        const { values, indices, count } = this.transformRow(row);
        if (indices !== 0 || count === 0 || 8 * rows * count > MAX_BYTES) return undefined;
        packed ??= new Matrix(new Float64Array(rows * count), rows, count);
        if (count !== packed.columns) return undefined;
        packed.data.set(heap.f64.subarray(values >> 3, (values >> 3) + count), i * count);
      }
      return packed;
    });
  }

  override transform(x: SparseRow): SparseRow;
  override transform(x: readonly number[] | Float64Array | Float32Array): Float64Array;
  override transform(x: Input): Float64Array | SparseRow;
  override transform(x: Input): Float64Array | SparseRow {
    return super.transform(x);
  }
}
