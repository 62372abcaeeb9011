import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, fraction, integer, optional } from "../core/options.js";
import { stage } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { call, read, release, scratch, scratchMark, scratchOf, write } from "../wasm/memory.js";
import { core, imbalance } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { ChunkEnsemble, chunkOptions, chunkState } from "./chunk-ensemble.js";
import { type Haul, importanceWeights } from "./importance.js";
import { RowBuffer } from "./row-buffer.js";
import { chosen, heldOut, smote } from "./sampling.js";

const options = {
  sampling: choice(
    ["importance", "under", "smote"],
    "Balance with kept rare rows, drawn by how well they fit the present; or keep none, and drop common rows or make up rare ones.",
  ),
  groups: integer(50, 0, 10_000, "The number of random groups of columns, beside the group of all."),
  members: integer(10, 1, 1000, 'The number of members in each group. With "smote" there is one.'),
  budget: optional(integer(1, 1, 1_000_000, "The most rare rows to keep. By default the common rows of a chunk.")),
  stability: fraction(
    0.5,
    "[0, 1]",
    "How much a group's weight follows its columns' stability, rather than its skill.",
  ),
  bins: integer(30, 2, 10_000, "The number of bins in which a column's stability is measured."),
  ...chunkOptions,
};

const HELD_OUT = 0.15;
/** Stability is measured anew this many times in a chunk's worth of observed rows. */
const REFRESHES = 10;

/**
 * After each chunk, fits balanced trees on random groups of columns. A group counts for more if it does well on held-out
 * rows, and if its columns look the same in the unlabelled rows shown to `observe`. A chunk costs 510 trees by default,
 * and a prediction a walk through each. The probabilities overstate the rare class.
 *
 * Wu, Edwards, Fan, Gao and Zhang, "Classifying Imbalanced Data Streams via Dynamic Feature Group Weighting with
 * Importance Sampling".
 *
 * @example
 * ```js
 * import { evaluate, FeatureGroupImbalancedStreamClassifier, quadraticStream } from "freshet-ml";
 * await evaluate(new FeatureGroupImbalancedStreamClassifier(), quadraticStream({ rows: 5000 }));
 * ```
 */
export class FeatureGroupImbalancedStreamClassifier<const L extends Label = Label> extends ChunkEnsemble<
  L,
  typeof options
> {
  static readonly spec: Spec = {
    name: "FeatureGroupImbalancedStreamClassifier",
    task: "binary",
    summary: "Balanced trees on random groups of columns, rebuilt from each chunk and weighted by skill and stability.",
    citation:
      'Wu, Edwards, Fan, Gao and Zhang, "Classifying Imbalanced Data Streams via Dynamic Feature Group Weighting with Importance Sampling"',
    options,
  };

  /** `skill` and `steadiness` are the paper's Wd and Ws. Each adds up to 1. */
  readonly state = {
    ...chunkState(this.options),
    hauls: [] as Haul[],
    observed: new RowBuffer(),
    skill: new Vector(this.options.groups + 1),
    steadiness: new Vector(this.options.groups + 1),
  };

  protected override resize(width: number): void {
    const { committee, random } = this.state;
    const all = [...Array(width).keys()];
    const subset = (): number[] => chosen(all, 1 + random.below(Math.max(width - 1, 1)), random);
    committee.state.groups = [all, ...Array.from({ length: this.options.groups }, subset)];
  }

  /** Algorithm 3.1, which must drop as many old chunks as it takes, rather than one. */
  protected keep(rare: number[], common: number): void {
    const { state, options } = this;
    const { kept, chunk } = state;
    // Only the present chunk needs an entry if it brought no rare row.
    state.hauls = kept.count > 0 ? state.hauls.filter(({ count }) => count > 0) : [];
    const usual = Math.max(common, 2 * chunk.count < state.trained.count ? state.trained.count : 0);
    const budget = options.sampling === "importance" ? (options.budget ?? usual) : 0;
    while (kept.count > 0 && kept.count + rare.length > budget) kept.drop(state.hauls.shift()?.count);
    kept.append(chunk, rare);
    state.hauls.push({ count: rare.length, share: rare.length / chunk.count });
  }

  protected rebuild(pool: RowBuffer, allRare: number[], allCommon: number[]): void {
    const { committee, random, observed, steadiness } = this.state;
    const { sampling, members } = this.options;
    const [rare, heldRare] = heldOut(allRare, HELD_OUT, random);
    const [common, heldCommon] = heldOut(allCommon, HELD_OUT, random);
    if (sampling === "importance") {
      const weights = importanceWeights(this.state.kept, this.state.hauls);
      committee.fit(pool, members, (draws) => {
        for (let drawn = 0; drawn < rare.length; drawn++) {
          // Weights lie in [0.378, 1], so rejection takes few tries.
          let i = rare[random.below(rare.length)];
          while (random.uniform() >= weights[i]) i = rare[random.below(rare.length)];
          draws[i]++;
          draws[common[random.below(common.length)]]--;
        }
      });
    } else if (sampling === "under") {
      committee.fit(pool, members, (draws) => {
        for (const i of rare) {
          draws[i] = 1;
          draws[common[random.below(common.length)]]--;
        }
      });
    } else {
      const real = pool.count;
      smote(pool, rare, Math.max(common.length - rare.length, 0), random);
      committee.fit(pool, 1, (draws) => {
        draws.fill(1, real);
        for (const i of rare) draws[i] = 1;
        for (const i of common) draws[i] = -1;
      });
    }
    this.weighBySkill(pool, heldRare, heldCommon);
    steadiness.fill(1 / steadiness.length);
    observed.drop();
  }

  /** Eq. 3.1, on 2 p - 1 rather than the probability p, which could never earn a common row a positive margin. */
  private weighBySkill(pool: RowBuffer, rare: number[], common: number[]): void {
    const { committee, skill } = this.state;
    const groups = skill.length;
    skill.fill(1 / groups);
    if (rare.length === 0 || common.length === 0) return;
    const cost = Math.max(Math.floor(common.length / rare.length), 1);
    const total = cost * rare.length + common.length;
    const costs = scratchOf([...rare.map(() => cost / total), ...common.map(() => 1 / total)]);
    const margins = scratch((rare.length + common.length) * groups);
    const mark = scratchMark();
    for (const [place, i] of [...rare, ...common].entries()) {
      const row = margins + 8 * place * groups;
      committee.probabilities(row, pool.row(i));
      for (let g = 0; g < groups; g++) write(row, g, (place < rare.length ? 1 : -1) * (2 * read(row, g) - 1));
      release(mark);
    }
    imbalance.fitSimplexWeights(skill.ptr, margins, costs, rare.length + common.length, groups, scratch(groups));
  }

  /** Takes an unlabelled row. Groups whose columns have moved since the last chunk then count for less. */
  override observe(x: Input): void {
    call(() => {
      const row = stage(x, this.staged);
      this.admit(row);
      const { observed, committee } = this.state;
      const { chunkSize } = this.options;
      if (!committee.isFitted) return;
      if (observed.count === chunkSize) observed.drop();
      observed.push(this.adapt(row).values, this.width, 0);
      if (observed.count % Math.ceil(chunkSize / REFRESHES) === 0 || observed.count === chunkSize)
        this.weighBySteadiness();
    });
  }

  /** Algorithm 3.2. As printed the weights are never normalised, and then nearly every row is called rare. */
  private weighBySteadiness(): void {
    const { trained, observed, committee, steadiness } = this.state;
    const { bins } = this.options;
    const { width } = this;
    const work = scratch(2 * bins);
    const distances = Array.from({ length: width }, (_, j) =>
      imbalance.hellinger(
        trained.row(0) + 8 * j,
        trained.count,
        observed.row(0) + 8 * j,
        observed.count,
        width,
        bins,
        work,
      ),
    );
    const raw = committee.state.groups.map(
      (columns) => 1 - columns.reduce((sum, j) => sum + distances[j] / columns.length, 0) / Math.SQRT2,
    );
    const total = raw.reduce((sum, weight) => sum + weight);
    for (const [g, weight] of raw.entries()) steadiness.set(g, total > 1e-9 ? weight / total : 1 / raw.length);
  }

  protected groupWeights(): number {
    const { skill, steadiness } = this.state;
    const weights = scratch(skill.length);
    core.scale(weights, this.options.stability, steadiness.ptr, skill.length);
    core.addScaled(weights, 1 - this.options.stability, skill.ptr, skill.length);
    return weights;
  }
}
