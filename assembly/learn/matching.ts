// Pairing two sets of n objects. Matrices are n by n and row-major.
import { add, at, get, getInt, set, setInt } from "../math/access";
import { addScaled, scale, sum } from "../math/vector";

/**
 * Writes the int32 column of each row in the assignment of the largest total gain, by shortest augmenting paths with
 * dual prices (Jonker and Volgenant). `work` holds 5n values.
 */
export function assign(columns: usize, gains: usize, n: i32, work: usize): void {
  const prices = work;
  const costs = at(work, n);
  const owners = at(costs, n);
  const cameFrom = at(owners, n);
  const reached = at(cameFrom, n);
  memory.fill(prices, 0, (<usize>n) << 3);
  memory.fill(owners, 255, (<usize>n) << 2);
  for (let start = 0; start < n; start++) {
    memory.fill(reached, 0, (<usize>n) << 2);
    let next = -1;
    for (let row = start, base: f64 = 0; row >= 0; ) {
      next = -1;
      for (let j = 0; j < n; j++) {
        if (getInt(reached, j)) continue;
        const cost = base + get(prices, j) - get(gains, row * n + j);
        if (row === start || cost < get(costs, j)) {
          set(costs, j, cost);
          setInt(cameFrom, j, row);
        }
        if (next < 0 || get(costs, j) < get(costs, next)) next = j;
      }
      setInt(reached, next, 1);
      row = getInt(owners, next);
      if (row >= 0) base = get(costs, next) - get(prices, next) + get(gains, row * n + next);
    }
    for (let j = 0; j < n; j++) if (getInt(reached, j)) add(prices, j, get(costs, next) - get(costs, j));
    for (let row = -1; row !== start; ) {
      row = getInt(cameFrom, next);
      const freed = getInt(columns, row);
      setInt(owners, next, row);
      setInt(columns, row, next);
      next = freed;
    }
  }
}

/** Writes the n row sums and then the n column sums. */
export function marginSums(out: usize, a: usize, n: i32): void {
  memory.fill(at(out, n), 0, (<usize>n) << 3);
  for (let i = 0; i < n; i++) {
    set(out, i, sum(at(a, i * n), n));
    addScaled(at(out, n), 1, at(a, i * n), n);
  }
}

/** a[i][j] += factor * (sums[i] + sums[n + j]) + offset */
export function addMargins(a: usize, n: i32, sums: usize, factor: f64, offset: f64): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) add(a, i * n + j, factor * (get(sums, i) + get(sums, n + j)) + offset);
  }
}

/** Sinkhorn's scaling of a positive matrix towards columns that sum to 1. Its rows do so after each round. */
export function balance(a: usize, n: i32, sums: usize): void {
  for (let round = 0, worst: f64 = 1; round < 1000 && worst > 1e-9; round++) {
    marginSums(sums, a, n);
    worst = 0;
    for (let i = 0; i < n; i++) {
      const row = at(a, i * n);
      worst = max(worst, abs(get(sums, n + i) - 1));
      for (let j = 0; j < n; j++) set(row, j, get(row, j) / get(sums, n + j));
      scale(row, 1 / sum(row, n), row, n);
    }
  }
}
