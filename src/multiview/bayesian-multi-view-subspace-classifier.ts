import { Classifier } from "../core/classifier.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { type Row, stage } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import type { Spec } from "../core/spec.js";
import { call, copyOut, write } from "../wasm/memory.js";
import { linear } from "../wasm/modules.js";
import { Feeder } from "./feeder.js";
import { subspaceOptions } from "./options.js";
import { Subspace } from "./subspace.js";

const options = subspaceOptions(2, 15, 3);

/**
 * A max-margin classifier on a latent vector that several views of a row share, such as a page's words and its links.
 * It learns how noisy each view is, so views need no common scale. `fit` is the batch method, and `learn` goes on from
 * it; a stream makes that fit on its first `warmup` rows. It does not follow drift. A pass over a row costs the width
 * times the components, plus the cube of the components for each view and class.
 *
 * He, Du, Zhuang, Yin, He and Long, "Online Bayesian Max-Margin Subspace Learning for Multi-View Classification and
 * Regression".
 *
 * @example
 * ```js
 * import { BayesianMultiViewSubspaceClassifier } from "freshet-ml";
 * const model = new BayesianMultiViewSubspaceClassifier({ views: [2, 1], components: 2 });
 * const y = Array.from({ length: 40 }, (_, i) => (i % 2 ? "odd" : "even"));
 * model.fit(y.map((_, i) => [i % 2, i % 3, 10 * (i % 2) + (i % 5)]), y);
 * model.predict([1, 0, 12]); // "odd"
 * model.latent([1, 0, 12]); // two numbers
 * ```
 */
export class BayesianMultiViewSubspaceClassifier<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "BayesianMultiViewSubspaceClassifier",
    task: "multiclass",
    summary: "A max-margin classifier on a latent vector that several views of a row share.",
    citation:
      'He, Du, Zhuang, Yin, He and Long, "Online Bayesian Max-Margin Subspace Learning for Multi-View Classification and Regression"',
    options,
  };

  private readonly subspace = new Subspace(this.options, { weigh: this.weigh.bind(this) });
  readonly state = { subspace: this.subspace, feeder: new Feeder(this.name, this.options, this.subspace) };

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

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return this.state.feeder.bytesFor(width, Math.max(classes, 1));
  }

  /** Two classes share one head. When a third comes, each of them takes it as its own. */
  protected override resizeClasses(count: number): void {
    const { subspace, labels } = this;
    const splits = subspace.heads.length === 1 && count > 2;
    subspace.growHeads(count > 2 ? count : 1);
    if (!splits) return;
    const [first, second] = subspace.heads;
    second.mirror(first, labels.sign(1));
    first.mirror(first, labels.sign(0));
  }

  /** The hinge loss as a scale mixture. The paper prints 1 / E[lambda] where E[1 / lambda] is meant. */
  private weigh(
    out: number,
    head: number,
    target: number,
    C: number,
    score: number,
    variance: number | undefined,
  ): void {
    const y = this.labels.count > 2 ? (head === target ? 1 : -1) : this.labels.sign(target);
    const precision = variance === undefined ? C : C / Math.sqrt((y - score) * (y - score) + variance);
    write(out, 0, precision);
    write(out, 1, y * (C + precision));
  }

  protected override linearHead(index: number): number {
    return this.subspace.linearHeads(this.width).row(index);
  }

  protected override margin(row: Row): number {
    return linear.headMargin(this.linearHead(0), row.values, row.indices, row.count);
  }

  protected margins(row: Row, out: number): void {
    const { ptr, stride } = this.subspace.linearHeads(this.width);
    linear.headMargins(out, ptr, stride, this.labels.count, row.values, row.indices, row.count);
  }
}
