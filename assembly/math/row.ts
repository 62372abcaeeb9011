// A row is (values, indices, count). It is dense when `indices` is 0; a sparse row's indices are distinct.
import { add, at, get, getInt, set, setInt } from "./access";
import { addScaled, dot } from "./vector";

/** The column of a row's entry. */
// @inline
export function columnOf(indices: usize, entry: i32): i32 {
  return indices ? getInt(indices, entry) : entry;
}

export function rowDot(weights: usize, values: usize, indices: usize, count: i32): f64 {
  if (!indices) return dot(weights, values, count);
  let even: f64 = 0;
  let odd: f64 = 0;
  let i = 0;
  for (; i + 1 < count; i += 2) {
    even += get(weights, getInt(indices, i)) * get(values, i);
    odd += get(weights, getInt(indices, i + 1)) * get(values, i + 1);
  }
  if (i < count) even += get(weights, getInt(indices, i)) * get(values, i);
  return even + odd;
}

/** weights += factor * row */
export function addRow(weights: usize, factor: f64, values: usize, indices: usize, count: i32): void {
  if (!indices) addScaled(weights, factor, values, count);
  else for (let i = 0; i < count; i++) add(weights, getInt(indices, i), factor * get(values, i));
}

/** Writes a row out densely at `width` columns. A column beyond them is hashed onto one, with a hashed sign. */
export function foldRow(out: usize, width: i32, values: usize, indices: usize, count: i32): void {
  memory.fill(out, 0, (<usize>width) << 3);
  for (let i = 0; i < count; i++) {
    const column = columnOf(indices, i);
    if (column < width) {
      add(out, column, get(values, i));
      continue;
    }
    let hash = <u32>column * 0x9e3779b1;
    hash = (hash ^ (hash >>> 15)) * 0x85ebca6b;
    hash ^= hash >>> 13;
    add(out, <i32>((hash >>> 1) % <u32>width), hash & 1 ? -get(values, i) : get(values, i));
  }
}

/** Copies the entries of a sparse row whose column is below `width`, and returns how many there are. */
export function trimRow(
  outValues: usize,
  outIndices: usize,
  width: i32,
  values: usize,
  indices: usize,
  count: i32,
): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (getInt(indices, i) >= width) continue;
    set(outValues, kept, get(values, i));
    setInt(outIndices, kept++, getInt(indices, i));
  }
  return kept;
}

// A batch is (values, indices, offsets, rows): row i holds the entries from offsets[i] up to offsets[i + 1].

// @inline
export function batchValues(values: usize, offsets: usize, row: i32): usize {
  return at(values, getInt(offsets, row));
}

// @inline
export function batchIndices(indices: usize, offsets: usize, row: i32): usize {
  return indices ? indices + ((<usize>getInt(offsets, row)) << 2) : 0;
}

// @inline
export function batchCount(offsets: usize, row: i32): i32 {
  return getInt(offsets, row + 1) - getInt(offsets, row);
}

/** A row's weight, where `weights` is 0 if all are 1. */
// @inline
export function batchWeight(weights: usize, row: i32): f64 {
  return weights ? get(weights, row) : 1;
}
