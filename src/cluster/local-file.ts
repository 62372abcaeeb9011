// A path on this machine as a source for the reader, for the shards and for the command.
import { closeSync, createReadStream, openAsBlob, openSync, readSync, statSync } from "node:fs";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { isParquet } from "../io/encoding.js";
import { invalidFile } from "../io/log.js";
import type { Source, TableOptions } from "../io/options.js";

const CHUNK = 262144;

/** The Parquet codecs that Node has. */
export const compressors: TableOptions["compressors"] = {
  GZIP: (input, length) => new Uint8Array(gunzipSync(input, { maxOutputLength: length || 1 })),
  BROTLI: (input, length) => new Uint8Array(brotliDecompressSync(input, { maxOutputLength: length || 1 })),
};

/** Reading an ordinary file never waits for long, and into one buffer it leaves no garbage. */
async function* chunksOfFile(file: number): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK);
  try {
    for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
      yield buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

export async function localFile(path: string): Promise<Source> {
  const stats = statSync(path);
  if (stats.isDirectory()) throw invalidFile(`${path} is a folder. Name a file in it.`);
  if (!stats.isFile()) return createReadStream(path);
  const file = openSync(path, "r");
  const head = new Uint8Array(8);
  readSync(file, head, 0, head.length, 0);
  if (!isParquet(head)) return chunksOfFile(file);
  closeSync(file);
  return openAsBlob(path);
}
