import { isLabel, type Label } from "../core/labels.js";
import { choice, flag, integer, optional, positive, seed } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { MAX_MAGNITUDE, type Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { heap, read, release, requireMemory, scratch, scratchBytes, scratchMark, zeros } from "../wasm/memory.js";
import { algebra, core, features, fourier } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { gramOf, ridgeFactor, transposed } from "./dense-algebra.js";
import { drawIndex, fillSingles, runningTotals } from "./draws.js";
import { upTo } from "./gathered-projection.js";
import { evenComponents, gamma, warmup } from "./options.js";
import { KernelMap, type Plan, runPlan, SLACK } from "./planned-map.js";
import { Projection } from "./projection.js";
import { writePairs } from "./waves.js";

const options = {
  components: evenComponents(256),
  gamma: gamma("auto"),
  candidates: optional(integer(1, 1, 1 << 20, "The frequencies in the pool. By default as many as are drawn from it.")),
  score: choice(
    ["alignment", "full", "leverage"],
    "A frequency's correlation with the labels; that plus the constant of the theory; or its ridge leverage, without labels.",
  ),
  targets: choice(
    ["auto", "classes", "numbers"],
    'How to read numeric targets. "auto" takes up to 32 distinct whole numbers as classes.',
  ),
  center: flag(false, "Subtract the mean label, which would otherwise favour low frequencies."),
  merge: flag(
    false,
    "Give a frequency that was drawn twice only once, so that there are fewer than `components` outputs.",
  ),
  regularization: positive(0.05, 'The ridge penalty of the "leverage" score.'),
  warmup: warmup(1000),
  seed: seed(),
};

/**
 * Fourier features whose frequencies are drawn again from a pool, by how well they correlate with the labels, and
 * weighted to stay unbiased for the Gaussian kernel. Fitting is one pass of the pool over the sample. A row costs its
 * non-zeros times half of `components`. In our runs it does no better than `FourierFeatures`.
 *
 * Liu, Huang, Chen, Yang and Suykens, "Random Fourier Features via Fast Surrogate Leverage Weighted Sampling".
 *
 * @example
 * ```js
 * import { LabelAlignedFourierFeatures } from "freshet-ml";
 * const map = new LabelAlignedFourierFeatures({ components: 16 }).fit([[0, 0], [1, 1], [0, 1], [1, 0]], [0, 0, 1, 1]);
 * map.transform([1, 1]);
 * ```
 */
export class LabelAlignedFourierFeatures extends KernelMap<typeof options> {
  static readonly spec: Spec = {
    name: "LabelAlignedFourierFeatures",
    task: "transformer",
    summary: "Fourier features resampled by their correlation with the labels.",
    citation:
      'Liu, Huang, Chen, Yang and Suykens, "Random Fourier Features via Fast Surrogate Leverage Weighted Sampling"',
    options,
  };

  /** The pool's chances, the frequencies drawn by them, and the weight of each. */
  readonly state = { gamma: 0, chances: new Float64Array(0), drawn: new Int32Array(0), gains: new Vector() };
  protected override readonly intake = "unbounded";
  private readonly pool = this.options.candidates ?? this.options.components / 2;

  /** The chance with which each frequency of the pool was drawn. */
  get chances(): Float64Array {
    return this.state.chances.slice();
  }

  protected override outputWidth(): number {
    return 2 * this.state.drawn.length || this.options.components;
  }

  override admitTarget(y: unknown): void {
    const { score, targets } = this.options;
    if (this.isReady && y === undefined) return;
    if (score === "leverage" || (targets === "numbers" ? Number.isFinite(y) : isLabel(y))) return;
    const wanted = targets === "numbers" ? "a finite number" : "a label or a number";
    throw new DataError(
      "INVALID_LABEL",
      `${this.name} needs ${wanted} for each row, not ${describe(y)}. Call fit(X, y).`,
    );
  }

  /** Unit cosines and sines of some of the pool's frequencies. */
  private wavesOf(chosen: Int32Array): Plan {
    const draw = (out: number, column: number): void => {
      if (column < 0) return;
      const mark = scratchMark();
      const all = scratchBytes(4 * this.pool);
      fourier.drawFrequencies(all, this.pool, scratchBytes(32), this.options.seed, column, this.gamma);
      fillSingles(out, chosen.length, (k) => heap.f32[(all >> 2) + chosen[k]]);
      release(mark);
    };
    return {
      projection: new Projection(chosen.length, draw),
      write: (out, _, turns) => writePairs(out, turns, chosen.length, 1),
    };
  }

  /** Equations 12 and 15, for each cosine and sine. Each class is a column of +1 against -1, and their scores add. */
  private alignments(sample: Sample, y: readonly Label[]): number[] {
    const { targets, center, score } = this.options;
    const classes = new Map([...new Set(y)].map((label, index) => [label, index]));
    const looksNumeric = y.every(Number.isFinite) && (classes.size > 32 || !y.every(Number.isInteger));
    const numeric = targets === "numbers" || (targets === "auto" && looksNumeric);
    const [columns, width] = [numeric ? 1 : classes.size, 2 * this.pool];
    requireMemory(
      8 * columns * width,
      `Scoring ${this.pool} frequencies for ${columns} classes`,
      "Use fewer of either.",
    );
    const waves = this.wavesOf(upTo(this.pool));
    const [sums, plain, out] = [zeros(columns * width), zeros(width), scratch(width + SLACK)];
    const totals = new Float64Array(columns);
    const mark = scratchMark();
    for (let i = 0; i < sample.count; i++, release(mark)) {
      const column = numeric ? 0 : (classes.get(y[i]) ?? 0);
      const amount = numeric ? Math.min(Math.max(Number(y[i]), -MAX_MAGNITUDE), MAX_MAGNITUDE) : 2;
      runPlan(waves, out, sample.rows[i]);
      core.addScaled(sums + 8 * column * width, amount, out, width);
      core.addScaled(plain, 1, out, width);
      totals[column] += amount;
    }
    const scores = new Array<number>(width).fill(score === "full" ? (columns * sample.count * sample.count) / 2 : 0);
    for (const [column, total] of totals.entries()) {
      const sum = sums + 8 * column * width;
      core.addScaled(sum, center ? -total / sample.count : numeric ? 0 : -1, plain, width);
      for (let k = 0; k < width; k++) scores[k] += read(sum, k) * read(sum, k);
    }
    return scores;
  }

  /** The diagonal of G (G + ridge)^-1 (Li, Ton, Oglic and Sejdinovic, "Towards a Unified Analysis of Random Fourier Features"). */
  private leverages({ rows, count }: Sample): number[] {
    const width = 2 * this.pool;
    requireMemory(
      8 * width * (2 * count + 3 * width),
      `The leverage of ${this.pool} frequencies on ${count} rows`,
      "Use fewer of either.",
    );
    const waves = this.wavesOf(upTo(this.pool));
    const Z = scratch(count * width + SLACK);
    const mark = scratchMark();
    for (let i = 0; i < count; i++, release(mark)) runPlan(waves, Z + 8 * i * width, rows[i]);
    const ridge = this.options.regularization * this.pool;
    const inverse = ridgeFactor(gramOf(transposed(Z, count, width), width, count), width, ridge);
    algebra.choleskyInverse(inverse, inverse, width, scratch(width * width));
    return Array.from({ length: width }, (_, k) => Math.max(0, 1 - ridge * read(inverse, k * width + k)));
  }

  protected override fitRest(sample: Sample, y: ArrayLike<Label> | undefined): void {
    const { pool, state } = this;
    const { components, score, merge, seed } = this.options;
    const halves = score === "leverage" ? this.leverages(sample) : this.alignments(sample, Array.from(y ?? []));
    const scores = Float64Array.from({ length: pool }, (_, k) => halves[k] + halves[pool + k]);
    const total = scores.reduce((sum, each) => sum + each);
    state.chances = scores.map((each) => (total > 0 ? each / total : 1 / pool));
    const totals = runningTotals(state.chances);
    const random = scratchRandom(seed, 0);
    const draws = Int32Array.from({ length: components / 2 }, () => drawIndex(random, totals)).sort();
    state.drawn = merge ? Int32Array.from(new Set(draws)) : draws;
    const times = (k: number): number => (merge ? draws.lastIndexOf(k) - draws.indexOf(k) + 1 : 1);
    // The ratio p / q of equation 9 is 1 / (pool * chance) for a finite pool.
    const gains = Array.from(state.drawn, (k) => Math.sqrt(times(k) / (draws.length * pool * state.chances[k])));
    state.gains.assign(Vector.of([...gains, ...gains]).toBytes());
  }

  protected makePlan(): Plan {
    const { drawn, gains } = this.state;
    const waves = this.wavesOf(drawn);
    const write = (out: number, row: Row, turns: number): void => {
      waves.write(out, row, turns);
      features.multiply(out, out, gains.ptr, gains.length);
    };
    return { projection: waves.projection, write };
  }
}
