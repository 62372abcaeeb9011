// Scalers merge exactly, to rounding.
import type { MinMaxScaler } from "../preprocessing/min-max-scaler.js";
import { COLUMN, type Moments } from "../preprocessing/moments.js";
import type { StandardScaler } from "../preprocessing/standard-scaler.js";
import { copy, scratch, writeInt } from "../wasm/memory.js";
import { scaling } from "../wasm/modules.js";
import type { Rule } from "./common.js";

/** The count, the mean and the squared deviations of two samples together (Chan, Golub and LeVeque). */
export function pool(
  [countA, meanA, squaresA]: readonly number[],
  [countB, meanB, squaresB]: readonly number[],
): [count: number, mean: number, squares: number] {
  const count = countA + countB;
  const share = count > 0 ? countB / count : 0;
  const gap = meanB - meanA;
  return [count, meanA + gap * share, squaresA + squaresB + gap * gap * countA * share];
}

/** A column is a count, the sums over all its values but the largest, and that value; see assembly/learn/moments.ts. */
export function addMoments(target: Moments, shard: Moments): void {
  target.grow(shard.width);
  const [to, from] = [target.state.columns, shard.state.columns];
  const index = scratch(1);
  for (let column = 0, at = 0; column < shard.width; column++, at += COLUMN) {
    if (from.get(at) === 0) continue;
    if (to.get(at) === 0) {
      copy(to.ptr + 8 * at, from.ptr + 8 * at, COLUMN);
      continue;
    }
    const [ours, theirs] = [to, from].map((sums) => [sums.get(at) - 1, sums.get(at + 1), sums.get(at + 2)]);
    const [count, mean, squares] = pool(ours, theirs);
    to.set(at, count + 1);
    to.set(at + 1, mean);
    to.set(at + 2, squares);
    writeInt(index, 0, column);
    target.add(from.ptr + 8 * (at + 3), index, 1);
  }
}

export const mergeStandardScalers: Rule<StandardScaler> = (target, shards) => {
  for (const shard of shards.slice(1)) addMoments(target.state.moments, shard.state.moments);
};

export const mergeRanges: Rule<MinMaxScaler> = ({ state: { columns } }, shards) => {
  for (const { state } of shards.slice(1)) {
    columns.resize(Math.max(columns.length, state.columns.length));
    for (let at = 0; at < state.columns.length; at += 3) {
      if (state.columns.get(at) === 0) continue;
      for (const end of [1, 2]) scaling.addRange(columns.ptr + 8 * at, state.columns.ptr + 8 * (at + end), 0, 1);
    }
  }
};
