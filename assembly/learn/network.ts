// Dense layers with ReLU, over row-major batches. A layer's parameters are one row of weights for each input, and then
// a row of biases. About half of all ReLU outputs are zero, so every product here passes over them.
import { add, at, get, getInt, mulAdd, set, setInt } from "../math/access";
import { nextBits } from "../math/random";
import { sigmoid, softmax } from "../math/scalar";
import { addScaled, dot } from "../math/vector";

/** out += the sum of factors[k * step] times row k of a matrix of `count` by n. `work` holds 2 * count values. */
function combineRows(out: usize, n: i32, matrix: usize, count: i32, factors: usize, step: i32, work: usize): void {
  const starts = at(work, count);
  let used = 0;
  for (let k = 0; k < count; k++) {
    const factor = get(factors, k * step);
    set(work, used, factor);
    setInt(starts, used, k * n);
    used += <i32>(factor !== 0);
  }
  let j = 0;
  for (; j + 12 <= n; j += 12) {
    const to = at(out, j);
    let s0 = v128.load(to);
    let s1 = v128.load(to, 16);
    let s2 = v128.load(to, 32);
    let s3 = v128.load(to, 48);
    let s4 = v128.load(to, 64);
    let s5 = v128.load(to, 80);
    for (let k = 0; k < used; k++) {
      const f = v128.load64_splat(at(work, k));
      const row = at(matrix, getInt(starts, k) + j);
      s0 = mulAdd(s0, f, v128.load(row));
      s1 = mulAdd(s1, f, v128.load(row, 16));
      s2 = mulAdd(s2, f, v128.load(row, 32));
      s3 = mulAdd(s3, f, v128.load(row, 48));
      s4 = mulAdd(s4, f, v128.load(row, 64));
      s5 = mulAdd(s5, f, v128.load(row, 80));
    }
    v128.store(to, s0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
    v128.store(to, s4, 64);
    v128.store(to, s5, 80);
  }
  for (; j + 2 <= n; j += 2) {
    let pair = v128.load(at(out, j));
    for (let k = 0; k < used; k++) {
      pair = mulAdd(pair, v128.load64_splat(at(work, k)), v128.load(at(matrix, getInt(starts, k) + j)));
    }
    v128.store(at(out, j), pair);
  }
  if (j === n) return;
  let last = get(out, j);
  for (let k = 0; k < used; k++) last += get(work, k) * get(matrix, getInt(starts, k) + j);
  set(out, j, last);
}

/** out = x W + b, for x of `rows` by `inputs`. `work` holds 2 * inputs values. */
export function layerForward(
  out: usize,
  x: usize,
  layer: usize,
  rows: i32,
  inputs: i32,
  outputs: i32,
  work: usize,
): void {
  for (let r = 0; r < rows; r++) {
    memory.copy(at(out, r * outputs), at(layer, inputs * outputs), (<usize>outputs) << 3);
    combineRows(at(out, r * outputs), outputs, layer, inputs, at(x, r * inputs), 1, work);
  }
}

/** ReLU in place. With `dropout` above 0, each value is then zeroed with that chance, or else scaled to make up. */
export function activate(x: usize, n: i32, dropout: f64, random: usize): void {
  const zero = f64x2.splat(0);
  for (let i = 0; i + 1 < n; i += 2) v128.store(at(x, i), f64x2.pmax(zero, v128.load(at(x, i))));
  if (n & 1) set(x, n - 1, max(get(x, n - 1), 0));
  if (dropout === 0) return;
  const limit = <u64>(dropout * 65536);
  const gain = reinterpret<u64>(1 / (1 - dropout));
  let bits: u64 = 0;
  for (let i = 0; i < n; i++) {
    bits = i & 3 ? bits >>> 16 : nextBits(random);
    set(x, i, get(x, i) * reinterpret<f64>(select<u64>(0, gain, (bits & 65535) < limit)));
  }
}

/**
 * Writes a layer's gradient, given its inputs x and the `errors` at its outputs. Unless `earlier` is 0, it also writes
 * the errors before the ReLU that gave x, times `gain`. `work` holds 2 * rows values.
 */
export function layerBackward(
  gradient: usize,
  earlier: usize,
  errors: usize,
  x: usize,
  layer: usize,
  rows: i32,
  inputs: i32,
  outputs: i32,
  gain: f64,
  work: usize,
): void {
  memory.fill(gradient, 0, (<usize>((inputs + 1) * outputs)) << 3);
  for (let i = 0; i < inputs; i++)
    combineRows(at(gradient, i * outputs), outputs, errors, rows, at(x, i), inputs, work);
  for (let r = 0; r < rows; r++) addScaled(at(gradient, inputs * outputs), 1, at(errors, r * outputs), outputs);
  if (!earlier) return;
  memory.fill(earlier, 0, (<usize>(rows * inputs)) << 3);
  for (let i = 0; i < inputs; i++) {
    // Listing the active rows first keeps an unpredictable branch out of the loop of products.
    let active = 0;
    for (let r = 0; r < rows; r++) {
      setInt(work, active, r);
      active += <i32>(get(x, r * inputs + i) > 0);
    }
    for (let k = 0; k < active; k++) {
      const r = getInt(work, k);
      set(earlier, r * inputs + i, gain * dot(at(layer, i * outputs), at(errors, r * outputs), outputs));
    }
  }
}

/**
 * Returns the mean weighted loss, and overwrites the outputs z with its gradient. `loss` numbers the `LOSSES` of
 * src/network/network.ts. `weights` is 0 if all are 1.
 */
export function outputErrors(z: usize, targets: usize, weights: usize, rows: i32, outputs: i32, loss: i32): f64 {
  let total: f64 = 0;
  for (let r = 0; r < rows; r++, z = at(z, outputs)) {
    const target = get(targets, r);
    const weight = (weights ? get(weights, r) : 1) / <f64>rows;
    const first = get(z, 0);
    if (loss === 0) {
      softmax(z, outputs);
      total -= weight * Math.log(max(get(z, <i32>target), 1e-300));
      add(z, <i32>target, -1);
    } else if (loss === 1) {
      total += weight * (max(-target * first, 0) - Math.log(sigmoid(abs(first))));
      set(z, 0, -target * sigmoid(-target * first));
    } else {
      const output = loss === 2 ? first : 2 * sigmoid(2 * first) - 1;
      total += (weight * (output - target) * (output - target)) / 2;
      set(z, 0, (output - target) * (loss === 2 ? 1 : 1 - output * output));
    }
    for (let j = 0; j < outputs; j++) set(z, j, weight * get(z, j));
  }
  return total;
}

/**
 * One step of Kingma and Ba, "Adam: A Method for Stochastic Optimization", with their decay rates. `rate` includes the
 * correction for bias. All four arrays are read and written in pairs, so an odd n needs room for one more value.
 */
export function adamStep(parameters: usize, gradient: usize, means: usize, squares: usize, n: i32, rate: f64): void {
  // The tiny terms keep the averages of an idle weight from decaying into subnormal numbers, which are slow.
  const tiny = f64x2.splat(1e-100);
  for (let i = 0; i < n; i += 2) {
    const g = f64x2.add(v128.load(at(gradient, i)), tiny);
    const mean = mulAdd(f64x2.mul(f64x2.splat(0.1), g), f64x2.splat(0.9), v128.load(at(means, i)));
    const square = mulAdd(
      f64x2.mul(f64x2.splat(0.001), f64x2.mul(g, g)),
      f64x2.splat(0.999),
      v128.load(at(squares, i)),
    );
    v128.store(at(means, i), mean);
    v128.store(at(squares, i), square);
    const step = f64x2.div(mean, f64x2.add(f64x2.sqrt(square), f64x2.splat(1e-8)));
    v128.store(at(parameters, i), mulAdd(v128.load(at(parameters, i)), f64x2.splat(-rate), step));
  }
}
