// Logistic and softmax regression with AdaGrad steps.
import { add, at, get, getPair, mulAdd, set, setPair } from "../math/access";
import { batchCount, batchIndices, batchValues, batchWeight, columnOf } from "../math/row";
import { sigmoid, softmax } from "../math/scalar";
import { headMargins } from "./heads";

/** Keeps the first step finite where the gradient is zero. */
const FLOOR: f64 = 1e-12;

// @inline
function descend(weights: usize, squares: usize, column: i32, gradient: f64, rate: f64): void {
  const total = get(squares, column) + gradient * gradient;
  set(squares, column, total);
  add(weights, column, (-rate * gradient) / sqrt(total + FLOOR));
}

/** One step on a head whose loss has the derivative `slope`. Zero entries are passed over, as a sparse row would. */
// @inline
function adagrad(
  settings: usize,
  head: usize,
  squares: usize,
  slope: f64,
  values: usize,
  indices: usize,
  count: i32,
): void {
  const rate = get(settings, 0);
  const l2 = get(settings, 1);
  if (get(settings, 2) !== 0) descend(head, squares, 0, slope, rate);
  head += 8;
  squares += 8;
  // Two entries at a time, since the root and the division are the cost. An odd last entry fills both lanes.
  if (count === 0) return;
  let i = 0;
  do {
    const j = min(i + 1, count - 1);
    const a = columnOf(indices, i);
    const b = columnOf(indices, j);
    const x = getPair(values, i, j);
    const w = getPair(head, a, b);
    const full = mulAdd(f64x2.mul(f64x2.splat(slope), x), f64x2.splat(l2), w);
    const gradient = v128.and(full, f64x2.ne(x, f64x2.splat(0)));
    const total = mulAdd(getPair(squares, a, b), gradient, gradient);
    setPair(squares, a, b, total);
    const root = f64x2.sqrt(f64x2.add(total, f64x2.splat(FLOOR)));
    setPair(head, a, b, f64x2.add(w, f64x2.div(f64x2.mul(f64x2.splat(-rate), gradient), root)));
    i += 2;
  } while (i < count);
}

/**
 * With one head the targets are -1 and +1; with more they are class indices. `settings` holds the learning rate, the
 * L2 penalty and whether there is an intercept. `work` holds one value a head.
 */
export function learnLogistic(
  settings: usize,
  heads: usize,
  squares: usize,
  stride: i32,
  headCount: i32,
  work: usize,
  values: usize,
  indices: usize,
  offsets: usize,
  rows: i32,
  targets: usize,
  weights: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const x = batchValues(values, offsets, i);
    const columns = batchIndices(indices, offsets, i);
    const count = batchCount(offsets, i);
    const y = get(targets, i);
    headMargins(work, heads, stride, headCount, x, columns, count);
    if (headCount === 1) {
      set(work, 0, -y * sigmoid(-y * get(work, 0)));
    } else {
      softmax(work, headCount);
      add(work, <i32>y, -1);
    }
    for (let k = 0; k < headCount; k++) {
      const slope = get(work, k) * batchWeight(weights, i);
      adagrad(settings, at(heads, k * stride), at(squares, k * stride), slope, x, columns, count);
    }
  }
}
