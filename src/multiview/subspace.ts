import { Part, PartList } from "../core/part.js";
import { copy, release, scratch, scratchMark, write, zeros } from "../wasm/memory.js";
import { core, multiview } from "../wasm/modules.js";
import { Table } from "../wasm/table.js";
import { Head } from "./head.js";
import { Inference, type Likelihood, latentPrecision } from "./inference.js";
import { centred, columnSums, invert, product } from "./matrices.js";
import type { SubspaceOptions } from "./options.js";
import { principalScores } from "./principal-scores.js";
import { View } from "./view.js";

/** Dense rows side by side and one target each, as pointers. */
export interface Rows {
  values: number;
  targets: number;
  count: number;
  width: number;
}

/** Views that are noisy linear images of one latent vector, and max-margin heads on that vector. */
export class Subspace extends Part {
  readonly state: { views: PartList<View>; heads: PartList<Head> };
  private readonly size: number;
  /** Each head as an intercept and a weight a column, while `isFolded`. */
  private readonly folded = new Table();
  private isFolded = false;

  constructor(
    private readonly options: SubspaceOptions,
    private readonly likelihood: Likelihood,
  ) {
    super();
    this.size = options.components;
    this.state = { views: new PartList(() => new View(this.size)), heads: new PartList(() => new Head(this.size + 1)) };
  }

  override restored(): void {
    this.isFolded = false;
  }

  get views(): View[] {
    return this.state.views.items;
  }

  get heads(): Head[] {
    return this.state.heads.items;
  }

  /** Adds untrained heads up to this many. */
  growHeads(count: number): void {
    while (this.heads.length < count) this.state.heads.add().restart();
    this.isFolded = false;
  }

  /** Each view's columns of the rows, in scratch. */
  private split({ values, count, width }: Omit<Rows, "targets">): { rows: number; width: number }[] {
    let first = 0;
    return (this.options.views ?? [width]).map((columns) => {
      const rows = scratch(count * columns);
      multiview.copyBlock(rows, columns, values + 8 * first, width, count, columns);
      first += columns;
      return { rows, width: columns };
    });
  }

  private inference({ count, targets }: Rows, C: number): Inference {
    this.isFolded = false;
    return new Inference(this.views, this.heads, this.likelihood, this.size, count, targets, C);
  }

  /** Algorithm 1, from the principal components. */
  fit(data: Rows): void {
    const { count } = data;
    const parts = this.split(data);
    while (this.views.length < parts.length) this.state.views.add();
    const { views, heads } = this;
    const inference = this.inference(data, this.options.C);
    const standard = parts.map(({ rows, width }) => {
      const mean = columnSums(rows, count, width);
      core.scale(mean, 1 / count, mean, width);
      const errors = centred(rows, count, width, mean);
      const variance = core.dot(errors, errors, count * width) / (count * width);
      return { rows: errors, width, weight: variance > 1e-100 ? 1 / variance : 1 };
    });
    principalScores(inference.means, standard, count, this.size, this.options.seed);
    const viewPriors = views.map((view, i) => view.restart(parts[i].width, 1 / standard[i].weight));
    const headPriors = heads.map((head) => head.restart());
    inference.start();
    const mark = scratchMark();
    for (let epoch = 0; ; epoch++, release(mark)) {
      for (const [k, head] of heads.entries()) head.update(headPriors[k], inference.sums[k]);
      if (epoch === this.options.epochs) return;
      for (const [i, view] of views.entries()) {
        view.update(viewPriors[i], parts[i].rows, inference);
        view.learnRelevance(viewPriors[i]);
      }
      for (const [k, head] of heads.entries()) head.learnPenalty(headPriors[k]);
      inference.infer();
    }
  }

  /** Algorithm 2, with the present posterior as the prior. */
  update(data: Rows): void {
    const { views, heads } = this;
    const parts = this.split(data);
    const inference = this.inference(data, this.options.onlineC);
    const viewPriors = views.map((view) => view.freeze());
    const headPriors = heads.map((head) => head.freeze());
    const mark = scratchMark();
    for (const [i, view] of views.entries()) view.addEvidence(inference.evidence, parts[i].rows, data.count);
    inference.infer();
    for (let pass = 0; pass < this.options.iterations; pass++) {
      release(mark);
      for (const [i, view] of views.entries()) view.update(viewPriors[i], parts[i].rows, inference);
      inference.infer();
      for (const [k, head] of heads.entries()) head.update(headPriors[k], inference.sums[k]);
    }
  }

  /** Scratch that holds the covariance of a latent vector without its label. */
  private latentCovariance(): number {
    const covariance = latentPrecision(this.views, this.size);
    invert(covariance, covariance, this.size);
    return covariance;
  }

  /** Scratch that holds (z, 1) for a dense row without its label. */
  latent(values: number, width: number): number {
    const { size } = this;
    const point = zeros(size + 1);
    write(point, size, 1);
    if (this.views.length === 0) return point;
    const evidence = zeros(size);
    for (const [i, { rows }] of this.split({ values, count: 1, width }).entries())
      this.views[i].addEvidence(evidence, rows, 1);
    copy(point, product(evidence, this.latentCovariance(), 1, size, size), size);
    return point;
  }

  /** The heads as linear functions of the row, which they are. They are kept until the next update. */
  linearHeads(width: number): Table {
    const { folded, size } = this;
    if (this.isFolded) return folded;
    folded.grow(Math.max(this.heads.length, 1), width + 1);
    const covariance = this.latentCovariance();
    for (const [k, { state }] of this.heads.entries()) {
      const direction = product(state.mean.ptr, covariance, 1, size, size);
      let intercept = state.mean.get(size);
      let weights = folded.row(k) + 8;
      for (const view of this.views) {
        core.scale(weights, view.noisePrecision, view.image(direction), view.width);
        intercept -= core.dot(weights, view.state.mean.ptr, view.width);
        weights += 8 * view.width;
      }
      write(folded.row(k), 0, intercept);
    }
    this.isFolded = true;
    return folded;
  }
}
