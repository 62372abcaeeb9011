// The one WebAssembly memory, used as a cache.
//
// State lives in stores (store.ts) that are either resident here or parked in ordinary typed arrays. Allocation bumps a
// pointer. When the arena is full, every store is parked and the arena starts again; the garbage collector then frees
// the stores of dead models. Parking happens only on entry to an outermost call, so within a call pointers never move.
// Views do go stale, whenever memory grows: take one after the last allocation, and do not keep it.
import { FreshetError, LimitError } from "../errors.js";

const PAGE = 65536;
/** Below this lie the constant tables of the modules. */
const ARENA_START = 8 * PAGE;
/** The first of those slots belongs to no module. It holds the one row that `learn` may pass straight to a kernel. */
export const LANE = 64;
export const LANE_BYTES = 16384 - LANE;
/** Pointers stay positive 32-bit integers. */
const MAX_PAGES = 32767;
const MAX_ARENA = 1400 * 1048576;

/** The most that one allocation, or the state of one model, may need. */
export const MAX_BYTES = 1024 * 1048576;

/** Something that can leave the arena. */
export interface Resident {
  park(): void;
}

/** Views of the whole memory. Read a pointer into a variable before indexing one, since `.ptr` may replace it. */
export const heap = {
  f64: new Float64Array(0),
  f32: new Float32Array(0),
  i32: new Int32Array(0),
  u8: new Uint8Array(0),
};

// These are fields rather than variables, because an engine checks a module variable for initialisation on every read.
const arena = {
  memory: undefined as WebAssembly.Memory | undefined,
  residents: [] as Resident[],
  top: ARENA_START,
  limit: 8 * 1048576,
  /** The bytes that came back since the arena was last cleared. */
  returned: 0,
  scratchStart: 0,
  scratchTop: 0,
  scratchEnd: 0,
  depth: 0,
  stressed: false,
};

function renewViews({ buffer }: WebAssembly.Memory): void {
  heap.f64 = new Float64Array(buffer);
  heap.f32 = new Float32Array(buffer);
  heap.i32 = new Int32Array(buffer);
  heap.u8 = new Uint8Array(buffer);
}

/** The memory that all modules share. */
export function sharedMemory(): WebAssembly.Memory {
  if (!arena.memory) {
    if (typeof WebAssembly !== "object") {
      throw new FreshetError(
        "NO_WEBASSEMBLY",
        "Freshet needs WebAssembly, which this runtime has turned off or lacks.",
      );
    }
    // The first growth of any memory makes V8 check every typed array of the process on each access from then on. So the
    // memory starts with room for the first arena, which costs nothing until it is touched.
    arena.memory = new WebAssembly.Memory({ initial: (1.5 * arena.limit) / PAGE });
    renewViews(arena.memory);
  }
  return arena.memory;
}

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1048576).toLocaleString("en-US")} MB`;
}

/** Refuses, before anything is allocated, a size that cannot fit. */
export function requireMemory(bytes: number, what: string, remedy: string): void {
  if (bytes <= MAX_BYTES) return;
  throw new LimitError(
    "TOO_LARGE",
    `${what} would need ${megabytes(bytes)}; the limit is ${megabytes(MAX_BYTES)}. ${remedy}`,
  );
}

function bump(bytes: number): number {
  requireMemory(bytes, "This step", "Use fewer rows, columns or components.");
  const memory = sharedMemory();
  const start = arena.top;
  const end = start + ((bytes + 15) & ~15);
  const pages = heap.u8.length / PAGE;
  // The slack lets a SIMD load run a little past the end of an array.
  const needed = Math.ceil((end + 64) / PAGE);
  if (needed > pages || arena.stressed) {
    try {
      if (needed > MAX_PAGES) throw new RangeError("The address space is full");
      memory.grow(needed > pages ? Math.min(needed + (pages >> 3), MAX_PAGES) - pages : 0);
    } catch (cause) {
      const message = `WebAssembly memory cannot grow to ${megabytes(end)}. Use a smaller model or smaller blocks.`;
      throw new LimitError("TOO_LARGE", message, { cause });
    }
    renewViews(memory);
  }
  arena.top = end;
  if (arena.stressed) heap.u8.fill(255, start, end);
  return start;
}

/** Gives a store its room. `owner` is passed on its first allocation since it was parked. */
export function allocate(bytes: number, owner: Resident | undefined, returning: boolean): number {
  const pointer = bump(bytes);
  if (owner) arena.residents.push(owner);
  if (returning) arena.returned += bytes;
  return pointer;
}

function makeRoom(): void {
  // When most of the arena is what came back since the last clearing, clearing again would only thrash.
  if (2 * arena.returned > arena.limit && arena.limit < MAX_ARENA && !arena.stressed) {
    arena.limit = Math.min(2 * Math.max(arena.limit, arena.returned), MAX_ARENA);
    return;
  }
  for (const resident of arena.residents) resident.park();
  if (arena.stressed) heap.u8.fill(255, ARENA_START, arena.top);
  arena.residents = [];
  arena.top = ARENA_START;
  arena.returned = arena.scratchStart = arena.scratchTop = arena.scratchEnd = 0;
}

/** Opens a call. Pass the result to `leave`, in a `finally`. `call` does both, at the cost of a closure. */
export function enter(): number {
  if (arena.depth === 0 && (arena.top > arena.limit || arena.stressed)) makeRoom();
  arena.depth++;
  return arena.scratchTop;
}

/** Closes a call and frees its scratch. */
export function leave(mark: number): void {
  arena.depth--;
  release(mark);
}

/** Turns a WebAssembly trap into one of our errors. */
export function explain(error: unknown): unknown {
  if (typeof WebAssembly !== "object" || !(error instanceof WebAssembly.RuntimeError)) return error;
  const message = `A kernel failed (${error.message}). This is a fault in Freshet, or an edited model file; please report it.`;
  return new FreshetError("INTERNAL", message, { cause: error });
}

/** Runs `work` as one call: pointers hold still, and its scratch is freed afterwards. Calls may nest. */
export function call<T>(work: () => T): T {
  const mark = enter();
  try {
    return work();
  } catch (error) {
    throw explain(error);
  } finally {
    leave(mark);
  }
}

/** The present end of the scratch, for `release`. */
export function scratchMark(): number {
  return arena.scratchTop;
}

/** Frees the scratch taken since `mark`, as a loop within one call must. */
export function release(mark: number): void {
  // A chunk opened since the mark lies above it, and holds nothing older.
  arena.scratchTop = Math.max(mark, arena.scratchStart) | 0;
}

function openScratchChunk(bytes: number): void {
  const roomy = Math.min(Math.max(PAGE, 2 * (arena.scratchEnd - arena.scratchStart)), 32 * 1048576);
  const size = arena.stressed ? bytes + 16 : Math.max(bytes + 16, roomy);
  arena.scratchTop = arena.scratchStart = allocate(size, undefined, true);
  arena.scratchEnd = arena.scratchStart + (size & ~15);
}

/** Uninitialised, 16-byte aligned room that lasts until the present call ends. */
export function scratchBytes(bytes: number): number {
  if (arena.scratchTop + bytes >= arena.scratchEnd) openScratchChunk(bytes);
  const pointer = arena.scratchTop;
  arena.scratchTop = pointer + ((bytes + 15) & ~15);
  return pointer;
}

/** Uninitialised scratch for `count` float64 values. */
export function scratch(count: number): number {
  return scratchBytes(8 * count);
}

/** Zeroed scratch for `count` float64 values. */
export function zeros(count: number): number {
  const pointer = scratch(count);
  heap.u8.fill(0, pointer, pointer + 8 * count);
  return pointer;
}

/** Scratch that holds a copy of `values`, as float64. */
export function scratchOf(values: ArrayLike<number>): number {
  const pointer = scratch(values.length);
  heap.f64.set(values, pointer >> 3);
  return pointer;
}

/** The float64 at `index` of the array at `pointer`. */
export function read(pointer: number, index: number): number {
  return heap.f64[(pointer >> 3) + index];
}

export function write(pointer: number, index: number, value: number): void {
  heap.f64[(pointer >> 3) + index] = value;
}

/** The int32 at `index` of the array at `pointer`. */
export function readInt(pointer: number, index: number): number {
  return heap.i32[(pointer >> 2) + index];
}

export function writeInt(pointer: number, index: number, value: number): void {
  heap.i32[(pointer >> 2) + index] = value;
}

/** Copies `count` float64 values. */
export function copy(to: number, from: number, count: number): void {
  if (count > 8 || (to > from && to < from + 8 * count)) {
    heap.u8.copyWithin(to, from, from + 8 * count);
    return;
  }
  // A short loop beats the fixed cost of `copyWithin`. It moves integers, which keeps the bits of any NaN.
  const { i32 } = heap;
  for (let i = 0; i < 2 * count; i++) i32[(to >> 2) + i] = i32[(from >> 2) + i];
}

/** A copy of `count` float64 values, safe to give to a user. */
export function copyOut(pointer: number, count: number): Float64Array {
  return heap.f64.slice(pointer >> 3, (pointer >> 3) + count);
}

/** The size of the WebAssembly memory that all models share, in bytes. It never shrinks. */
export function memoryBytes(): number {
  return heap.u8.length;
}

/**
 * For tests: every call parks every store, every allocation replaces the views, and unused memory holds NaNs. A kept
 * pointer, a stale view or a read of uninitialised scratch then changes the result.
 */
export function stressMemory(on: boolean): void {
  arena.stressed = on;
}
