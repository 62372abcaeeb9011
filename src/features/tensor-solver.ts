// Alternating least squares for weights held as a CP tensor.
// Wesel and Batselier, "Large-Scale Learning with Fourier Features and Tensor Decompositions", equations 10 to 14.

import { copy, heap, read, release, scratch, scratchMark, write, zeros } from "../wasm/memory.js";
import { algebra, core, features } from "../wasm/modules.js";
import { gramOf, ridgeFactor, timesTransposed, transposed } from "./dense-algebra.js";

/** The rows that enter the normal equations at a time. */
const CHUNK = 192;

export interface TensorProblem {
  readonly rows: number;
  readonly inputs: number;
  readonly frequencies: number;
  readonly rank: number;
  readonly regularization: number;
  readonly penalty: "diagonal" | "exact";
  /** A pointer to one target a row. */
  readonly targets: number;
  /** Writes the basis of one input of one row. */
  basis(out: number, row: number, input: number): void;
}

export function solverBytes(rows: number, inputs: number, frequencies: number, rank: number): number {
  const unknowns = frequencies * rank;
  return 8 * (rows * (rank * (inputs + 2) + 2 * frequencies) + unknowns * (3 * unknowns + CHUNK + inputs));
}

/**
 * Writes factors from which to start: each input's mean basis, with a little noise to tell the products apart. The
 * paper starts from pure noise, whose product over many inputs all but vanishes, so that the first sweeps are wasted.
 */
export function startFactors(
  { rows, inputs, frequencies, rank, basis }: TensorProblem,
  out: number,
  random: number,
): void {
  const sines = scratch(frequencies);
  for (let input = 0; input < inputs; input++) {
    const mean = zeros(frequencies);
    for (let row = 0; row < rows; row++) {
      basis(sines, row, input);
      core.addScaled(mean, 1 / rows, sines, frequencies);
    }
    const deviation = Math.sqrt(core.dot(mean, mean, frequencies) / (frequencies * inputs));
    for (let r = 0; r < rank; r++) {
      const weights = out + 8 * (input * rank + r) * frequencies;
      core.fillNormal(random, weights, frequencies, deviation);
      core.addScaled(weights, 1, mean, frequencies);
    }
  }
}

function ones(count: number): number {
  const out = scratch(count);
  heap.f64.fill(1, out >> 3, (out >> 3) + count);
  return out;
}

/**
 * Improves `factors`, a `rank` by `frequencies` matrix for each input. It lives in scratch, so only within one call.
 * All factors but the one last solved have rows of unit length: that changes no prediction, and delays underflow.
 */
export class TensorSolver {
  /** For each input, `rank` by `rows`: its factor times the basis. */
  private readonly projections: number;
  private last = -1;

  constructor(
    private readonly problem: TensorProblem,
    private readonly factors: number,
  ) {
    const { inputs, rank, rows } = problem;
    this.projections = scratch(inputs * rank * rows);
    const mark = scratchMark();
    for (let input = 0; input < inputs; input++, release(mark)) {
      this.project(input, this.bases(input));
      this.normalize(input);
    }
  }

  private factor(input: number): number {
    return this.factors + 8 * input * this.problem.rank * this.problem.frequencies;
  }

  private projection(input: number): number {
    return this.projections + 8 * input * this.problem.rank * this.problem.rows;
  }

  private bases(input: number): number {
    const { rows, frequencies } = this.problem;
    const out = scratch(rows * frequencies);
    for (let row = 0; row < rows; row++) this.problem.basis(out + 8 * row * frequencies, row, input);
    return out;
  }

  private project(input: number, bases: number): void {
    const { rows, frequencies, rank } = this.problem;
    copy(this.projection(input), timesTransposed(this.factor(input), bases, rank, rows, frequencies), rank * rows);
  }

  private normalize(input: number): void {
    const { rows, frequencies, rank } = this.problem;
    for (let r = 0; r < rank; r++) {
      const [weights, values] = [this.factor(input) + 8 * r * frequencies, this.projection(input) + 8 * r * rows];
      const divide = (by: number): void => {
        core.scale(weights, 1 / by, weights, frequencies);
        core.scale(values, 1 / by, values, rows);
      };
      // Dividing by the largest weight first keeps the squares from underflowing.
      let peak = 0;
      for (let i = 0; i < frequencies; i++) peak = Math.max(peak, Math.abs(read(weights, i)));
      if (peak < 1e-300) continue;
      divide(peak);
      divide(Math.sqrt(core.dot(weights, weights, frequencies)));
    }
  }

  /** Solves for one input's factor, with the others held still. */
  update(input: number): void {
    const { rows, inputs, frequencies, rank, regularization, penalty, targets } = this.problem;
    const unknowns = frequencies * rank;
    const mark = scratchMark();
    if (this.last >= 0) this.normalize(this.last);
    // The products are taken afresh: dividing a running one gives 0 / 0 wherever a projection vanishes.
    const [others, overlaps] = [ones(rank * rows), ones(rank * rank)];
    for (let other = 0; other < inputs; other++) {
      if (other === input) continue;
      features.multiply(others, others, this.projection(other), rank * rows);
      features.multiply(overlaps, overlaps, gramOf(this.factor(other), rank, frequencies), rank * rank);
    }
    const bases = this.bases(input);
    const sines = transposed(bases, rows, frequencies);
    const [normal, right, design] = [zeros(unknowns * unknowns), zeros(unknowns), scratch(unknowns * CHUNK)];
    const chunkMark = scratchMark();
    for (let first = 0; first < rows; first += CHUNK, release(chunkMark)) {
      const count = Math.min(CHUNK, rows - first);
      for (let k = 0; k < unknowns; k++) {
        const [column, r, i] = [design + 8 * k * count, Math.floor(k / frequencies), k % frequencies];
        features.multiply(column, others + 8 * (r * rows + first), sines + 8 * (i * rows + first), count);
        write(right, k, read(right, k) + core.dot(column, targets + 8 * first, count));
      }
      core.addScaled(normal, 1, gramOf(design, unknowns, count), unknowns * unknowns);
    }
    for (let k = 0; k < unknowns; k++) {
      const r = Math.floor(k / frequencies);
      for (let s = penalty === "exact" ? 0 : r; s <= r; s++) {
        const place = k * unknowns + s * frequencies + (k % frequencies);
        write(normal, place, read(normal, place) + regularization * read(overlaps, r * rank + s));
      }
    }
    algebra.choleskySolve(ridgeFactor(normal, unknowns, 0), unknowns, right);
    copy(this.factor(input), right, unknowns);
    this.project(input, bases);
    this.last = input;
    release(mark);
  }

  /** Each sweep goes out to the last input and back. */
  sweep(count: number): void {
    const end = this.problem.inputs - 1;
    for (let step = 0; step <= 2 * end * count; step++) this.update(end - Math.abs(end - (step % (2 * end || 1))));
  }
}
