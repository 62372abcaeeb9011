import { located, UsageError } from "../errors.js";
import { call, heap, release, scratchMark } from "../wasm/memory.js";
import { type Block, blockLength } from "./data.js";
import { Row, stageAt } from "./row.js";
import { Transformer } from "./transformer.js";

/** How many rows of a block a feature map takes at a time. */
const RUN_ROWS = 32;
/** Results share buffers of about this many values. Allocators reuse that size, but map larger ones afresh. */
const BUFFER_VALUES = 8192;

/** A transformer whose output is dense. */
export abstract class FeatureMap<S extends object = object> extends Transformer<S> {
  /** The number of outputs for rows of this width. */
  protected abstract outputWidth(inputWidth: number): number;

  outputShape(row: Row): Row {
    return this.output.setDense(0, this.outputWidth(this.widthAfter(row)));
  }

  /** Does at once whatever work rows can share, and returns what then gives `apply`'s result for the row at an index. */
  protected applyMany(rows: readonly Row[]): (index: number) => Row {
    return (index) => this.apply(rows[index]);
  }

  /**
   * Transforms each row of a block, with the same bits as `transform`. Neighbouring results are views of one buffer.
   * With `into` they are all views of that array, row after row; reusing one spares most of a cheap map's cost.
   */
  override transformMany(X: Block, into?: Float64Array): Float64Array[] {
    return call(() => {
      const count = blockLength(X);
      if (count === 0) return [];
      this.requireReady();
      if (this.shape.state.width >= 0) this.requireRoom(into, count, this.outputWidth(this.width));
      else {
        this.admitBlock(X);
        this.requireRoom(into, count, this.outputShape(stageAt(X, 0, this.staged)).width);
        // A map that learns leaves its width to the first row that it learns, so a copy answers.
        const map = this.update ? this.clone() : this;
        map.accept(stageAt(X, 0, this.staged));
        return map.transformMany(X, into);
      }
      const results: Float64Array[] = [];
      const mark = scratchMark();
      for (let start = 0; start < count; start += RUN_ROWS, release(mark)) {
        this.transformRun(this.stageRun(X, start, Math.min(count, start + RUN_ROWS)), results, into);
      }
      return results;
    });
  }

  private requireRoom(into: unknown, rows: number, width: number): void {
    if (into === undefined || (into instanceof Float64Array && into.length >= rows * width)) return;
    const need = `${rows} rows of ${width} outputs need a Float64Array of at least ${rows * width} values to go into`;
    throw new UsageError("UNSUPPORTED", `${need}. Pass a longer one, or none.`);
  }

  private stageRun(X: Block, start: number, end: number): Row[] {
    const rows: Row[] = [];
    try {
      while (start + rows.length < end) {
        const row = stageAt(X, start + rows.length, new Row());
        this.admit(row);
        const adapted = this.adapt(row);
        rows.push(adapted === row ? row : new Row().setLike(adapted, adapted.values));
      }
    } catch (error) {
      throw located(error, `Row ${start + rows.length}`);
    }
    return rows;
  }

  private transformRun(rows: readonly Row[], results: Float64Array[], into: Float64Array | undefined): void {
    const width = this.outputWidth(this.width);
    const resultAt = this.applyMany(rows);
    const sharing = Math.max(1, Math.floor(BUFFER_VALUES / (width || 1)));
    const offset = into?.byteOffset ?? 0;
    let buffer = into?.buffer ?? new ArrayBuffer(0);
    const mark = scratchMark();
    for (let i = 0; i < rows.length; i++, release(mark)) {
      const start = resultAt(i).values >> 3;
      if (!into && i % sharing === 0) buffer = new ArrayBuffer(8 * Math.min(sharing, rows.length - i) * width);
      const place = into ? offset + 8 * results.length * width : 8 * (i % sharing) * width;
      const result = new Float64Array(buffer, place, width);
      result.set(heap.f64.subarray(start, start + width));
      results.push(result);
    }
  }
}
