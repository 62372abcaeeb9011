// Blocks of parameters, between the module's memory and a message.

import { heap, scratchOf } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { badMessage, type Message } from "./message.js";

/** The level of a NaN or an infinity. */
const NOT_FINITE = 2047;

/** The blocks of a server, which its clients work out from its settings. */
export interface Layout {
  /** The number of values in each block that there is or will be. */
  readonly sizes: readonly number[];
  /** How many leading blocks every client gets in every round. */
  readonly common: number;
  /** How many leading blocks clients may update. The others never change. */
  readonly trained: number;
}

export const range = (count: number): number[] => [...Array(count).keys()];

/** The sum of `amounts` over some indices. */
export function sumOver(indices: readonly number[], amounts: readonly number[]): number {
  return indices.reduce((sum, index) => sum + amounts[index], 0);
}

/** Runs of float64 values in memory, as the bytes of float32 values. */
export function toPayload(runs: readonly (readonly [pointer: number, count: number])[]): Uint8Array {
  const values = new Float32Array(runs.reduce((sum, [, count]) => sum + count, 0));
  let offset = 0;
  for (const [pointer, count] of runs) {
    values.set(heap.f64.subarray(pointer >> 3, (pointer >> 3) + count), offset);
    offset += count;
  }
  return new Uint8Array(values.buffer);
}

/** Scratch with a message's values, which must be `count` finite ones. */
export function fromPayload({ payload }: Message, count: number): number {
  if (payload.length !== 4 * count) throw badMessage(`holds ${payload.length} bytes of values, not ${4 * count}`);
  const aligned = payload.byteOffset % 4 === 0 ? payload : new Uint8Array(payload);
  const values = scratchOf(new Float32Array(aligned.buffer, aligned.byteOffset, count));
  if (core.magnitudeLevel(values, count) === NOT_FINITE) throw badMessage("holds a NaN or an infinity");
  return values;
}

/** Shortens a step to at most this length. One that has overflowed becomes 0. */
export function limitStep(step: number, count: number, longest: number): void {
  const length = Math.sqrt(core.dot(step, step, count));
  if (!Number.isFinite(length)) heap.u8.fill(0, step, step + 8 * count);
  else if (length > longest) core.scale(step, longest / length, step, count);
}

/** First fit in order of decreasing cost, the lower index first on ties. Every item must fit a bin by itself. */
export function pack(items: readonly number[], costOf: (item: number) => number, capacity: number): number[][] {
  const bins: { items: number[]; room: number }[] = [];
  for (const item of [...items].sort((a, b) => costOf(b) - costOf(a) || a - b)) {
    const bin = bins.find(({ room }) => room >= costOf(item)) ?? bins[bins.push({ items: [], room: capacity }) - 1];
    bin.items.push(item);
    bin.room -= costOf(item);
  }
  return bins.map((bin) => bin.items);
}
