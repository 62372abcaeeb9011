import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import { release, scratchBytes, scratchMark } from "../wasm/memory.js";
import { core, sketch } from "../wasm/modules.js";
import type { Store } from "../wasm/store.js";
import { storeOf } from "./draws.js";

/** How each feature is drawn: `terms` distinct runs of `run` adjacent inputs, their weights, and an offset. */
export interface GatherLaw {
  readonly width: number;
  readonly run: number;
  readonly terms: number;
  readonly seed: number;
  weight(random: number): number;
  offset(random: number): number;
}

/** The numbers from 0 up to `count`. */
export function upTo(count: number): Int32Array {
  return Int32Array.from({ length: count }, (_, i) => i);
}

/** A random subset, in rising order (Floyd's algorithm). */
function subset(random: number, size: number, count: number): Int32Array {
  const chosen = new Set<number>();
  for (let end = count - size + 1; end <= count; end++) {
    const drawn = core.below(random, end);
    chosen.add(chosen.has(drawn) ? end - 1 : drawn);
  }
  return Int32Array.from(chosen).sort();
}

/** A float32 projection in which each output reads a few inputs. A feature's draws depend only on its number. */
export class GatheredProjection {
  private readonly columns: Store;
  private readonly weights: Store;
  private readonly offsets: Store;
  private readonly count: number;

  constructor(
    private readonly law: GatherLaw,
    numbers: ArrayLike<number>,
  ) {
    const { width, run, terms, seed } = law;
    this.count = numbers.length;
    const columns = new Int32Array(this.count * terms);
    const weights = new Float32Array(this.count * terms * run);
    const offsets = new Float32Array(this.count);
    const mark = scratchMark();
    for (let k = 0; k < this.count; k++, release(mark)) {
      // Negative streams keep these draws apart from those of a dense map with the same seed.
      const random = scratchRandom(seed, -1 - numbers[k]);
      offsets[k] = law.offset(random);
      const firsts = subset(random, terms, Math.ceil(Math.max(width, 1) / run)).map((group) => group * run);
      columns.set(firsts, k * terms);
      for (let i = 0; i < terms * run; i++) weights[k * terms * run + i] = law.weight(random);
    }
    [this.columns, this.weights, this.offsets] = [columns, weights, offsets].map(storeOf);
  }

  /** The first column of every run that the features read, feature after feature. */
  get inputs(): Int32Array {
    return new Int32Array(this.columns.toBytes().buffer);
  }

  /** A pointer to the float32 projection of a dense row, in scratch. */
  project(row: Row): number {
    const { width, run, terms } = this.law;
    const x = scratchBytes(4 * (width + run));
    const out = scratchBytes(4 * this.count);
    sketch.narrow(x, width + run, row.values, width, 1);
    sketch.gatherProject(out, this.count, this.offsets.ptr, this.columns.ptr, this.weights.ptr, terms, run, x);
    return out;
  }
}
