// A Gaussian process on a query's k nearest rows, with the kernel 1 / (1 + squared distance).
// The query follows the neighbours as point k, and every point has an even `width`.
import { at, get, getInt, mulAdd, set } from "../math/access";
import { squaredDistance } from "../math/vector";
import { pointAt } from "./neighbors";

/** Writes the neighbours and then the query, with each of the `columns` times the root of its weight over `reach`. */
export function gatherPoints(
  out: usize,
  width: i32,
  places: usize,
  k: i32,
  points: usize,
  stride: i32,
  query: usize,
  metric: usize,
  columns: i32,
  reach: f64,
): void {
  for (let i = 0; i <= k && width > columns; i++) set(out, i * width + columns, 0);
  for (let j = 0; j < columns; j++) {
    const root = sqrt(get(metric, j) / reach);
    for (let i = 0; i < k; i++) set(out, i * width + j, root * <f64>pointAt(points, stride, j, getInt(places, i)));
    set(out, k * width + j, root * get(query, j));
  }
}

/** Writes the lower triangle of the kernel matrix in k + 1 rows of k values, with `noise` added to its diagonal. */
export function localCovariance(matrix: usize, points: usize, width: i32, k: i32, noise: f64): void {
  for (let i = 0; i <= k; i++) {
    for (let j = 0; j < i; j++)
      set(matrix, i * k + j, 1 / (1 + squaredDistance(at(points, i * width), at(points, j * width), width)));
    if (i < k) set(matrix, i * k + i, 1 + noise);
  }
}

/**
 * Writes the derivative of the prediction by the logarithm of each column's weight. With the kriging `shares` s and
 * `dual` = K^-1 (targets - their mean), a change in the kernel moves it by dk' dual - s' dK dual.
 */
export function metricGradient(
  out: usize,
  matrix: usize,
  points: usize,
  width: i32,
  k: i32,
  shares: usize,
  dual: usize,
): void {
  memory.fill(out, 0, (<usize>width) << 3);
  for (let i = 0; i <= k; i++) {
    const share = i < k ? get(shares, i) : -1;
    const own = i < k ? get(dual, i) : 0;
    for (let j = 0; j < i; j++) {
      const kernel = get(matrix, i * k + j);
      const factor = f64x2.splat((share * get(dual, j) + get(shares, j) * own) * kernel * kernel);
      for (let d = 0; d < width; d += 2) {
        const gap = f64x2.sub(v128.load(at(points, i * width + d)), v128.load(at(points, j * width + d)));
        v128.store(at(out, d), mulAdd(v128.load(at(out, d)), factor, f64x2.mul(gap, gap)));
      }
    }
  }
}
