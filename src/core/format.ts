// The saved format. All integers are unsigned, 32 bits and little-endian:
//
//   "FRSH", version, total length, number of sections, each section's length, the sections, CRC-32 of all before it.
//
// The first section is the snapshot's tree as UTF-8 JSON, and the others are its blobs.
import { describe, FormatError } from "../errors.js";
import { call, heap, scratchBytes } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { damaged, type Snapshot } from "./snapshot.js";

const MAGIC = 0x48535246;
const VERSION = 1;
const HEADER = 16;

/** The CRC-32 of some bytes, as gzip computes it. */
export function checksum(bytes: Uint8Array): number {
  const piece = 32768;
  return call(() => {
    const table = scratchBytes(1024);
    const room = scratchBytes(piece);
    let crc = 0;
    for (let start = 0; start < bytes.length; start += piece) {
      const part = bytes.subarray(start, start + piece);
      heap.u8.set(part, room);
      crc = core.crc32(crc, room, part.length, table);
    }
    return crc >>> 0;
  });
}

export function encodeSnapshot({ tree, blobs }: Snapshot): Uint8Array<ArrayBuffer> {
  const sections = [new TextEncoder().encode(JSON.stringify(tree)), ...blobs];
  let offset = HEADER + 4 * sections.length;
  const bytes = new Uint8Array(sections.reduce((total, section) => total + section.length, offset + 4));
  const view = new DataView(bytes.buffer);
  for (const [i, word] of [MAGIC, VERSION, bytes.length, sections.length].entries()) view.setUint32(4 * i, word, true);
  for (const [i, section] of sections.entries()) {
    view.setUint32(HEADER + 4 * i, section.length, true);
    bytes.set(section, offset);
    offset += section.length;
  }
  view.setUint32(offset, checksum(bytes.subarray(0, offset)), true);
  return bytes;
}

/** Checks the bytes whole before it believes any length in them. */
export function decodeSnapshot(saved: Uint8Array | ArrayBuffer, classes: Snapshot["classes"]): Snapshot {
  const bytes = saved instanceof ArrayBuffer ? new Uint8Array(saved) : saved;
  if (!(bytes instanceof Uint8Array))
    throw damaged(`expected the bytes that save() returns, but got ${describe(saved)}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => view.getUint32(offset, true);
  if (bytes.length >= 4 && word(0) !== MAGIC) throw damaged('it does not start with the magic number "FRSH"');
  if (bytes.length < HEADER + 4) throw damaged(`it is truncated to ${bytes.length} bytes`);
  if (word(4) > VERSION) {
    throw new FormatError(
      "NEWER_FORMAT",
      `The model is in format version ${word(4)}, and this Freshet reads up to ${VERSION}. Upgrade freshet-ml.`,
    );
  }
  if (word(8) > bytes.length) throw damaged(`it is truncated to ${bytes.length} of ${word(8)} bytes`);
  if (word(8) < bytes.length) throw damaged(`it has ${bytes.length} bytes where its header says ${word(8)}`);
  const end = bytes.length - 4;
  if (word(end) !== checksum(bytes.subarray(0, end))) throw damaged("its checksum does not match, so it is damaged");
  const sections: Uint8Array[] = [];
  let offset = HEADER + 4 * word(12);
  while (sections.length < word(12) && offset <= end) {
    const length = word(HEADER + 4 * sections.length);
    sections.push(new Uint8Array(bytes.subarray(offset, offset + length)));
    offset += length;
  }
  if (offset !== end) throw damaged("its sections do not add up to its length");
  try {
    const tree = JSON.parse(new TextDecoder().decode(sections[0]));
    if (tree.$ === "model") return { tree, blobs: sections.slice(1), classes };
  } catch {
    // Malformed JSON is reported like JSON that is no model.
  }
  throw damaged("its description is not that of a model");
}
