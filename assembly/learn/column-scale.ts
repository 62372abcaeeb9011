// Robust scales for the columns of a window. NaN stands for a missing value, and is scaled to 0.
//
// A column has two views. The straight one is in standard units. The bent one first passes through asinh, which is
// linear near the median and logarithmic in the tails, so that heavy tails do not swamp a distance.
import { at, get, getInt, set } from "../math/access";
import { topK } from "../math/select";

// The fields of a column's scale. Values beyond LOW and HIGH show that it is out of date.
const FIELDS = 8;
const MEDIAN = 0;
const INVERSE_KNEE = 1;
const BENT_MEAN = 2;
const BENT_GAIN = 3;
const MEAN = 4;
const GAIN = 5;
const LOW = 6;
const HIGH = 7;

/** Medians are taken over about this many values. */
const SAMPLE = 128;
/** The knee of the asinh, in median deviations. */
const KNEE: f64 = 3;
/** Values further than this many knees from the median count as if they lay there. */
const REACH: f64 = 30;
const LIMIT: f64 = 12;

/** The median of n > 0 values, by an even sample of them. `work` holds 3 * SAMPLE values. */
function median(values: usize, n: i32, work: usize): f64 {
  const step = max(n / SAMPLE, 1);
  const count = n / step;
  for (let i = 0; i < count; i++) set(work, i, get(values, i * step));
  const order = at(work, count);
  topK(order, (count >> 1) + 1, work, count);
  return get(work, getInt(order, count >> 1));
}

function bend(t: f64): f64 {
  const size = min(abs(t), 1e100);
  return copysign(Math.log(size + sqrt(size * size + 1)), t);
}

/** Stores the mean of n values at `out`, and after it the factor that brings them to unit size. */
function fitMoments(out: usize, values: usize, n: i32): void {
  let mean: f64 = 0;
  let low = get(values, 0);
  let high = low;
  for (let i = 0; i < n; i++) {
    mean += get(values, i) / n;
    low = min(low, get(values, i));
    high = max(high, get(values, i));
  }
  let squares: f64 = 0;
  let inner = false;
  for (let i = 0; i < n; i++) {
    const value = get(values, i);
    squares += (value - mean) * (value - mean);
    if (value > low && value < high) inner = true;
  }
  // The deviation of a column that is seldom set is tiny, and would make that column outweigh all others.
  set(out, 0, mean);
  set(out, 1, 1 / max(max(sqrt(squares / n), (high - low) / (inner ? 8 : 2)), 1e-100));
}

/** Fits one column, whose `rows` values lie `stride` apart. `work` holds 2 * rows + 384 values. */
export function fitScale(scale: usize, column: usize, stride: i32, rows: i32, work: usize): void {
  const spare = at(work, rows);
  let n = 0;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < rows; i++) {
    const value = get(column, i * stride);
    if (isNaN(value)) continue;
    set(work, n++, value);
    low = min(low, value);
    high = max(high, value);
  }
  memory.fill(scale, 0, 8 * FIELDS);
  if (n === 0) return;
  set(scale, LOW, low - (high - low));
  set(scale, HIGH, high + (high - low));
  if (low === high) return;
  const centre = median(work, n, at(spare, rows));
  let apart = 0;
  for (let i = 0; i < n; i++) if (get(work, i) !== centre) set(spare, apart++, abs(get(work, i) - centre));
  const inverse = 1 / max(KNEE * median(spare, apart, at(spare, rows)), 1e-100);
  set(scale, MEDIAN, centre);
  set(scale, INVERSE_KNEE, inverse);
  for (let i = 0; i < n; i++) {
    set(work, i, min(max((get(work, i) - centre) * inverse, -REACH), REACH));
    set(spare, i, bend(get(work, i)));
  }
  fitMoments(at(scale, BENT_MEAN), spare, n);
  fitMoments(at(scale, MEAN), work, n);
}

// @inline
function inKnees(scale: usize, value: f64): f64 {
  return (value - get(scale, MEDIAN)) * get(scale, INVERSE_KNEE);
}

function bent(scale: usize, value: f64): f64 {
  return isNaN(value) ? 0 : (bend(inKnees(scale, value)) - get(scale, BENT_MEAN)) * get(scale, BENT_GAIN);
}

/** Writes both views of a row, and returns 1 if a value lies far outside those that its scale was fitted on. */
export function scaleRow(straight: usize, curved: usize, scales: usize, values: usize, width: i32): i32 {
  let strange = 0;
  for (let j = 0; j < width; j++) {
    const scale = at(scales, FIELDS * j);
    const value = get(values, j);
    const z = (inKnees(scale, value) - get(scale, MEAN)) * get(scale, GAIN);
    set(straight, j, isNaN(value) ? 0 : min(max(z, -LIMIT), LIMIT));
    set(curved, j, <f64>(<f32>min(max(bent(scale, value), -LIMIT), LIMIT)));
    if (value < get(scale, LOW) || value > get(scale, HIGH)) strange = 1;
  }
  return strange;
}

/** Writes the bent view of one column as float32. */
export function scaleColumn(out: usize, scale: usize, column: usize, stride: i32, rows: i32): void {
  for (let i = 0; i < rows; i++)
    store<f32>(out + ((<usize>i) << 2), <f32>min(max(bent(scale, get(column, i * stride)), -LIMIT), LIMIT));
}
