// Hsieh, Chang, Lin, Keerthi and Sundararajan, "A Dual Coordinate Descent Method for Large-Scale Linear SVM".
import { at, get, getInt, set } from "../math/access";
import { permutation } from "../math/random";
import { addScaled, dot } from "../math/vector";

/** Improves `weights` on the hinge loss of a matrix of rows, from zero duals. `work` holds 3 * rows values. */
export function descendDuals(
  weights: usize,
  n: i32,
  matrix: usize,
  targets: usize,
  rows: i32,
  bound: f64,
  sweeps: i32,
  tolerance: f64,
  random: usize,
  work: usize,
): void {
  const duals = work;
  const norms = at(work, rows);
  const order = at(work, 2 * rows);
  for (let i = 0; i < rows; i++) {
    set(duals, i, 0);
    set(norms, i, dot(at(matrix, i * n), at(matrix, i * n), n));
  }
  for (let sweep = 0; sweep < sweeps; sweep++) {
    let highest: f64 = 0;
    let lowest: f64 = 0;
    permutation(random, order, rows);
    for (let turn = 0; turn < rows; turn++) {
      const i = getInt(order, turn);
      const row = at(matrix, i * n);
      const gradient = get(targets, i) * dot(weights, row, n) - 1;
      const dual = get(duals, i);
      if (get(norms, i) === 0 || (gradient >= 0 ? dual === 0 : dual === bound)) continue;
      highest = max(highest, gradient);
      lowest = min(lowest, gradient);
      set(duals, i, min(max(dual - gradient / get(norms, i), 0), bound));
      addScaled(weights, (get(duals, i) - dual) * get(targets, i), row, n);
    }
    if (highest - lowest <= tolerance) return;
  }
}
