// Deals the lines of a plain text file to shards, a block at a time, so that no shard reads the others' rows.
import { type FileHandle, open } from "node:fs/promises";
import { checksum } from "../core/format.js";
import { invalidFile } from "../io/log.js";
import type { Format } from "../io/schema.js";

const LF = 10;
const QUOTE = 34;
const HEAD = 65536;

/** Shard k of n has the blocks k, k + n, k + 2n, ..., which mixes a file's early and late rows into each. */
export interface Blocks {
  /** The bytes above the first row, such as a header. Every shard reads them. */
  readonly start: number;
  /** A block has about this many bytes; it ends where a line does. */
  readonly length: number;
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafeSlow(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** Enough of a file to tell it from another: its size, and the checksums of both its ends. */
export async function fingerprint(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const ends = [await readAt(file, 0, HEAD), await readAt(file, Math.max(size - HEAD, 0), HEAD)];
    return [size, ...ends.map(checksum)].join();
  } finally {
    await file.close();
  }
}

/** How to cut a file whose first row is on `firstLine`, or `undefined` if it must be read from its start. */
export async function planBlocks(
  path: string,
  format: Format,
  firstLine: number,
  shards: number,
): Promise<Blocks | undefined> {
  const file = await open(path);
  try {
    const head = await readAt(file, 0, 16 * HEAD);
    const isPacked = head[0] === 0x1f && head[1] === 0x8b;
    // A zero byte means UTF-16, and a lone carriage return a line end that is not looked for here.
    if (isPacked || format === "json" || format === "parquet" || /\0|\r[^\n]/.test(head.toString("latin1")))
      return undefined;
    let start = 0;
    for (let line = 1; line < firstLine; line++) {
      start = head.indexOf(LF, start) + 1;
      if (start === 0) return undefined;
    }
    const { size } = await file.stat();
    return { start, length: Math.min(Math.ceil((size - start + 1) / (16 * shards)), 1 << 20) };
  } finally {
    await file.close();
  }
}

/** The first start of a line at or after `position`. */
async function lineStart(file: FileHandle, position: number): Promise<number> {
  for (let at = position - 1; ; at += 4096) {
    const bytes = await readAt(file, at, 4096);
    if (bytes.includes(LF) || bytes.length === 0) return at + bytes.indexOf(LF) + 1;
  }
}

function hasOpenQuote(bytes: Buffer): boolean {
  let open = false;
  for (let at = bytes.indexOf(QUOTE); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) open = !open;
  return open;
}

/** One shard's part of a file, as a file of its own. With `quoted`, it throws if a block may end inside a cell. */
export async function* readBlocks(
  path: string,
  blocks: Blocks,
  shard: number,
  shards: number,
  quoted: boolean,
): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const edge = async (block: number): Promise<number> => {
      const position = blocks.start + block * blocks.length;
      return block === 0 ? position : position >= size ? size : Math.min(await lineStart(file, position), size);
    };
    if (blocks.start > 0) yield await readAt(file, 0, blocks.start);
    for (let block = shard; blocks.start + block * blocks.length < size; block += shards) {
      const [from, to] = await Promise.all([edge(block), edge(block + 1)]);
      const bytes = await readAt(file, from, to - from);
      if (quoted && hasOpenQuote(bytes)) throw invalidFile("A block ends inside quotes.");
      if (bytes.length > 0) yield bytes;
    }
  } finally {
    await file.close();
  }
}
