// The messages between clients and their server. Everything is little-endian:
//
//   format (8 bits), kind (8), the numbers of blocks (16) and of wanted blocks (16), 0 (16),
//   round, client, detail and the checksum of the settings (32 each),
//   the float32 values, the blocks' indices (16 each), the wanted indices (16 each).
//
// A block is one run of the server's parameters: a kernel's weights, a network, a snapshot.
import { DataError, describe } from "../errors.js";

const FORMAT = 0xf1;
export const HEADER = 24;
/** A client sends "join", "fetch", "claim" and "update". The server answers "settings", "models", "grant", "models". */
const KINDS = ["join", "settings", "fetch", "models", "claim", "grant", "update"] as const;
export type Kind = (typeof KINDS)[number];

export interface Message {
  readonly kind: Kind;
  readonly round: number;
  readonly client: number;
  /** In an update, the width of the client's rows; in a grant, 1 if the client may upload. */
  readonly detail: number;
  readonly checksum: number;
  /** The blocks that `values` belong to, or that a claim is for. */
  readonly blocks: readonly number[];
  /** The blocks that the client wants next, beyond those that every client gets. */
  readonly wanted: readonly number[];
  /** Float32 values, or JSON in "settings". */
  readonly payload: Uint8Array;
}

export function badMessage(problem: string): DataError {
  return new DataError("INVALID_MESSAGE", `The federated message ${problem}. It was ignored.`);
}

export function encode(message: Partial<Message> & { kind: Kind }): Uint8Array<ArrayBuffer> {
  const { kind, round = 0, client = 0, detail = 0, checksum = 0, blocks = [], wanted = [], payload = [] } = message;
  const indices = [...blocks, ...wanted];
  const bytes = new Uint8Array(HEADER + payload.length + 2 * indices.length);
  const view = new DataView(bytes.buffer);
  bytes.set([FORMAT, KINDS.indexOf(kind)]);
  view.setUint16(2, blocks.length, true);
  view.setUint16(4, wanted.length, true);
  for (const [i, word] of [round, client, detail, checksum].entries()) view.setUint32(8 + 4 * i, word, true);
  bytes.set(payload, HEADER);
  for (const [i, index] of indices.entries()) view.setUint16(HEADER + payload.length + 2 * i, index, true);
  return bytes;
}

export function decode(bytes: Uint8Array): Message {
  if (!(bytes instanceof Uint8Array)) throw badMessage(`must be a Uint8Array, not ${describe(bytes)}`);
  if (bytes.length < HEADER || bytes[0] !== FORMAT || bytes[1] >= KINDS.length) {
    throw badMessage("is cut short, or not in a format that this version reads");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [blockCount, wantedCount] = [view.getUint16(2, true), view.getUint16(4, true)];
  const end = bytes.length - 2 * (blockCount + wantedCount);
  if (end < HEADER) throw badMessage("is cut short");
  const indices = (start: number, count: number): number[] => {
    const list: number[] = [];
    for (let i = 0; i < count; i++) {
      list.push(view.getUint16(start + 2 * i, true));
      if (i > 0 && list[i] <= list[i - 1]) throw badMessage("lists its blocks out of order");
    }
    return list;
  };
  return {
    kind: KINDS[bytes[1]],
    round: view.getUint32(8, true),
    client: view.getUint32(12, true),
    detail: view.getUint32(16, true),
    checksum: view.getUint32(20, true),
    blocks: indices(end, blockCount),
    wanted: indices(end + 2 * blockCount, wantedCount),
    payload: bytes.subarray(HEADER, end),
  };
}
