import { type Given, integer, invalidOption, nonNegative, optional, positive } from "../core/options.js";
import { scratchRandom } from "../core/random.js";
import { Regressor } from "../core/regressor.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { call, read, release, requireMemory, scratch, scratchMark, scratchOf } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { AdditiveDictionary, additiveBytes, additiveOptions } from "./additive-dictionary.js";
import { HARFE } from "./citations.js";
import { shuffled } from "./draws.js";
import { upTo } from "./gathered-projection.js";
import { type Pursuit, pursue } from "./hard-ridge.js";
import { SLACK } from "./planned-map.js";

const options = {
  components: integer(500, 1, 1 << 20, "The number of features kept."),
  candidates: integer(10_000, 1, 1 << 24, "The number of features to choose from."),
  regularization: optional(
    nonNegative(0, "The ridge penalty, for each row. By default it is chosen on a quarter of the rows."),
  ),
  learningRate: positive(0.1, "The gradient step. A larger one swaps more features at each iteration."),
  iterations: integer(50, 1, 100_000, "The most iterations."),
  tolerance: nonNegative(0, "It stops once the residual is this share of the targets' length."),
  ...additiveOptions,
};

/** Beyond this many bytes the candidates are computed again at each use. */
const CACHE_BYTES = 128 * 1048576;
const PENALTIES = [1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1];
const TRIAL_ITERATIONS = 3;

/**
 * HARFE: ridge regression on the few of many sparse additive features that hard thresholding keeps. It suits scarce
 * data in which few inputs interact, and wants them standardised. An iteration costs the rows times (`candidates` +
 * `components` squared); a prediction, `order` times `components`.
 *
 * Saha, Schaeffer and Tran, "HARFE: Hard-Ridge Random Feature Expansion".
 *
 * @example
 * ```js
 * import { SparseRandomFeatureRegressor } from "freshet-ml";
 * const X = Array.from({ length: 60 }, (_, i) => [Math.sin(i), Math.cos(3 * i), Math.sin(7 * i)]);
 * const model = new SparseRandomFeatureRegressor({ components: 10, candidates: 300, order: 1 });
 * model.fit(X, X.map(([a]) => a * a)).inputImportance();
 * ```
 */
export class SparseRandomFeatureRegressor extends Regressor<typeof options> {
  static readonly spec: Spec = {
    name: "SparseRandomFeatureRegressor",
    task: "batch-regression",
    summary: "Ridge regression on the few of many sparse additive features that hard thresholding keeps.",
    citation: HARFE,
    options,
  };

  readonly state = { support: new Int32Array(0) as Int32Array, coefficients: new Vector() };
  private madeDictionary: AdditiveDictionary | undefined = undefined;

  constructor(given?: Given<typeof options>) {
    super(given);
    if (this.options.components > this.options.candidates)
      throw invalidOption(this.name, "components", `must not exceed "candidates", which is ${this.options.candidates}`);
  }

  override restored(): void {
    this.madeDictionary = undefined;
  }

  protected override bytesFor(width: number): number {
    return additiveBytes(this.options.order, width, this.options.candidates);
  }

  private get dictionary(): AdditiveDictionary {
    this.madeDictionary ??= new AdditiveDictionary(this.options, this.width, this.state.support);
    return this.madeDictionary;
  }

  /** For each input, its share of the inputs that the kept features read. The shares are noisy, and sum to 1. */
  inputImportance(): Float64Array {
    const shares = new Float64Array(this.width);
    const { inputs } = call(() => this.dictionary.projection);
    for (const input of inputs) shares[input]++;
    return shares.map((count) => count / inputs.length);
  }

  private candidatesOf({ rows, count, width }: Sample): (row: number) => number {
    const { candidates } = this.options;
    const dictionary = new AdditiveDictionary(this.options, width, upTo(candidates));
    const compute = (row: number, out: number = scratch(candidates + SLACK)): number => {
      dictionary.write(out, rows[row]);
      return out;
    };
    if (8 * count * candidates > CACHE_BYTES) return compute;
    const A = scratch(count * candidates + SLACK);
    const mark = scratchMark();
    for (let row = 0; row < count; row++, release(mark)) compute(row, A + 8 * row * candidates);
    return (row) => A + 8 * row * candidates;
  }

  /** The penalty that predicts a quarter of the rows best, after a short fit on the rest. */
  private validate(whole: Pursuit): number {
    const order = shuffled(scratchRandom(this.options.seed, 0), whole.rows);
    const rows = Math.ceil(0.75 * whole.rows);
    const targets = scratchOf(Array.from(order, (row) => read(whole.targets, row)));
    const part = { ...whole, rows, targets, featuresOf: (row: number) => whole.featuresOf(order[row]) };
    const errors = PENALTIES.map((penalty) => {
      const { support, coefficients } = pursue({ ...part, iterations: TRIAL_ITERATIONS, ridge: penalty * rows });
      let error = 0;
      const mark = scratchMark();
      for (let row = rows; row < whole.rows; row++, release(mark)) {
        const all = part.featuresOf(row);
        const miss = coefficients.reduce((rest, c, k) => rest - c * read(all, support[k]), read(targets, row));
        error += miss * miss;
      }
      return error;
    });
    return PENALTIES[Math.max(0, errors.indexOf(Math.min(...errors)))];
  }

  protected override fitSample(sample: Sample): void {
    const { count: rows, targets } = sample;
    const { components: kept, regularization } = this.options;
    const bytes = 16 * (rows + Math.min(rows, kept)) * kept + CACHE_BYTES;
    requireMemory(bytes, `Fitting ${kept} features on ${rows} rows`, "Use fewer of either.");
    const problem = { ...this.options, rows, kept, targets, ridge: 0, featuresOf: this.candidatesOf(sample) };
    const { support, coefficients } = pursue({ ...problem, ridge: rows * (regularization ?? this.validate(problem)) });
    this.state.support = support;
    this.state.coefficients.assign(new Uint8Array(coefficients.buffer));
  }

  protected mean(row: Row): number {
    const { coefficients } = this.state;
    const values = scratch(coefficients.length + SLACK);
    this.dictionary.write(values, row);
    return core.dot(values, coefficients.ptr, coefficients.length);
  }
}
