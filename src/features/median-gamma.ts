import { levelOf, type Row } from "../core/row.js";
import { heap, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";

/** The most rows whose pairs are measured. */
const MOST_ROWS = 256;
/** Wider sparse rows are hashed into this many columns, which keeps their distances on average. */
const MOST_COLUMNS = 2048;

/** At most `most` items, evenly spread. */
export function spreadOver<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}

/** With `guard`, leaves out the rows that are a thousand times larger than most, so that they cannot ruin a fit. */
export function ordinaryRows(rows: readonly Row[], guard: boolean): readonly Row[] {
  const levels = rows.map(levelOf).filter((level) => level > 0);
  const usual = Int32Array.from(levels).sort()[Math.floor(0.9 * (levels.length - 1))] ?? 0;
  return guard ? rows.filter((row) => levelOf(row) <= usual + 10) : rows;
}

function absoluteDistance(a: number, b: number, width: number): number {
  const { f64 } = heap;
  let total = 0;
  for (let i = 0; i < width; i++) total += Math.abs(f64[(a >> 3) + i] - f64[(b >> 3) + i]);
  return total;
}

/**
 * The median heuristic: 1 over the median squared distance between unequal rows, or over the median sum of absolute
 * differences for the Laplacian kernel. It is 1 if no two rows differ.
 */
export function medianGamma(all: readonly Row[], kernel = "gaussian"): number {
  const rows = spreadOver(all, MOST_ROWS);
  const width = Math.max(1, ...rows.map((row) => (row.indices ? Math.min(row.width, MOST_COLUMNS) : row.width)));
  const dense = scratch(rows.length * width);
  const measure = kernel === "laplacian" ? absoluteDistance : core.squaredDistance;
  const distances: number[] = [];
  for (const [i, row] of rows.entries()) {
    core.foldRow(dense + 8 * i * width, width, row.values, row.indices, row.count);
    for (let j = 0; j < i; j++) {
      const distance = measure(dense + 8 * i * width, dense + 8 * j * width, width);
      if (distance > 1e-60) distances.push(distance);
    }
  }
  return 1 / (Float64Array.from(distances).sort()[distances.length >> 1] ?? 1);
}
