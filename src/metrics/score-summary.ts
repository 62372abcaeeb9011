import { Part } from "../core/part.js";
import { call, copy, copyOut, read, scratch, scratchOf } from "../wasm/memory.js";
import { metrics } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";

/** New scores wait until there are this many. Up to then the summary is exact. */
const BUFFER = 16384;
/** Afterwards a point stands for at most one row in this many. */
const RESOLUTION = 4096;

/** How well scores rank positives above negatives. */
export interface Ranking {
  auc: number;
  averagePrecision: number;
  /** The true positives and then the false positives, at each threshold from the highest down. */
  counts: Float64Array;
}

/** The scores of one class, in bounded memory. */
export class ScoreSummary extends Part {
  readonly state = { points: new Vector(), fresh: [] as number[], count: 0 };

  add(score: number): void {
    const { state } = this;
    state.count++;
    if (state.fresh.push(score) >= BUFFER) this.compact(RESOLUTION);
  }

  /** Joins all the scores into points, each standing for at most one row in `resolution`. */
  compact(resolution: number): void {
    const { state } = this;
    call(() => {
      const [merged, size] = this.merged();
      const kept = metrics.coarsenScores(merged, size, Math.floor(state.count / resolution));
      state.points.resize(2 * kept);
      copy(state.points.ptr, merged, 2 * kept);
      state.fresh = [];
    });
  }

  /** Adds the scores of another summary. */
  absorb(other: ScoreSummary): void {
    const { state } = this;
    const { points, fresh, count } = other.state;
    state.count += count - fresh.length;
    if (points.length > 0) {
      const all = [...state.points.toArray(), ...points.toArray()];
      const weights = new Map<number, number>();
      for (let i = 0; i < all.length; i += 2) weights.set(all[i], (weights.get(all[i]) ?? 0) + all[i + 1]);
      state.points.assign(Vector.of([...weights].sort(([a], [b]) => b - a).flat()).toBytes());
      const most = Math.floor(state.count / RESOLUTION);
      state.points.resize(2 * metrics.coarsenScores(state.points.ptr, weights.size, most));
    }
    for (const score of fresh) this.add(score);
  }

  /** A pointer to scratch that holds the points with the fresh scores among them, and their number. */
  private merged(): [number, number] {
    const { points, fresh } = this.state;
    const sorted = scratchOf(fresh);
    const out = scratch(points.length + 2 * fresh.length);
    metrics.sortNumbers(sorted, fresh.length, out, scratch(1024));
    return [out, metrics.absorbScores(out, points.ptr, points.length / 2, sorted, fresh.length)];
  }

  /** Ranks these scores, as the positives, against those of the negatives. Each needs at least one. */
  against(negatives: ScoreSummary): Ranking {
    return call(() => {
      const [hits, hitSize] = this.merged();
      const [alarms, alarmSize] = negatives.merged();
      const counts = scratch(2 * (hitSize + alarmSize));
      const areas = scratch(2);
      const steps = metrics.sweepScores(counts, areas, hits, hitSize, alarms, alarmSize);
      return { auc: read(areas, 0), averagePrecision: read(areas, 1), counts: copyOut(counts, 2 * steps) };
    });
  }
}
