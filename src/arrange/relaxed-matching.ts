import { copy, copyOut, heap, read, scratch, write } from "../wasm/memory.js";
import { algebra, arrange, core } from "../wasm/modules.js";

/** Soft weights P, with what is linear in them, side by side: P, R = P L - K P, and the row and column sums less 1. */
type Iterate = number;

/** Eq. 3.7 of Djuric's thesis: |P L - K P|^2, plus C times the squared errors of the row and column sums, for P >= 0. */
export class RelaxedMatching {
  private readonly cells: number;
  /** The length of an iterate. */
  readonly length: number;
  private readonly flipped: number;
  private readonly product: number;

  constructor(
    private readonly K: number,
    private readonly L: number,
    private readonly n: number,
    private readonly C: number,
  ) {
    this.cells = n * n;
    this.length = 2 * this.cells + 2 * n;
    [this.flipped, this.product] = [scratch(this.cells), scratch(this.cells)];
  }

  /** out = A L - K A */
  private mismatch(out: number, A: number): void {
    const { n, flipped, product } = this;
    algebra.multiplyTransposed(out, A, this.L, n, n, n);
    algebra.transpose(flipped, A, n, n);
    algebra.multiplyTransposed(product, this.K, flipped, n, n, n);
    core.addScaled(out, -1, product, this.cells);
  }

  /** Completes an iterate from its weights, and returns the objective. */
  evaluate(P: Iterate): number {
    const { n, cells } = this;
    const [R, errors] = [P + 8 * cells, P + 16 * cells];
    this.mismatch(R, P);
    arrange.marginSums(errors, P, n);
    for (let i = 0; i < 2 * n; i++) write(errors, i, read(errors, i) - 1);
    return core.dot(R, R, cells) + this.C * core.dot(errors, errors, 2 * n);
  }

  /** Writes half the gradient. The thesis prints the penalty's part with rows and columns swapped. */
  halfGradient(out: number, P: Iterate): void {
    this.mismatch(out, P + 8 * this.cells);
    arrange.addMargins(out, this.n, P + 16 * this.cells, this.C, 0);
  }

  /** Half the largest curvature. */
  private halfCurvature(): number {
    const { n, product } = this;
    const [first, second] = [this.K, this.L].map((kernel) => {
      const values = scratch(n);
      copy(product, kernel, this.cells);
      algebra.symmetricEigen(product, n, values, scratch(2 * n));
      return copyOut(values, n);
    });
    const gap = Math.max(first[0] - second[n - 1], second[0] - first[n - 1]);
    return gap * gap + 2 * this.C * n;
  }

  /** Accelerated projected gradient from equal weights, restarted when the objective rises. Returns the weights. */
  solve(iterations: number, tolerance: number): number {
    const { cells, length } = this;
    const step = 1 / this.halfCurvature();
    let [current, next] = [scratch(length), scratch(length)];
    const ahead = scratch(length);
    heap.f64.fill(1 / this.n, current >> 3, (current >> 3) + cells);
    let objective = this.evaluate(current);
    copy(ahead, current, length);
    for (let iteration = 0, run = 0; iteration < iterations; iteration++) {
      this.halfGradient(next, ahead);
      core.scale(next, -step, next, cells);
      core.addScaled(next, 1, ahead, cells);
      core.clamp(next, cells, 0, Number.POSITIVE_INFINITY);
      const gain = objective - this.evaluate(next);
      objective -= gain;
      run = gain < 0 ? 0 : run + 1;
      const momentum = run / (run + 3);
      core.scale(ahead, 1 + momentum, next, length);
      core.addScaled(ahead, -momentum, current, length);
      [current, next] = [next, current];
      // A small gain means little until the momentum has built up.
      if (run > 50 && gain <= tolerance) break;
    }
    return current;
  }
}
