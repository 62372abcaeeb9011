import { openExamples } from "../../src/io/index.js";

export const bytesOf = (source) => (typeof source === "string" ? new TextEncoder().encode(source) : source);

/** The bytes in pieces of these sizes, over and over, all in one buffer that is filled again for each. */
export async function* inPieces(source, sizes) {
  const bytes = bytesOf(source);
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let start = 0, i = 0; start < bytes.length; start += sizes[i++ % sizes.length]) {
    const piece = bytes.subarray(start, start + sizes[i % sizes.length]);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

/** A sparse row as an object from index to value; a record as it is. */
const plain = (x) =>
  x.indices instanceof Int32Array ? Object.fromEntries([...x.indices].map((index, i) => [index, x.values[i]])) : x;

/** Everything that the reader makes of a source. */
export async function read(source, options) {
  const file = await openExamples(source, options);
  const rows = [];
  for await (const [x, y, weight] of file) rows.push(weight === 1 ? [plain(x), y] : [plain(x), y, weight]);
  const { schema, log, sorted } = file;
  const types = Object.fromEntries(schema.columns.map(({ name, type }) => [name, type]));
  return { rows, schema, types, sorted, skipped: log.skipped, said: [...log.notes, ...log.summary()].join("\n") };
}

export const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
