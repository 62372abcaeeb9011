import type { Label } from "../core/labels.js";
import { integer, positive } from "../core/options.js";
import type { Spec } from "../core/spec.js";
import { scratchOf } from "../wasm/memory.js";
import { ChunkEnsemble, chunkOptions, chunkState } from "./chunk-ensemble.js";
import type { RowBuffer } from "./row-buffer.js";
import { chosen } from "./sampling.js";

const options = {
  members: integer(5, 1, 10_000, "The number of members."),
  ratio: positive(0.4, "How many rare rows a member gets for each common one."),
  budget: integer(1000, 1, 1_000_000, "The most rare rows to keep; the oldest go first. The paper keeps them all."),
  ...chunkOptions,
};

/**
 * After each chunk, fits a few trees to all the rare rows that it has kept and to different common rows of that chunk,
 * and averages them. The probabilities overstate the rare class.
 *
 * Gao, Fan, Han and Yu, "A General Framework for Mining Concept-Drifting Data Streams with Skewed Distributions".
 *
 * @example
 * ```js
 * import { evaluate, quadraticStream, UncorrelatedBaggingClassifier } from "freshet-ml";
 * await evaluate(new UncorrelatedBaggingClassifier({ budget: 500 }), quadraticStream({ rows: 5000 }));
 * ```
 */
export class UncorrelatedBaggingClassifier<const L extends Label = Label> extends ChunkEnsemble<L, typeof options> {
  static readonly spec: Spec = {
    name: "UncorrelatedBaggingClassifier",
    task: "binary",
    summary: "Trees on the rare rows so far and on disjoint common rows of the latest chunk.",
    citation:
      'Gao, Fan, Han and Yu, "A General Framework for Mining Concept-Drifting Data Streams with Skewed Distributions"',
    options,
  };

  readonly state = chunkState(this.options);

  protected keep(rare: number[]): void {
    const { kept, chunk } = this.state;
    kept.append(chunk, rare);
    kept.drop(Math.max(kept.count - this.options.budget, 0));
  }

  protected rebuild(pool: RowBuffer, rare: number[], common: number[]): void {
    const { committee, random } = this.state;
    const each = Math.min(Math.ceil(rare.length / this.options.ratio), common.length);
    let unused: number[] = [];
    committee.state.groups = [[...Array(this.width).keys()]];
    committee.fit(pool, this.options.members, (draws) => {
      // Members get disjoint common rows for as long as there are enough.
      if (unused.length < each) unused = chosen(common, common.length, random);
      for (const i of rare) draws[i] = 1;
      for (const i of unused.splice(0, each)) draws[i] = -1;
    });
  }

  protected groupWeights(): number {
    return scratchOf([1]);
  }
}
