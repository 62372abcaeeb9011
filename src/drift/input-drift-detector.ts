import type { Input } from "../core/data.js";
import { integer, optional, positive, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import { Row, stage } from "../core/row.js";
import { RowModel } from "../core/row-model.js";
import type { Spec } from "../core/spec.js";
import { evenComponents } from "../features/options.js";
import { SketchedKernelDistance } from "../features/sketched-kernel-distance.js";
import { moments, RowBuffer } from "../imbalance/row-buffer.js";
import { chosen } from "../imbalance/sampling.js";
import { call, read, release, scratch, scratchMark, write } from "../wasm/memory.js";

const options = {
  window: integer(200, 8, 100_000, "The number of rows in the first reference, and between two tests."),
  threshold: positive(10, "The distance that makes a drift, in standard deviations of what chance alone gives."),
  components: evenComponents(256),
  gamma: optional(
    positive(1, "As in exp(-gamma * squared distance) on standardised rows. By default 0.5 over the width."),
  ),
  seed: seed(),
};

/** How many random halvings of the first reference measure what chance gives. */
const SHUFFLES = 40;

/**
 * Detects a change in the rows themselves, with no labels and no model. It compares each window with all the rows since
 * the last drift, by their Gaussian kernel distance, in the standard units of the first window. It takes rows to be
 * independent, so seasons and slow cycles count as drift. A row costs one sketch, and forty in a first window.
 *
 * Gretton, Borgwardt, Rasch, Schölkopf and Smola, "A Kernel Two-Sample Test".
 *
 * @example
 * ```js
 * import { InputDriftDetector, seaStream } from "freshet-ml";
 * const detector = new InputDriftDetector();
 * for (const [x] of seaStream({ rows: 1000 })) detector.update(x);
 * for (const [x] of seaStream({ rows: 1000, seed: 1 })) detector.update([x[0] + 3, x[1], x[2]]);
 * detector.drifts; // 1
 * ```
 */
export class InputDriftDetector extends RowModel<typeof options> {
  static readonly spec: Spec = {
    name: "InputDriftDetector",
    task: "input-detector",
    summary: "Detects a change in unlabelled rows by their sketched kernel distance.",
    citation: 'Gretton, Borgwardt, Rasch, Schölkopf and Smola, "A Kernel Two-Sample Test"',
    options,
    uses: [SketchedKernelDistance],
  };

  /** `first` gathers the first reference; `distance` exists once it is whole. `chance` is the deviation of `statistic`. */
  readonly state = {
    first: new RowBuffer(),
    units: [] as { mean: number; variance: number }[],
    distance: undefined as SketchedKernelDistance | undefined,
    chance: 0,
    score: 0,
    drifts: 0,
    random: new Random(this.options.seed, 1),
  };

  /** The number of drifts so far. */
  get drifts(): number {
    return this.state.drifts;
  }

  /** The distance at the latest test, in the units of `threshold`. */
  get score(): number {
    return this.state.score;
  }

  protected override bytesFor(width: number): number {
    return 8 * width * (this.options.window + 16);
  }

  /** Takes the next row, and returns whether it completes a drift. A refused row changes nothing. */
  update(x: Input): boolean {
    return call(() => {
      const { state } = this;
      const staged = stage(x, this.staged);
      this.admitToLearn(staged);
      if (!this.passesGuard(staged)) return false;
      const row = this.accept(staged);
      this.shape.state.rows++;
      if (state.distance) return this.compare(state.distance, row);
      state.first.push(row.values, row.count, 0);
      if (state.first.count === this.options.window) this.calibrate();
      return false;
    });
  }

  /** A column that was constant keeps its own units. `StandardScaler` would zero it, and so hide its waking up. */
  private standardized(x: number): Row {
    const row = new Row().setDense(scratch(this.width), this.width);
    for (const [j, { mean, variance }] of this.state.units.entries()) {
      const value = (read(x, j) - mean) / (Math.sqrt(variance) || 1);
      write(row.values, j, Math.min(Math.max(value, -1e6), 1e6));
    }
    return row;
  }

  /** Measures the statistic between random halves of the first window, which then becomes the reference. */
  private calibrate(): void {
    const { state } = this;
    const { window, components, seed, gamma = 0.5 / Math.max(this.width, 1) } = this.options;
    const distance = new SketchedKernelDistance({ kernel: "gaussian", components, gamma, seed, guard: false });
    const [all, mark] = [[...Array(window).keys()], scratchMark()];
    state.units = moments(state.first, 0, window);
    let squares = 0;
    for (let shuffle = 0; shuffle < SHUFFLES; shuffle++) {
      distance.clear(0);
      distance.clear(1);
      for (const [place, i] of chosen(all, window, state.random).entries()) {
        distance.updateRow(this.standardized(state.first.row(i)), place % 2 ? 1 : 0);
        release(mark);
      }
      squares += statistic(distance) * statistic(distance);
    }
    distance.absorb();
    state.first.drop();
    state.distance = distance;
    // Identical rows leave only rounding to go by.
    state.chance = Math.max(Math.sqrt(squares / SHUFFLES), 1e-3);
  }

  private compare(distance: SketchedKernelDistance, row: Row): boolean {
    const { state } = this;
    distance.updateRow(this.standardized(row.values), 1);
    if (distance.state.counts[1] < this.options.window) return false;
    state.score = statistic(distance) / state.chance;
    distance.absorb();
    if (state.score <= this.options.threshold) return false;
    state.distance = undefined;
    state.drifts++;
    return true;
  }
}

/** The squared distance, scaled so that without drift its spread does not depend on the sizes of the two samples. */
function statistic(distance: SketchedKernelDistance): number {
  const [first, second] = distance.counts;
  return distance.squaredDistance / (1 / first + 1 / second);
}
