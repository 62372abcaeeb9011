import { Part } from "../core/part.js";
import { copy, heap, read } from "../wasm/memory.js";
import { auto, gaussian } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";

/**
 * Bayesian linear heads with one covariance: recursive least squares for a number, and an extended Kalman filter for
 * the logits of classes. Fill `input`, then `consult`, and then perhaps `teach`.
 */
export class SharedHeads extends Part {
  readonly state = { means: new Table(), spread: new Vector(), prior: 1, miss: 0, rows: 0 };
  /** What `consult` leaves for `teach`: the input, its product with the covariance, and the opinion. */
  private readonly notes = new Vector();
  private variance = 0;

  /** An error up to `tolerance` times the usual is taken at face value. */
  constructor(private readonly tolerance = 1.5) {
    super();
  }

  private get size(): number {
    return this.state.means.columns;
  }

  /** Forgets everything. Each weight then has the variance `prior`. */
  clear(prior: number): void {
    this.state.means.assign(0, 0, new Uint8Array(0));
    this.state.spread.resize(0);
    this.state.prior = prior;
    this.state.rows = 0;
  }

  /** Makes room for an intercept and `width` inputs. */
  resize(width: number, classes: number, interceptVariance: number): void {
    const { means, spread, prior } = this.state;
    const before = this.size;
    const size = Math.max((width + 2) & ~1, before);
    means.grow(Math.max(classes, 1), size);
    spread.resize((size * (size + 2)) / 2);
    if (before === 0) spread.set(0, interceptVariance);
    gaussian.symmetricAddDiagonal(spread.ptr, Math.max(before, 1), size, prior);
  }

  /** A pointer to the inputs after the intercept. The last may be padding, and is 0. */
  input(): number {
    const { size, notes } = this;
    notes.resize(2 * size + this.state.means.rows);
    const start = notes.ptr >> 3;
    heap.f64[start] = 1;
    heap.f64[start + size - 1] = 0;
    return notes.ptr + 8;
  }

  /** Writes the opinion, unless `out` is 0. Heads that are fitted by `squared` error give no logits, and are not moderated. */
  consult(out: number, classes: number, squared = false): void {
    const { size } = this;
    const { means, spread } = this.state;
    const x = this.notes.ptr;
    this.variance = Math.max(gaussian.symmetricProject(spread.ptr, size, x, x + 8 * size), 0);
    auto.consultHeads(x + 16 * size, classes, means.ptr, means.stride, x, size, squared ? 0 : this.variance);
    if (out) copy(out, x + 16 * size, means.rows);
  }

  /** Huber's rule: a number whose error is far above the usual is taken to be that much noisier. */
  private noiseOf(error: number): number {
    const { state, tolerance } = this;
    const miss = Math.abs(error) / Math.sqrt(1 + this.variance);
    state.miss += (miss - state.miss) / Math.min(++state.rows, 100);
    return miss > tolerance * state.miss ? miss / (tolerance * state.miss) : 1;
  }

  teach(target: number, classes: number): void {
    const { size } = this;
    const { means, spread } = this.state;
    const projected = this.notes.ptr + 8 * size;
    const factor = auto.teachHeads(
      projected + 8 * size,
      classes,
      means.ptr,
      means.stride,
      projected,
      size,
      this.variance,
      target,
      classes ? 1 : this.noiseOf(target - read(projected, size)),
    );
    // A row that was never in doubt leaves the covariance all but unchanged, and the change is half of the cost.
    if (!classes || -factor * this.variance > 1e-4) gaussian.symmetricRankOne(spread.ptr, size, factor, projected);
  }

  /** In place of `teach`, for heads that were consulted as `squared`. */
  teachIndicators(label: number): void {
    const { size, variance } = this;
    const { means, spread } = this.state;
    const projected = this.notes.ptr + 8 * size;
    const factor = auto.teachIndicators(
      projected + 8 * size,
      means.rows,
      means.ptr,
      means.stride,
      projected,
      size,
      variance,
      label,
    );
    gaussian.symmetricRankOne(spread.ptr, size, factor, projected);
  }

  /** Adds `amount` to each variance that is below the prior's. */
  wander(amount: number): void {
    auto.wander(this.state.spread.ptr, this.size, amount, this.state.prior);
  }
}
