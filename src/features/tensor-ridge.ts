import { choice, integer, number, optional, positive, type Resolved, seed } from "../core/options.js";
import { Part } from "../core/part.js";
import { scratchRandom } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import { heap, read, requireMemory, scratch } from "../wasm/memory.js";
import { algebra, core, features } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { bestEvidence, geometric } from "./evidence.js";
import { ordinaryRows, spreadOver } from "./median-gamma.js";
import { SineBasis } from "./sine-basis.js";
import { solverBytes, startFactors, TensorSolver } from "./tensor-solver.js";

export const tensorOptions = {
  frequencies: integer(20, 1, 4096, "The number of sines for each input; a narrow kernel needs about 40."),
  rank: integer(10, 1, 4096, "The number of products of one function of each input."),
  gamma: optional(
    positive(1, "The kernel is exp(-gamma * squared distance), on inputs scaled to [0, 1]. By default it is fitted."),
  ),
  regularization: optional(
    positive(1, "The ridge penalty. By default it is fitted for regression, and 0.00001 for classes."),
  ),
  penalty: choice(
    ["diagonal", "exact"],
    'Penalise each product by itself, as for the published figures, or their "exact" sum.',
  ),
  halfWidth: optional(
    number(
      1,
      "a finite number above 0.5",
      (n) => n > 0.5 && n < Infinity,
      "Half the side of the sines' box; the paper's is 1. By default, three length scales beyond the data.",
    ),
  ),
  epochs: integer(10, 1, 10_000, "The sweeps over the inputs."),
  seed: seed(),
};

/** The most rows on which the kernel's settings are fitted. */
const EVIDENCE_ROWS = 256;

/** The mean and the standard deviation of some numbers. */
export function meanAndDeviation(values: readonly number[] | Float64Array): [number, number] {
  let [mean, squares] = [0, 0];
  for (const value of values) mean += value / values.length;
  for (const value of values) squares += (value - mean) * (value - mean);
  return [mean, Math.sqrt(squares / values.length)];
}

/** Kernel ridge regression on products of sines, with the weights held as a CP tensor. */
export class TensorRidge extends Part {
  /** Input i is scaled as (x - centers[i]) * scales[i]. `factors` has a `rank` by `frequencies` matrix for each. */
  readonly state = { centers: [] as number[], scales: [] as number[], gamma: 1, factors: new Vector() };
  private madeBasis: SineBasis | undefined = undefined;

  constructor(private readonly options: Resolved<typeof tensorOptions>) {
    super();
  }

  override restored(): void {
    this.madeBasis = undefined;
  }

  private get basis(): SineBasis {
    const { gamma } = this.state;
    const { frequencies, halfWidth = 0.5 + 3 / Math.sqrt(2 * gamma) } = this.options;
    this.madeBasis ??= new SineBasis(frequencies, gamma, halfWidth);
    return this.madeBasis;
  }

  private scaled(row: Row, input: number): number {
    return (read(row.values, input) - this.state.centers[input]) * this.state.scales[input];
  }

  /** Fits the box, and returns the gamma whose length scale is the mean deviation of the scaled inputs. */
  private fitBox(rows: readonly Row[], width: number): number {
    const { centers, scales } = this.state;
    let length = 0;
    for (let input = 0; input < width; input++) {
      const column = Float64Array.from(rows, (row) => read(row.values, input)).sort();
      const span = column[rows.length - 1] - column[0];
      centers[input] = column[0] + span / 2;
      scales[input] = span > 1e-300 ? 1 / span : 0;
      length += (meanAndDeviation(column)[1] * scales[input]) / width;
    }
    return length > 0 ? 0.5 / (length * length) : 1;
  }

  /** With `byEvidence`, settings that were not given come from an exact Gaussian process on some of the rows. */
  fit(sample: Sample, targets: number, byEvidence: boolean, guard: boolean): void {
    const { rows, count, width } = sample;
    const { frequencies, rank, gamma, regularization, penalty, epochs, seed } = this.options;
    const what = `A tensor of rank ${rank} with ${frequencies} frequencies on ${count} rows by ${width} columns`;
    requireMemory(solverBytes(count, width, frequencies, rank), what, "Use fewer of any of them.");
    const guess = this.fitBox(ordinaryRows(rows, guard), width);
    let chosen = { gamma: gamma ?? guess, regularization: regularization ?? 1e-5 };
    if (byEvidence && (gamma === undefined || regularization === undefined)) {
      const some = spreadOver([...rows.keys()], EVIDENCE_ROWS);
      chosen = bestEvidence(
        some.map((i) => this.state.centers.map((_, input) => this.scaled(rows[i], input))),
        some.map((i) => read(targets, i)),
        gamma === undefined ? geometric(guess / 128, 2, 9) : [gamma],
        regularization === undefined ? geometric(1e-7, 2, 28) : [regularization],
      );
    }
    this.state.gamma = chosen.gamma;
    const { factors } = this.state;
    factors.resize(width * rank * frequencies);
    const sines = this.basis;
    const basis = (out: number, row: number, input: number): void => sines.write(out, this.scaled(rows[row], input));
    const problem = { ...chosen, rows: count, inputs: width, frequencies, rank, penalty, targets, basis };
    startFactors(problem, factors.ptr, scratchRandom(seed, 0));
    if (width > 0) new TensorSolver(problem, factors.ptr).sweep(epochs);
  }

  predict(row: Row): number {
    const { frequencies, rank } = this.options;
    const { basis } = this;
    const factors = this.state.factors.ptr;
    const [sines, values, products] = [scratch(frequencies), scratch(rank), scratch(rank)];
    heap.f64.fill(Math.min(row.count, 1), products >> 3, (products >> 3) + rank);
    for (let input = 0; input < row.count; input++) {
      basis.write(sines, this.scaled(row, input));
      algebra.matrixVector(values, factors + 8 * input * rank * frequencies, sines, rank, frequencies);
      features.multiply(products, products, values, rank);
    }
    return core.sum(products, rank);
  }
}
