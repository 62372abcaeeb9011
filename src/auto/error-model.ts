import { Part } from "../core/part.js";
import { read, scratch, write } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { SharedHeads } from "./shared-heads.js";

/** The half-widths, in deviations, of a Gaussian's central 90% and 95%, and the shares that lie outside them. */
const BANDS = [
  [1.6449, 0.1],
  [1.96, 0.05],
];
const HINTS = 3;

/**
 * Predicts the size of a regressor's error. A linear filter follows its logarithm, from the recent errors and from
 * hints about the row. A factor is then steered so that the Gaussian 90% and 95% intervals cover those shares of the
 * targets, as in Gibbs and Candès, "Adaptive Conformal Inference Under Distribution Shift".
 */
export class ErrorModel extends Part {
  readonly state = {
    filter: new SharedHeads(Number.POSITIVE_INFINITY),
    /** The mean absolute error of the last hundred or so rows and of the last few, and the mean squared error. */
    typical: 1,
    latest: 1,
    squared: 0,
    /** The logarithm of the deviation over the expected absolute error. */
    stretch: 0.33,
    /** The rows since the first error. */
    rows: 0,
  };

  /** Takes a first guess from the first target. */
  start(target: number): void {
    const { state } = this;
    state.typical = Math.max(Math.abs(target), 1e-100) + Number(target === 0);
    state.latest = state.typical;
    state.filter.clear(0.05);
    state.filter.resize(HINTS + 1, 0, 0.02);
  }

  /** The expected absolute error. Each of the `hints` is a size in the units of the target. */
  private expected(hints: readonly number[]): number {
    const { filter, typical, latest } = this.state;
    const out = scratch(1);
    const input = filter.input();
    for (let i = 0; i <= HINTS; i++) write(input, i, core.log(Math.min((hints[i] ?? latest) / typical, 100) + 0.05));
    filter.consult(out, 0);
    return typical * core.exp(Math.min(Math.max(read(out, 0), -5), 5));
  }

  private deviationFor(expected: number): number {
    const { stretch, rows } = this.state;
    return expected * core.exp(stretch) * (1 + 3 / (rows + 1));
  }

  variance(hints: readonly number[]): number {
    const deviation = this.deviationFor(this.expected(hints));
    return deviation * deviation;
  }

  /** Learns the absolute error of a row. */
  learn(hints: readonly number[], miss: number): void {
    const { state } = this;
    if (state.rows === 0) {
      // While the target has never changed, the first guess fades only slowly.
      state.typical = Math.max(miss > 1e-9 * state.typical ? miss : 0.98 * state.typical, 1e-100);
      state.latest = state.typical;
      state.squared = miss * miss;
      state.rows = Number(state.typical === miss);
      return;
    }
    const expected = this.expected(hints);
    const deviation = this.deviationFor(expected);
    // The working response of a Newton step on the likelihood of a Laplace distribution.
    state.filter.teach(core.log(expected / state.typical) + Math.min(miss / expected - 1, 5), 0);
    state.filter.wander(1e-6);
    const rate = Math.max(0.02, 1 / Math.sqrt(state.rows + 10) / 2);
    for (const [reach, outside] of BANDS) state.stretch += rate * (Number(miss > reach * deviation) - outside);
    state.stretch = Math.min(Math.max(state.stretch, -2), 3);
    const span = 1 + state.rows++ / 4;
    state.typical = Math.max(state.typical + (miss - state.typical) / Math.min(span, 100), 1e-100);
    state.latest += (miss - state.latest) / Math.min(span, 6);
    state.squared += (miss * miss - state.squared) / Math.min(span, 1000);
  }
}
