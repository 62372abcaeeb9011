import type { SparseRow } from "../core/data.js";
import { describe, located } from "../errors.js";
import { invalidFile } from "../io/log.js";
import { openExampleFile } from "./input.js";

/** Rows whose columns are their indices in the file, which start at 1. */
export interface Chunk {
  X: SparseRow[];
  y: number[];
}

/** The largest index in a row, or 0. */
export function lastIndex({ indices }: SparseRow): number {
  return indices.reduce((most, index) => Math.max(most, index), 0);
}

/** A LIBSVM file in chunks. Like the toolbox, it skips nothing: predictions must line up with the rows. */
export async function* chunksOf(path: string, size: number): AsyncGenerator<Chunk> {
  const onSkip = (line: number, reason: string): never => {
    throw invalidFile(`Line ${line} has ${reason}. Each line must be a whole-number label and then index:value pairs.`);
  };
  let chunk: Chunk = { X: [], y: [] };
  let rows = 0;
  try {
    const file = await openExampleFile(path, { format: "libsvm", task: "regress" }, { onSkip, onNote: () => {} });
    for await (const batch of file.batches()) {
      for (const [x, y] of batch as [SparseRow, number, number][]) {
        rows++;
        if (!Number.isSafeInteger(y))
          throw invalidFile(`Row ${rows} has the label ${describe(y)}; labels must be whole numbers.`);
        if (x.indices.includes(0)) throw invalidFile(`Row ${rows} has the index 0; indices must start at 1.`);
        if (chunk.y.length === size) {
          yield chunk;
          chunk = { X: [], y: [] };
        }
        chunk.X.push(x);
        chunk.y.push(y);
      }
    }
  } catch (error) {
    throw located(error, path);
  }
  if (rows > 0) yield chunk;
}
