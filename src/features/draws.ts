// Draws that maps make again from their seed. Every one is part of the saved format.

import { heap, scratchBytes } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Store } from "../wasm/store.js";

export const TURN = 2 * Math.PI;

/** A store of `count` float32 values, made in order. */
export function singles(count: number, value: (index: number) => number): Store {
  return storeOf(Float32Array.from({ length: count }, (_, index) => value(index)));
}

export function storeOf(values: Float32Array | Int32Array): Store {
  const store = new Store();
  store.assign(new Uint8Array(values.buffer));
  return store;
}

/** Writes `count` float32 values, made in order, at `out`. */
export function fillSingles(out: number, count: number, value: (index: number) => number): void {
  for (let i = 0; i < count; i++) {
    const drawn = value(i);
    heap.f32[(out >> 2) + i] = drawn;
  }
}

/** 1 or -1. */
export function sign(random: number): number {
  return core.uniform(random) < 0.5 ? -1 : 1;
}

export function cauchy(random: number): number {
  return core.normal(random) / (core.normal(random) || 1);
}

/** The length of a standard normal vector of two or more dimensions (Marsaglia and Tsang's gamma sampler). */
export function chi(random: number, dimensions: number): number {
  const d = dimensions / 2 - 1 / 3;
  for (;;) {
    const x = core.normal(random);
    const root = 1 + x / Math.sqrt(9 * d);
    const v = root * root * root;
    if (v > 0 && core.log(core.uniform(random)) < (x * x) / 2 + d - d * v + d * core.log(v))
      return Math.sqrt(2 * d * v);
  }
}

/** The numbers below `count`, in random order. */
export function shuffled(random: number, count: number): Int32Array {
  const order = scratchBytes(4 * count);
  core.permutation(random, order, count);
  return heap.i32.slice(order >> 2, (order >> 2) + count);
}

/** An index, drawn in proportion to the steps of a rising list of totals. */
export function drawIndex(random: number, totals: ArrayLike<number>): number {
  const point = core.uniform(random) * totals[totals.length - 1];
  let low = 0;
  for (let high = totals.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (totals[middle] > point) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The totals that `drawIndex` takes. */
export function runningTotals(weights: ArrayLike<number>): Float64Array {
  const totals = Float64Array.from(weights);
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return totals;
}

/** The least power of two that is `least` or more, and holds `count`. */
export function powerOfTwo(count: number, least: number): number {
  let size = least;
  while (size < count) size *= 2;
  return size;
}
