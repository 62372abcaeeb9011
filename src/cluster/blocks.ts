// Deals the lines of a plain text file to shards, a block at a time, so that no shard reads the others' rows.
// Reads are synchronous: with every core busy, an asynchronous one waits for a core far longer than for the disk.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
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

function readAt(file: number, position: number, length: number, into: Buffer = Buffer.allocUnsafeSlow(length)): Buffer {
  return into.subarray(0, readSync(file, into, 0, length, position));
}

/** Enough of a file to tell it from another: its size, and the checksums of both its ends. */
export function fingerprint(path: string): string {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const ends = [readAt(file, 0, HEAD), readAt(file, Math.max(size - HEAD, 0), HEAD)];
    return [size, ...ends.map(checksum)].join();
  } finally {
    closeSync(file);
  }
}

/** How to cut a file whose first row is on `firstLine`, or `undefined` if it must be read from its start. */
export function planBlocks(path: string, format: Format, firstLine: number, shards: number): Blocks | undefined {
  const file = openSync(path, "r");
  try {
    const head = readAt(file, 0, 16 * HEAD);
    const isPacked = head[0] === 0x1f && head[1] === 0x8b;
    // A zero byte means UTF-16, and a lone carriage return a line end that is not looked for here.
    if (isPacked || format === "json" || format === "parquet" || /\0|\r[^\n]/.test(head.toString("latin1")))
      return undefined;
    let start = 0;
    for (let line = 1; line < firstLine; line++) {
      start = head.indexOf(LF, start) + 1;
      if (start === 0) return undefined;
    }
    const { size } = fstatSync(file);
    return { start, length: Math.min(Math.ceil((size - start + 1) / (16 * shards)), 1 << 20) };
  } finally {
    closeSync(file);
  }
}

/** The first start of a line at or after `position`. */
function lineStart(file: number, position: number): number {
  for (let at = position - 1; ; at += 4096) {
    const bytes = readAt(file, at, 4096);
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
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const edge = (block: number): number => {
      const position = blocks.start + block * blocks.length;
      return block === 0 ? position : position >= size ? size : Math.min(lineStart(file, position), size);
    };
    if (blocks.start > 0) yield readAt(file, 0, blocks.start);
    let buffer = Buffer.alloc(0);
    for (let block = shard; blocks.start + block * blocks.length < size; block += shards) {
      const [from, to] = [edge(block), edge(block + 1)];
      if (buffer.length < to - from) buffer = Buffer.allocUnsafeSlow(2 * (to - from));
      const bytes = readAt(file, from, to - from, buffer);
      if (quoted && hasOpenQuote(bytes)) throw invalidFile("A block ends inside quotes.");
      if (bytes.length > 0) yield bytes;
    }
  } finally {
    closeSync(file);
  }
}
