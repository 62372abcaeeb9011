// Many hyperplanes side by side, so that SIMD runs across them. Line 0 of the table holds each one's class, line 1 its
// identity, line 2 its weight for the constant feature, and line 3 + j its weight for column j.
import { add, at, get, mulAdd, set, setInt } from "../math/access";
import { columnOf } from "../math/row";

const CONSTANT = 2;
const FIRST = 3;

/** Writes the score of each hyperplane, in blocks of 8. */
export function scoreHyperplanes(
  out: usize,
  table: usize,
  stride: i32,
  planes: i32,
  bias: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  const constant = f64x2.splat(bias);
  for (let first = 0; first < planes; first += 8, out += 64) {
    const line = at(table, CONSTANT * stride + first);
    let s0 = f64x2.mul(constant, v128.load(line));
    let s1 = f64x2.mul(constant, v128.load(line, 16));
    let s2 = f64x2.mul(constant, v128.load(line, 32));
    let s3 = f64x2.mul(constant, v128.load(line, 48));
    for (let i = 0; i < count; i++) {
      const x = v128.load64_splat(at(values, i));
      const cells = at(line, (columnOf(indices, i) + 1) * stride);
      s0 = mulAdd(s0, x, v128.load(cells));
      s1 = mulAdd(s1, x, v128.load(cells, 16));
      s2 = mulAdd(s2, x, v128.load(cells, 32));
      s3 = mulAdd(s3, x, v128.load(cells, 48));
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
  }
}

/** Writes each class's best score and, as int32, the first hyperplane that has it; 0 and -1 for a class with none. */
export function bestOfClasses(
  best: usize,
  winners: usize,
  classes: i32,
  scores: usize,
  owners: usize,
  planes: i32,
): void {
  for (let c = 0; c < classes; c++) {
    set(best, c, -Infinity);
    setInt(winners, c, -1);
  }
  for (let i = 0; i < planes; i++) {
    const owner = <i32>get(owners, i);
    if (get(scores, i) <= get(best, owner)) continue;
    set(best, owner, get(scores, i));
    setInt(winners, owner, i);
  }
  for (let c = 0; c < classes; c++) if (get(best, c) === -Infinity) set(best, c, 0);
}

export function addToHyperplane(
  table: usize,
  stride: i32,
  plane: i32,
  factor: f64,
  bias: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  const cell = at(table, plane);
  add(cell, CONSTANT * stride, factor * bias);
  for (let i = 0; i < count; i++) add(cell, (FIRST + columnOf(indices, i)) * stride, factor * get(values, i));
}

/** Copies one hyperplane over another; `from` is -1 for zeros. */
export function copyHyperplane(table: usize, stride: i32, lines: i32, to: i32, from: i32): void {
  for (let line = 0; line < lines; line++)
    set(table, line * stride + to, from < 0 ? 0 : get(table, line * stride + from));
}

export function hyperplaneNorms(out: usize, table: usize, stride: i32, lines: i32, planes: i32): void {
  memory.fill(out, 0, (<usize>planes) << 3);
  for (let line = CONSTANT; line < lines; line++) {
    for (let i = 0; i < planes; i++) add(out, i, get(table, line * stride + i) * get(table, line * stride + i));
  }
}
