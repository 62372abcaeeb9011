// Float32 projections. A matrix has one row of `stride` values for each input column, and every output sums its
// terms in the order of the inputs, so that a row gives the same bits alone and in a block.
import { get } from "../math/access";
import { columnOf } from "../math/row";
import { at32, mulAdd32 } from "./single";

/** `projectRow` for 24 outputs if `wide`, else for 8. More would not fit the registers. */
// @inline
function projectPart(
  wide: bool,
  out: usize,
  matrix: usize,
  stride: i32,
  width: i32,
  values: usize,
  indices: usize,
  count: i32,
): void {
  let s0 = v128.load(out);
  let s1 = v128.load(out, 16);
  let s2 = wide ? v128.load(out, 32) : s0;
  let s3 = wide ? v128.load(out, 48) : s0;
  let s4 = wide ? v128.load(out, 64) : s0;
  let s5 = wide ? v128.load(out, 80) : s0;
  for (let i = 0; i < count; i++) {
    const column = columnOf(indices, i);
    if (column >= width) continue;
    const x = f32x4.splat(<f32>get(values, i));
    const w = matrix + ((<usize>(column * stride)) << 2);
    s0 = mulAdd32(s0, x, v128.load(w));
    s1 = mulAdd32(s1, x, v128.load(w, 16));
    if (!wide) continue;
    s2 = mulAdd32(s2, x, v128.load(w, 32));
    s3 = mulAdd32(s3, x, v128.load(w, 48));
    s4 = mulAdd32(s4, x, v128.load(w, 64));
    s5 = mulAdd32(s5, x, v128.load(w, 80));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  if (!wide) return;
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
  v128.store(out, s4, 64);
  v128.store(out, s5, 80);
}

/** out += row * matrix, over `outputs` values, a multiple of 8. Columns from `width` up are passed over. */
export function projectRow(
  out: usize,
  matrix: usize,
  stride: i32,
  width: i32,
  outputs: i32,
  values: usize,
  indices: usize,
  count: i32,
): void {
  let k = 0;
  for (; k + 24 <= outputs; k += 24)
    projectPart(true, at32(out, k), at32(matrix, k), stride, width, values, indices, count);
  for (; k < outputs; k += 8) projectPart(false, at32(out, k), at32(matrix, k), stride, width, values, indices, count);
}

/** Copies a matrix into panels of 8 outputs by `width` columns, each of which `projectBlock` reads straight through. */
export function packPanels(panels: usize, matrix: usize, stride: i32, width: i32, outputs: i32): void {
  for (let first = 0; first < outputs; first += 8) {
    for (let column = 0; column < width; column++, panels += 32) {
      const w = at32(matrix, column * stride + first);
      v128.store(panels, v128.load(w));
      v128.store(panels, v128.load(w, 16), 16);
    }
  }
}

/** Puts a dense row at `index` of a block, in which each four rows are interleaved. */
export function packRow(block: usize, index: i32, values: usize, width: i32): void {
  const first = at32(block, (index & ~3) * width + (index & 3));
  for (let i = 0; i < width; i++) store<f32>(at32(first, 4 * i), <f32>get(values, i));
}

/** Four rows by eight outputs, held in registers. */
// @inline
function tile(out: usize, stride: usize, offsets: usize, w: usize, x: usize, width: i32): void {
  let a0 = v128.load(offsets);
  let a1 = v128.load(offsets, 16);
  let b0 = a0;
  let b1 = a1;
  let c0 = a0;
  let c1 = a1;
  let d0 = a0;
  let d1 = a1;
  const end = at32(x, 4 * width);
  do {
    const w0 = v128.load(w);
    const w1 = v128.load(w, 16);
    let xi = v128.load32_splat(x);
    a0 = mulAdd32(a0, xi, w0);
    a1 = mulAdd32(a1, xi, w1);
    xi = v128.load32_splat(x, 4);
    b0 = mulAdd32(b0, xi, w0);
    b1 = mulAdd32(b1, xi, w1);
    xi = v128.load32_splat(x, 8);
    c0 = mulAdd32(c0, xi, w0);
    c1 = mulAdd32(c1, xi, w1);
    xi = v128.load32_splat(x, 12);
    d0 = mulAdd32(d0, xi, w0);
    d1 = mulAdd32(d1, xi, w1);
    w += 32;
    x += 16;
  } while (x < end);
  v128.store(out, a0);
  v128.store(out, a1, 16);
  v128.store(out + stride, b0);
  v128.store(out + stride, b1, 16);
  v128.store(out + 2 * stride, c0);
  v128.store(out + 2 * stride, c1, 16);
  v128.store(out + 3 * stride, d0);
  v128.store(out + 3 * stride, d1, 16);
}

/** Each row of `out` = offsets + that row of the block * matrix. `rows` is rounded up to a multiple of 4. */
export function projectBlock(
  out: usize,
  stride: i32,
  offsets: usize,
  panels: usize,
  outputs: i32,
  block: usize,
  rows: i32,
  width: i32,
): void {
  for (let first = 0; first < outputs; first += 8) {
    const panel = at32(panels, first * width);
    for (let row = 0; row < rows; row += 4) {
      const to = at32(out, row * stride + first);
      tile(to, (<usize>stride) << 2, at32(offsets, first), panel, at32(block, row * width), width);
    }
  }
}
