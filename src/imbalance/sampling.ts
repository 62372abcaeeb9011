// Random draws that the methods for rare classes share.
import type { Random } from "../core/random.js";
import { readInt, scratch, scratchBytes, write } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import type { RowBuffer } from "./row-buffer.js";

const NEIGHBOURS = 5;

/** `count` of the items, or all, without replacement and in random order. */
export function chosen<T>(items: readonly T[], count: number, random: Random): T[] {
  const pool = [...items];
  const size = Math.min(count, pool.length);
  for (let i = 0; i < size; i++) {
    const j = i + random.below(pool.length - i);
    [pool[i], pool[j]] = [pool[j], pool[i]];
  }
  return pool.slice(0, size);
}

/** The items in random order, cut into a training part and `share` held out: at least one, if that leaves another. */
export function heldOut<T>(items: readonly T[], share: number, random: Random): [train: T[], held: T[]] {
  const mixed = chosen(items, items.length, random);
  const held = share > 0 ? Math.min(Math.max(Math.round(share * items.length), 1), items.length - 1) : 0;
  return [mixed.slice(Math.max(held, 0)), mixed.slice(0, Math.max(held, 0))];
}

/** A Poisson count, for a mean of at most a few hundred. */
export function poisson(mean: number, random: Random): number {
  let term = core.exp(-mean);
  let count = 0;
  for (let rest = random.uniform() - term; rest > 0 && term > 0; rest -= term) term *= mean / ++count;
  return count;
}

/**
 * Appends `count` synthetic rows to a buffer, each between one of the `sources` and one of its five nearest among them.
 * Chawla, Bowyer, Hall and Kegelmeyer, "SMOTE: Synthetic Minority Over-sampling Technique".
 */
export function smote(rows: RowBuffer, sources: readonly number[], count: number, random: Random): void {
  const { width } = rows.state;
  const neighbours = Math.min(NEIGHBOURS, sources.length - 1);
  const closeness = scratch(sources.length);
  const nearest = scratchBytes(4 * NEIGHBOURS);
  const point = scratch(width);
  for (const [turn, source] of chosen(sources, count, random).entries()) {
    for (const [i, other] of sources.entries()) {
      write(
        closeness,
        i,
        other === source ? -Infinity : -core.squaredDistance(rows.row(source), rows.row(other), width),
      );
    }
    algebra.topK(nearest, neighbours, closeness, sources.length);
    for (let made = turn; made < count; made += sources.length) {
      const other = neighbours > 0 ? sources[readInt(nearest, random.below(neighbours))] : source;
      const along = random.uniform();
      core.scale(point, 1 - along, rows.row(source), width);
      core.addScaled(point, along, rows.row(other), width);
      rows.push(point, width, rows.target(source));
    }
  }
}
