import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";

export function openText(path: string): AsyncIterable<string> {
  const bytes = path === "-" ? process.stdin : createReadStream(path);
  return (path.endsWith(".gz") ? pipeline(bytes, createGunzip(), () => {}) : bytes).setEncoding("utf8");
}
