// AROW-MapReduce for diagonal covariances; src/merge/arow.ts has the full form.
import { add, at, get, set } from "../math/access";

/** Adds a shard to the three sums of each weight: q / s, q (s + d^2) and q d / s, d being its offset from the centre. */
export function addDiagonalShard(
  sums: usize,
  centre: usize,
  share: f64,
  sign: f64,
  mean: usize,
  spread: usize,
  n: i32,
): void {
  for (let i = 0; i < n; i++) {
    const variance = get(spread, i);
    if (!(variance > 0)) continue;
    const offset = sign * get(mean, i) - get(centre, i);
    add(sums, 3 * i, share / variance);
    add(sums, 3 * i + 1, share * (variance + offset * offset));
    add(sums, 3 * i + 2, (share * offset) / variance);
  }
}

/** Alternates between each weight's variance and its mean until they settle. A weight without variance stays 0. */
export function solveDiagonal(mean: usize, spread: usize, sums: usize, centre: usize, n: i32, rounds: i32): void {
  for (let i = 0; i < n; i++) {
    const own = at(sums, 3 * i);
    const precision = get(own, 0);
    let offset: f64 = 0;
    let variance: f64 = 0;
    for (let round = 0; round < rounds && precision > 0; round++) {
      variance = sqrt((get(own, 1) + offset * offset) / precision);
      const last = offset;
      offset = get(own, 2) / (1 / variance + precision);
      if (abs(offset - last) <= 1e-14 * abs(offset)) break;
    }
    set(mean, i, get(centre, i) + offset);
    set(spread, i, variance);
  }
}
