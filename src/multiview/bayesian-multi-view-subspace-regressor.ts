import type { Input } from "../core/data.js";
import { nonNegative } from "../core/options.js";
import { BayesianRegressor } from "../core/regressor.js";
import { type Row, stage } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { call, copyOut, read, scratch, write } from "../wasm/memory.js";
import { core, linear } from "../wasm/modules.js";
import { Feeder } from "./feeder.js";
import { subspaceOptions } from "./options.js";
import { type Rows, Subspace } from "./subspace.js";

const options = {
  ...subspaceOptions(4, 4, 20),
  epsilon: nonNegative(0.01, "Errors up to this many standard deviations of the target cost nothing."),
};

/**
 * A max-margin regressor on a latent vector that several views of a row share. It standardises the target by the rows
 * of the batch fit. Its variance is that of its weights plus its mean squared error so far. `fit` is the batch method,
 * and `learn` goes on from it; a stream makes that fit on its first `warmup` rows. It does not follow drift. A pass
 * over a row costs the width times the components, plus the cube of the components for each view.
 *
 * He, Du, Zhuang, Yin, He and Long, "Online Bayesian Max-Margin Subspace Learning for Multi-View Classification and
 * Regression".
 *
 * @example
 * ```js
 * import { BayesianMultiViewSubspaceRegressor } from "freshet-ml";
 * const model = new BayesianMultiViewSubspaceRegressor({ views: [2, 1], components: 2 });
 * const y = Array.from({ length: 60 }, (_, i) => i % 10);
 * model.fit(y.map((value, i) => [value, (i % 3) - value, 2 * value + (i % 2)]), y);
 * model.predict([5, -4, 10]); // about 5
 * ```
 */
export class BayesianMultiViewSubspaceRegressor extends BayesianRegressor<typeof options> {
  static readonly spec: Spec = {
    name: "BayesianMultiViewSubspaceRegressor",
    task: "regression",
    summary: "A max-margin regressor on a latent vector that several views of a row share.",
    citation:
      'He, Du, Zhuang, Yin, He and Long, "Online Bayesian Max-Margin Subspace Learning for Multi-View Classification and Regression"',
    options,
  };

  private readonly subspace = new Subspace(this.options, { weigh: this.weigh.bind(this) });
  readonly state = {
    subspace: this.subspace,
    feeder: new Feeder(this.name, this.options, {
      fit: (rows) => this.fitRows(rows),
      update: (rows) => this.updateRows(rows),
    }),
    targetMean: 0,
    targetDeviation: 1,
    squaredErrors: 0,
    scoredRows: 0,
  };

  protected override readonly tooWideRemedy = "Use fewer columns or components, or a shorter warmup.";

  protected override widthAfter(row: Row): number {
    return this.state.feeder.width ?? super.widthAfter(row);
  }

  override admit(row: Row): void {
    super.admit(row);
    this.state.feeder.admit(row);
  }

  protected override update(row: Row, target: number): void {
    this.state.feeder.add(row, target);
  }

  protected override fitSample(sample: Sample): void {
    this.state.feeder.fit(sample);
  }

  override flush(): void {
    call(() => this.state.feeder.flush());
  }

  /** The latent vector that the views of a row share, of length `components`. It is zero until a row was learnt. */
  latent(x: Input): Float64Array {
    return call(() => {
      const row = stage(x, this.staged);
      this.admit(row);
      const values = this.rows > 0 ? this.adapt(row).values : 0;
      return copyOut(this.subspace.latent(values, this.width), this.options.components);
    });
  }

  /** The variance that the latent vector leaves unexplained in a column of each view. */
  get viewNoise(): number[] {
    return this.subspace.views.map((view) => 1 / view.noisePrecision);
  }

  protected override bytesFor(width: number): number {
    return this.state.feeder.bytesFor(width, 1);
  }

  private fitRows(rows: Rows): void {
    const { state } = this;
    const { targets, count } = rows;
    state.targetMean = core.sum(targets, count) / count;
    let squares = 0;
    for (let i = 0; i < count; i++)
      squares += (read(targets, i) - state.targetMean) * (read(targets, i) - state.targetMean);
    // A constant target leaves only rounding, which is no unit to measure by.
    const deviation = Math.sqrt(squares / count);
    state.targetDeviation = deviation > 1e-12 * Math.abs(state.targetMean) + 1e-50 ? deviation : 1;
    this.subspace.growHeads(1);
    this.subspace.fit(rows);
    // The errors start with one imagined row that is a standard deviation off.
    state.squaredErrors = state.targetDeviation * state.targetDeviation;
    state.scoredRows = 1;
    this.scoreRows(rows);
  }

  private updateRows(rows: Rows): void {
    this.scoreRows(rows);
    this.subspace.update(rows);
  }

  private scoreRows({ values, targets, count, width }: Rows): void {
    const head = this.linearHead();
    for (let i = 0; i < count; i++) {
      const error = read(targets, i) - linear.headMargin(head, values + 8 * i * width, 0, width);
      this.state.squaredErrors += error * error;
    }
    this.state.scoredRows += count;
  }

  /** The epsilon-insensitive loss as two scale mixtures, one for each side (Eq. 22-25). */
  private weigh(
    out: number,
    _head: number,
    target: number,
    C: number,
    score: number,
    variance: number | undefined,
  ): void {
    const { epsilon } = this.options;
    const y = (target - this.state.targetMean) / this.state.targetDeviation;
    const side = (edge: number): number =>
      variance === undefined ? C / 2 : C / Math.sqrt((score - edge) * (score - edge) + variance);
    const below = side(y - epsilon);
    const above = side(y + epsilon);
    write(out, 0, below + above);
    write(out, 1, below * (y - epsilon) + above * (y + epsilon));
  }

  protected override linearHead(): number {
    const { targetMean, targetDeviation } = this.state;
    const head = scratch(this.width + 1);
    core.scale(head, targetDeviation, this.subspace.linearHeads(this.width).ptr, this.width + 1);
    write(head, 0, read(head, 0) + targetMean);
    return head;
  }

  protected mean(row: Row): number {
    return linear.headMargin(this.linearHead(), row.values, row.indices, row.count);
  }

  protected variance(row: Row): number {
    const { subspace, targetDeviation, squaredErrors, scoredRows } = this.state;
    const ofWeights = subspace.heads[0].variance(subspace.latent(row.values, row.count));
    return targetDeviation * targetDeviation * ofWeights + squaredErrors / scoredRows;
  }
}
