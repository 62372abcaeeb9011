import { BinaryClassifier } from "../core/classifier.js";
import type { Label } from "../core/labels.js";
import { integer, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import type { Row } from "../core/row.js";
import type { AnyClassifier } from "../core/wrapping.js";
import { call, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { ClassCounts } from "./class-counts.js";
import { Committee, memberOption } from "./committee.js";
import { sortedBytes } from "./forest.js";
import { logit } from "./odds.js";
import { RowBuffer } from "./row-buffer.js";

export const chunkOptions = {
  chunkSize: integer(1000, 2, 1_000_000, "The number of rows after which the ensemble is built anew."),
  model: memberOption,
  seed: seed(),
};

/** The state that every chunk ensemble has. */
export function chunkState({ model, seed }: { readonly model?: AnyClassifier; readonly seed: number }) {
  return {
    counts: new ClassCounts(),
    /** The sign of the class that the members take as rare. */
    rare: 1,
    /** The rows since the last chunk. */
    chunk: new RowBuffer(),
    /** The last chunk. */
    trained: new RowBuffer(),
    /** Rare rows of the chunks so far, oldest first. */
    kept: new RowBuffer(),
    committee: new Committee(model),
    random: new Random(seed),
  };
}

/** An ensemble that is built anew from each chunk, and from rare rows that it has kept. */
export abstract class ChunkEnsemble<L extends Label, S extends typeof chunkOptions> extends BinaryClassifier<L, S> {
  abstract override readonly state: ReturnType<typeof chunkState>;
  protected override readonly tooWideRemedy = 'Use fewer columns, or a smaller "chunkSize" or "budget".';
  private readonly sizes = this.options as { readonly chunkSize: number; readonly budget?: number };
  private readonly pool = new RowBuffer();

  /** Adds the rare rows of `state.chunk`, given by their indices, to `state.kept`, and drops old ones. */
  protected abstract keep(rare: number[], common: number): void;

  /** Refits the committee on a pool of the kept rows and then the common ones. There are some of each. */
  protected abstract rebuild(pool: RowBuffer, rare: number[], common: number[]): void;

  /** A pointer to the weight of each group. */
  protected abstract groupWeights(): number;

  protected override bytesFor(width: number): number {
    const { chunkSize, budget = chunkSize } = this.sizes;
    return 2 * sortedBytes(2 * chunkSize + budget, width);
  }

  override admitTarget(y: unknown, pending?: Set<Label>): void {
    if (this.rows === 0) (this.options as { model?: AnyClassifier }).model?.admitTarget(true);
    super.admitTarget(y, pending);
  }

  protected override update(row: Row, target: number): void {
    const { chunk, counts } = this.state;
    counts.add(target);
    chunk.push(row.values, row.count, target);
    if (chunk.count >= this.sizes.chunkSize) this.learnChunk();
  }

  private learnChunk(): void {
    const { state } = this;
    const { chunk, trained, kept, counts } = state;
    // If the classes have changed places, the kept rows are no longer the rare ones.
    if (kept.count > 0 && kept.target(0) !== counts.rare) kept.drop();
    const common = chunk.indicesOf(-counts.rare);
    this.keep(chunk.indicesOf(counts.rare), common.length);
    // The few rows that end a stream must not replace a good ensemble, so a short chunk borrows from the one before.
    const borrowed = 2 * chunk.count < trained.count ? trained.indicesOf(-counts.rare) : [];
    const { pool } = this;
    pool.drop();
    pool.append(kept);
    pool.append(chunk, common);
    pool.append(trained, borrowed);
    if (kept.count > 0 && pool.count > kept.count) {
      state.rare = counts.rare;
      this.rebuild(pool, pool.indicesOf(state.rare), pool.indicesOf(-state.rare));
    }
    if (borrowed.length === 0) {
      trained.drop();
      trained.append(chunk);
    }
    chunk.drop();
  }

  /** Builds the ensemble from the rows that are waiting for their chunk to fill. */
  override flush(): void {
    if (this.state.chunk.count > 0) call(() => this.learnChunk());
  }

  protected margin(row: Row): number {
    const { committee, counts, rare } = this.state;
    // Until the first chunk is learnt, it goes by the class counts.
    if (!committee.isFitted) return logit((counts.of(1) + 1) / (counts.of(1) + counts.of(-1) + 2));
    const groups = committee.state.groups.length;
    const probabilities = scratch(groups);
    committee.probabilities(probabilities, row.values);
    return rare * logit(core.dot(this.groupWeights(), probabilities, groups));
  }
}
