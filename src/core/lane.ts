// The fast way in for one row: a batch of one at a fixed place, which needs no scratch and no `Row`.

import { heap, LANE, LANE_BYTES } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Batch } from "./batch.js";
import type { Guard } from "./guard.js";
import { isOrdinary, Row } from "./row.js";

const OFFSETS = LANE + 8;
const VALUES = LANE + 64;
/** The most values of a dense row. */
export const LANE_WIDTH = (LANE_BYTES - 128) / 8;
/** Up to this length, checking each value as it is copied beats a call to the module. */
const SHORT = 32;

export const lane: Batch = /* @__PURE__ */ Object.assign(/* @__PURE__ */ new Batch(), {
  targets: LANE,
  offsets: OFFSETS,
  values: VALUES,
  rows: 1,
});

/** The most entries of a sparse row, whose columns lie after them. */
export const LANE_ENTRIES = 1024;

/** The lane as a sparse row. Whoever writes its entries then calls `closeSparseLane`. */
export const sparseLane: Row = /* @__PURE__ */ Object.assign(/* @__PURE__ */ new Row(), {
  values: VALUES,
  indices: VALUES + 8 * LANE_ENTRIES,
});

export function closeSparseLane(): void {
  heap.i32[OFFSETS / 4 + 1] = sparseLane.count;
}

function copyShort(x: Float64Array, ceiling: number): boolean {
  const { f64 } = heap;
  const { length } = x;
  for (let i = 0; i < length; i++) {
    const value = x[i];
    if (!(Math.abs(value) < ceiling)) return false;
    f64[VALUES / 8 + i] = value;
  }
  return true;
}

// The same loop again, since one that also met arrays would be compiled for neither kind.
function copyArray(x: readonly unknown[], ceiling: number): boolean {
  const { f64 } = heap;
  for (let i = 0; i < x.length; i++) {
    const value = x[i];
    if (typeof value !== "number" || !(Math.abs(value) < ceiling)) return false;
    f64[VALUES / 8 + i] = value;
  }
  return true;
}

function copyLong(x: Float64Array | Float32Array, guard: Guard): boolean {
  heap.f64.set(x, VALUES / 8);
  const level = core.magnitudeLevel(VALUES, x.length);
  return level <= guard.state.peak && isOrdinary(level);
}

/** Copies a dense row of this width into the lane, unless some value is not a number below the guard's ceiling. */
export function fillLane(x: unknown, width: number, guard: Guard): boolean {
  const { ceiling } = guard;
  if (ceiling === 0 || width > LANE_WIDTH) return false;
  heap.i32[OFFSETS / 4 + 1] = width;
  if (x instanceof Float64Array)
    return x.length === width && (width > SHORT ? copyLong(x, guard) : copyShort(x, ceiling));
  if (Array.isArray(x)) return x.length === width && copyArray(x, ceiling);
  return x instanceof Float32Array && x.length === width && copyLong(x, guard);
}
