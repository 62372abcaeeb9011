// Constrained variational EM, which finds the cheap features that best imitate a teacher's.
// Wangni, Zhuo and Zhu, "Learning Random Fourier Features by Hybrid Constrained Optimization", equations 7 to 34.
import { choice, integer, nonNegative, optional, positive, type Resolved } from "../core/options.js";
import { copy, read, release, scratch, scratchMark, write, zeros } from "../wasm/memory.js";
import { algebra, core } from "../wasm/modules.js";
import { gramOf, polar, ridgeFactor, timesTransposed, transposed, withSingularValues } from "./dense-algebra.js";

export const selectionOptions = {
  solver: choice(["procrustes", "admm"], 'The M-step: its exact solution, or the paper\'s "admm" relaxation.'),
  iterations: integer(20, 0, 1000, "The stages of EM."),
  noiseVariance: optional(positive(1, "The variance of the imitation's error. By default 1 over `candidates`.")),
  concentration: positive(1, "The strength of the prior that few features are needed."),
  regularization: nonNegative(0.1, 'For "admm": how much it takes from the singular values, on average.'),
};

const ADMM_STEPS = 10;
const CLOSING_STEPS = 3;

export function digamma(x: number): number {
  if (x < 10) return digamma(x + 1) - 1 / x;
  const q = 1 / (x * x);
  return core.log(x) - 0.5 / x - q * (1 / 12 - q * (1 / 120 - q * (1 / 252 - q / 240)));
}

/** The spectral norm's proximal step: cuts values, largest first, down to the level that removes `amount` in all. */
export function clipLargest(values: number[], amount: number): number[] {
  let level = 0;
  let sum = 0;
  for (const [i, value] of values.entries()) {
    sum += value;
    level = Math.max(level, (sum - amount) / (i + 1));
  }
  return values.map((value) => Math.min(value, level));
}

/** The fit of K features to K of a teacher, on N rows. It lives in scratch, so only within one call. */
export class FeatureSelection {
  /** N by K: the chance that each row uses each feature. */
  readonly usage: number;
  /** K by K: row k is what feature k adds to the teacher's outputs, the paper's column W_k. */
  readonly mixing: number;
  /** N by K: the features, times their usage. */
  private readonly active: number;
  private readonly teacherColumns: number;

  /** `teacher` and `features` are N by K, the features already times c. Each `group` of them shares a prior. */
  constructor(
    private readonly options: Resolved<typeof selectionOptions>,
    private readonly teacher: number,
    private readonly features: number,
    private readonly N: number,
    private readonly K: number,
    private readonly group: number,
    share: number,
  ) {
    this.usage = scratch(N * K);
    this.active = scratch(N * K);
    this.mixing = scratch(K * K);
    this.teacherColumns = transposed(teacher, N, K);
    for (let i = 0; i < N * K; i++) write(this.usage, i, share);
    core.scale(this.active, share, features, N * K);
    this.maximize("procrustes");
  }

  /** The total usage of each group. */
  totals(): number[] {
    const totals = new Array<number>(this.K / this.group).fill(0);
    for (let i = 0; i < this.N * this.K; i++) totals[Math.floor((i % this.K) / this.group)] += read(this.usage, i);
    return totals;
  }

  /** The E-step, equations 21 to 25, for each feature of each row in turn. */
  expect(orthogonal: boolean): void {
    const { N, K, group, usage, active, mixing } = this;
    const { concentration, noiseVariance = 1 / K } = this.options;
    const mark = scratchMark();
    const odds = this.totals().map((used) => digamma(concentration / K + used) - digamma(1 + N * group - used));
    const pulls = timesTransposed(this.teacher, mixing, N, K, K);
    const overlaps = orthogonal ? 0 : gramOf(mixing, K, K);
    for (let i = 0; i < N * K; i++) {
      const k = i % K;
      const value = read(this.features, i);
      write(active, i, 0);
      const pull = read(pulls, i) - (orthogonal ? 0 : core.dot(overlaps + 8 * k * K, active + 8 * (i - k), K));
      const change = value * (value * (orthogonal ? 1 : read(overlaps, k * K + k)) - 2 * pull);
      write(usage, i, core.sigmoid(odds[Math.floor(k / group)] - change / (2 * noiseVariance)));
      write(active, i, read(usage, i) * value);
    }
    release(mark);
  }

  /** The M-step. The paper says that equation 27 has no closed form, but it is a Procrustes problem. */
  maximize(solver: "procrustes" | "admm"): void {
    const { N, K } = this;
    const mark = scratchMark();
    const columns = transposed(this.active, N, K);
    const cross = timesTransposed(columns, this.teacherColumns, K, K, N);
    if (solver === "admm") this.relax(cross, gramOf(columns, K, N), core.dot(columns, columns, N * K) / K);
    else copy(this.mixing, polar(cross, K), K * K);
    release(mark);
  }

  /** Equations 29 to 34, with the proximal parameter alpha / mu that their Lagrangian implies. */
  private relax(cross: number, gram: number, penalty: number): void {
    const { K, mixing } = this;
    if (!(penalty > 1e-100)) return;
    const factor = ridgeFactor(gram, K, penalty);
    const dual = zeros(K * K);
    const mark = scratchMark();
    for (let step = 0; step < ADMM_STEPS; step++, release(mark)) {
      core.addScaled(mixing, 1, dual, K * K);
      core.addScaled(mixing, 1 / penalty, cross, K * K);
      const solved = transposed(mixing, K, K);
      for (let i = 0; i < K; i++) algebra.choleskySolve(factor, K, solved + 8 * i * K);
      // With the dual scaled by 1 / mu: dual -= V, then W = prox(-dual), then dual += W.
      core.addScaled(dual, -penalty, transposed(solved, K, K), K * K);
      core.scale(mixing, -1, dual, K * K);
      copy(
        mixing,
        withSingularValues(mixing, K, (s) => clipLargest(s, this.options.regularization * K)),
        K * K,
      );
      core.addScaled(dual, 1, mixing, K * K);
    }
  }

  /** Runs every stage, and returns the total usage of each group. */
  run(): number[] {
    const { solver, iterations } = this.options;
    for (let stage = 0; stage < iterations; stage++) {
      this.expect(solver === "procrustes");
      this.maximize(solver);
    }
    if (solver === "admm") copy(this.mixing, polar(this.mixing, this.K), this.K * this.K);
    for (let step = 0; step < CLOSING_STEPS; step++) this.expect(true);
    return this.totals();
  }
}
