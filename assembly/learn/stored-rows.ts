// One row against all stored rows.
//
// The first `head` columns of the stored rows lie in tiles of 12 rows, column after column, so that SIMD runs across
// rows and the zeros of the other row cost nothing. Later columns of sparse rows are tails: (column, value) pairs in a
// pool, of which row i owns `spans[2i + 1]` from `spans[2i]` on.
import { add, at, get, getInt, mulAdd, set, setInt } from "../math/access";
import { columnOf } from "../math/row";

/** Six sums and their six loads fit the registers; with eight, V8 keeps a sum in memory and takes twice as long. */
const TILE = 12;

// @inline
function cellOf(tiles: usize, stride: i32, slot: i32): usize {
  return at(tiles, (slot / TILE) * stride + (slot % TILE));
}

/** Summed in the order of `headDots`, which makes the distance between equal rows exactly 0. */
export function squaredNorm(values: usize, count: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < count; i++) total += get(values, i) * get(values, i);
  return total;
}

/** Writes the row's dot product with the head of each stored row, in whole tiles. `work` holds 2 * count values. */
export function headDots(
  out: usize,
  tiles: usize,
  stride: i32,
  rows: i32,
  head: i32,
  work: usize,
  values: usize,
  indices: usize,
  count: i32,
): void {
  let end = work;
  for (let i = 0; i < count; i++) {
    const column = columnOf(indices, i);
    store<f64>(end, get(values, i));
    store<i32>(end, column * 8 * TILE, 8);
    end += (<usize>(<i32>(get(values, i) !== 0) & <i32>(column < head))) << 4;
  }
  for (let first = 0; first < rows; first += TILE, tiles = at(tiles, stride), out += 8 * TILE) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let entry = work; entry < end; entry += 16) {
      const x = v128.load64_splat(entry);
      const cells = tiles + load<u32>(entry, 8);
      s0 = mulAdd(s0, x, v128.load(cells));
      s1 = mulAdd(s1, x, v128.load(cells, 16));
      s2 = mulAdd(s2, x, v128.load(cells, 32));
      s3 = mulAdd(s3, x, v128.load(cells, 48));
      s4 = mulAdd(s4, x, v128.load(cells, 64));
      s5 = mulAdd(s5, x, v128.load(cells, 80));
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
  }
}

/** The place of a column in a hash table of 2^bits entries of the row, each plus 1; or the empty place for it. */
// @inline
function placeOf(table: usize, bits: i32, indices: usize, column: i32): i32 {
  let place = <i32>((<u32>column * 0x9e3779b1) >>> (32 - bits));
  while (getInt(table, place) && columnOf(indices, getInt(table, place) - 1) !== column)
    place = (place + 1) & ((1 << bits) - 1);
  return place;
}

/** Adds the row's dot product with each tail. `table` is room for 2^bits > count int32 values. */
export function addTailDots(
  out: usize,
  pool: usize,
  spans: usize,
  rows: i32,
  table: usize,
  bits: i32,
  values: usize,
  indices: usize,
  count: i32,
): void {
  memory.fill(table, 0, (<usize>4) << bits);
  for (let i = 0; i < count; i++) setInt(table, placeOf(table, bits, indices, columnOf(indices, i)), i + 1);
  for (let row = 0; row < rows; row++) {
    let pair = at(pool, 2 * <i32>get(spans, 2 * row));
    for (const end = at(pair, 2 * <i32>get(spans, 2 * row + 1)); pair < end; pair += 16) {
      const entry = getInt(table, placeOf(table, bits, indices, <i32>get(pair, 0)));
      if (entry) add(out, row, get(pair, 1) * get(values, entry - 1));
    }
  }
}

/** Puts a row's head into a slot and its tail into `tail`. Returns the length of the tail. */
export function storeRow(
  tiles: usize,
  stride: i32,
  head: i32,
  slot: i32,
  tail: usize,
  values: usize,
  indices: usize,
  count: i32,
): i32 {
  const cell = cellOf(tiles, stride, slot);
  for (let column = 0; column < head; column++) set(cell, TILE * column, 0);
  let length = 0;
  for (let i = 0; i < count; i++) {
    const column = columnOf(indices, i);
    if (column < head) {
      set(cell, TILE * column, get(values, i));
    } else {
      set(tail, 2 * length, column);
      set(tail, 2 * length++ + 1, get(values, i));
    }
  }
  return length;
}

/** Writes out a stored row as a sparse one, and returns its count. */
export function fetchRow(
  values: usize,
  indices: usize,
  tiles: usize,
  stride: i32,
  head: i32,
  slot: i32,
  tail: usize,
  length: i32,
): i32 {
  const cell = cellOf(tiles, stride, slot);
  let count = 0;
  for (let i = 0; i < head + length; i++) {
    const value = i < head ? get(cell, TILE * i) : get(tail, 2 * (i - head) + 1);
    if (value === 0) continue;
    set(values, count, value);
    setInt(indices, count++, i < head ? i : <i32>get(tail, 2 * (i - head)));
  }
  return count;
}
