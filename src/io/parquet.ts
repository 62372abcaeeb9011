// Parquet, through hyparquet, a row group at a time.
import type { AsyncBuffer } from "hyparquet";
import { FreshetError, LimitError } from "../errors.js";
import { type Bytes, concat } from "./bytes.js";
import { KeyedColumns, type KeyedRow, keyedRow } from "./keyed.js";
import { limits } from "./limits.js";
import { LOOK_AHEAD, type RawRow, type RawTable } from "./lines.js";
import { invalidFile, type ReadLog } from "./log.js";
import type { TableOptions } from "./options.js";

/** The rows between two pauses. */
const BATCH = 250;

function isLeaf(value: unknown): boolean {
  return typeof value !== "object" || value === null || value instanceof Date;
}

/** The index of a Parquet file is at its end, so a stream must be gathered whole. */
async function gather(bytes: Bytes): Promise<ArrayBuffer> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes.take()) {
    parts.push(new Uint8Array(chunk));
    size += chunk.length;
    if (size > limits.parquetStream)
      throw new LimitError(
        "TOO_LARGE",
        "Parquet from a stream is limited to 1 GB. Pass it as a file that is not gzipped, or as a Blob.",
      );
  }
  return concat(parts).buffer;
}

async function explained<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    if (cause instanceof FreshetError) throw cause;
    const message = cause instanceof Error ? cause.message : String(cause);
    const remedy = message.includes("codec")
      ? "Write it again with Snappy compression."
      : "It may be damaged or cut short.";
    throw invalidFile(`The Parquet file cannot be read (${message}). ${remedy}`, cause);
  }
}

/** `blob` is the same file, if it can be read at any offset. */
export async function openParquet(
  bytes: Bytes,
  blob: Blob | undefined,
  options: TableOptions,
  log: ReadLog,
): Promise<RawTable> {
  const { parquetScan, parquetSchema } = await import("hyparquet");
  const file: AsyncBuffer = blob
    ? { byteLength: blob.size, slice: (start, end) => blob.slice(start, end).arrayBuffer() }
    : await gather(bytes);
  bytes.close();
  const { metadata, ranges, readColumn } = await explained(parquetScan({ file, compressors: options.compressors }));
  // pandas stores its row index as a last column, which would be taken for the target.
  const fields = parquetSchema(metadata)
    .children.map(({ element }) => element.name)
    .filter((name) => name !== "__index_level_0__");
  log.unit = "Row";
  log.note("Parquet.");

  async function* batches<R>(most: number, make: (values: unknown[], line: number) => R): AsyncGenerator<R[]> {
    for (const { rowStart, rowEnd: groupEnd } of ranges) {
      const rowEnd = Math.min(groupEnd, most);
      if (rowEnd <= rowStart) continue;
      const data: ArrayLike<unknown>[] = [];
      for (const column of fields) data.push(await explained(readColumn({ column, rowStart, rowEnd })));
      for (let start = rowStart; start < rowEnd; start += BATCH) {
        options.signal?.throwIfAborted();
        const rowAt = (_: unknown, i: number): R =>
          make(
            data.map((column) => column[start - rowStart + i]),
            start + i + 1,
          );
        yield Array.from({ length: Math.min(BATCH, rowEnd - start) }, rowAt);
      }
    }
  }

  const keyed = (values: unknown[], line: number): KeyedRow =>
    keyedRow(Object.fromEntries(fields.map((name, i) => [name, values[i]])), line);
  const rows: KeyedRow[] = [];
  for await (const batch of batches(LOOK_AHEAD.rows, keyed)) rows.push(...batch);
  const columns = new KeyedColumns(rows);
  const { names } = columns;
  if (names.length === 0) throw invalidFile("The Parquet file has no rows.");
  const flat = names.length === fields.length && names.every((name, i) => name === fields[i]);
  const rawRow = (cells: unknown[], line: number): RawRow =>
    flat && cells.every(isLeaf) ? { cells, line } : columns.layOut(keyed(cells, line));
  return {
    format: "parquet",
    names,
    sample: rows.map((row) => columns.layOut(row)),
    async *read(sink) {
      for await (const batch of batches(Number.POSITIVE_INFINITY, rawRow)) {
        for (const row of batch) sink.row(row);
        yield;
      }
    },
  };
}
