import { type Block, blockLength } from "../core/data.js";
import { forEachRow } from "../core/row.js";
import { DataError, UsageError } from "../errors.js";
import { heap, requireMemory, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";

export const DJURIC = 'Djuric, "Big Data Algorithms for Visualization and Supervised Learning"';

/** Rows in scratch, as one row-major matrix. */
export interface Points {
  readonly values: number;
  readonly count: number;
  readonly width: number;
}

/** Checks a block, and copies it to scratch as dense rows. */
export function stagePoints(owner: string, X: Block): Points {
  const count = blockLength(X);
  let [width, denseWidth] = [0, -1];
  forEachRow(X, (row) => {
    if (row.record) {
      const remedy = "Turn records into rows with a RecordEncoder first.";
      throw new DataError("INVALID_ROW", `${owner} takes rows of numbers, not records. ${remedy}`);
    }
    if (!row.indices && denseWidth >= 0 && row.width !== denseWidth) {
      const problem = `The row has width ${row.width}, but those before it have ${denseWidth}.`;
      throw new DataError("WRONG_WIDTH", `${problem} Give every dense row the same length.`);
    }
    if (!row.indices) denseWidth = row.width;
    width = Math.max(width, row.width);
  });
  if (width === 0) throw new DataError("INVALID_ROW", `${owner} needs at least one row and one column.`);
  requireMemory(16 * count * width, `${owner} on ${count} rows by ${width} columns`, "Use fewer rows or columns.");
  const values = scratch(count * width);
  forEachRow(X, (row, i) => core.foldRow(values + 8 * i * width, width, row.values, row.indices, row.count));
  return { values, count, width };
}

/** Centres each column and gives it a root mean square (or a mean size) of 1. Returns the spreads; 0 is a constant. */
export function standardize({ values, count, width }: Points, manhattan: boolean): Float64Array {
  const cells = heap.f64.subarray(values >> 3, (values >> 3) + count * width);
  const first = cells.slice(0, width);
  const [means, spreads] = [new Float64Array(width), new Float64Array(width)];
  const eachCell = (visit: (cell: number, column: number) => void): void => {
    for (let cell = 0; cell < cells.length; ) for (let column = 0; column < width; column++) visit(cell++, column);
  };
  // Measuring from the first row leaves a constant column exactly 0.
  eachCell((cell, column) => {
    cells[cell] -= first[column];
    means[column] += cells[cell] / count;
  });
  eachCell((cell, column) => {
    cells[cell] -= means[column];
    spreads[column] += (manhattan ? Math.abs(cells[cell]) : cells[cell] * cells[cell]) / count;
  });
  const units = manhattan ? spreads : spreads.map(Math.sqrt);
  eachCell((cell, column) => {
    cells[cell] /= units[column] || 1;
  });
  return units;
}

/** A copy of `count` int32 values. */
export function intsOut(pointer: number, count: number): Int32Array<ArrayBuffer> {
  return heap.i32.slice(pointer >> 2, (pointer >> 2) + count);
}

export function notFitted(owner: string): UsageError {
  return new UsageError("NOT_READY", `${owner} has no result yet. Call fit first.`);
}
