import { MAX_WIDTH } from "../core/data.js";
import { MAX_CLASSES } from "../core/labels.js";
import { LimitError } from "../errors.js";
import { MAX_DEPTH } from "../preprocessing/flatten.js";

/** What the reader refuses to go past. */
export const limits = {
  /** The bytes of a line, or the characters of a row that spans lines. */
  lineLength: 16 * 1048576,
  columns: 100_000,
  sparseIndex: MAX_WIDTH - 1,
  jsonDepth: MAX_DEPTH,
  classes: MAX_CLASSES,
  /** The bytes of a Parquet file that comes as a stream, and so must be held whole. */
  parquetStream: 1024 * 1048576,
} as const;

export function pastLimit(line: number, what: string, limit: number, remedy: string): LimitError {
  return new LimitError("TOO_LARGE", `Line ${line}: ${what}; the limit is ${limit.toLocaleString("en-US")}. ${remedy}`);
}

export function requireColumns(count: number, line: number): void {
  if (count <= limits.columns) return;
  throw pastLimit(line, "there are too many columns", limits.columns, "Save wide, sparse data in the LIBSVM format.");
}
