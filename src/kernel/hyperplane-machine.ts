import type { Batch } from "../core/batch.js";
import { Classifier } from "../core/classifier.js";
import type { Block } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, finite, flag, integer, nonNegative, positive, type Resolved, seed } from "../core/options.js";
import type { Row } from "../core/row.js";
import { Sample } from "../core/sample.js";
import { call, copyOut, heap, read, scratch, scratchBytes, scratchOf } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { Hyperplanes } from "./hyperplanes.js";

export const pegasosOptions = {
  regularization: positive(1e-4, "The L2 penalty. The step at row t is 1 / (regularization * t)."),
  bias: finite(1, "The value of a constant feature; 0 for none. Keep it near the scale of the columns."),
  average: flag(false, "Score with an average of the models so far, in which later ones count most. It is steadier."),
  epochs: integer(5, 1, 1e6, "How many passes fit makes."),
  shuffle: flag(true, "Whether fit shuffles the rows for each pass."),
  seed: seed(),
};

export const machineOptions = {
  ...pegasosOptions,
  budget: integer(50, 1, 10_000, "The most hyperplanes of one class."),
  pruneEvery: integer(10_000, 1, 1e15, "How many rows lie between prunings."),
  pruneThreshold: nonNegative(10, "The paper's c: the most that a pruning may remove, in units of one step."),
  assignment: choice(
    ["frozen", "online"],
    "After its first pass, fit ties each row to one hyperplane, or lets it choose.",
  ),
  reassignEvery: integer(1, 1, 1e6, 'With "frozen", how many passes a row stays tied.'),
};

type Settings = Resolved<typeof pegasosOptions> &
  Partial<Resolved<typeof machineOptions> & { copyChance: number; copyDecay: number }>;

/** One hyperplane of a class. */
export interface Hyperplane<L> {
  label: L;
  weights: Float64Array;
  intercept: number;
}

/** Algorithms 4 to 6 of Djuric's thesis. Pegasos is the case of one hyperplane a class. */
export abstract class HyperplaneMachine<L extends Label, S extends typeof pegasosOptions> extends Classifier<L, S> {
  private readonly settings = {
    budget: 1,
    pruneEvery: Infinity,
    pruneThreshold: 0,
    copyChance: 0,
    copyDecay: 1,
    ...(this.options as Settings),
  };
  readonly state = { planes: new Hyperplanes(this.settings) };
  protected override readonly intake = "sparse";
  protected override readonly tooWideRemedy = "Use fewer columns, or a smaller budget.";

  /** A copy of the hyperplanes. A class scores as its best one does. */
  get hyperplanes(): Hyperplane<L>[] {
    const { planes } = this.state;
    const describe = (_: unknown, index: number): Hyperplane<L> => {
      const weights = planes.toArray(index);
      return {
        label: this.labels.classes[planes.ownerOf(index)],
        weights: weights.slice(1),
        intercept: weights[0] * this.settings.bias,
      };
    };
    return call(() => Array.from({ length: planes.count }, describe));
  }

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return (this.settings.average ? 16 : 8) * width * (this.settings.budget * Math.max(classes, 2) + 3);
  }

  protected override resize(width: number): void {
    this.state.planes.resize(width);
  }

  protected override resizeClasses(count: number): void {
    this.state.planes.resizeClasses(count);
  }

  protected margins(row: Row, out: number): void {
    this.state.planes.margins(row, out);
  }

  protected override updateBatch({ values, indices, offsets, rows, targets }: Batch): void {
    const examples = scratchBytes(16 * rows);
    const { i32, f64 } = heap;
    for (let i = 0, cell = examples >> 2; i < rows; i++) {
      const start = i32[(offsets >> 2) + i];
      i32[cell++] = values + 8 * start;
      i32[cell++] = indices && indices + 4 * start;
      i32[cell++] = i32[(offsets >> 2) + i + 1] - start;
      i32[cell++] = f64[(targets >> 3) + i];
    }
    this.state.planes.learn(examples, rows, 0, 0);
  }

  /** The rows that pass the guard, as the kernels take them, and how many they are. */
  private examplesOf(rows: readonly Row[], targetOf: (index: number) => number): [number, number] {
    const examples = scratchBytes(16 * rows.length);
    let cell = examples >> 2;
    rows.forEach((row, i) => {
      if (!this.passesGuard(row)) return;
      const { i32 } = heap;
      i32[cell++] = row.values;
      i32[cell++] = row.indices;
      i32[cell++] = row.count;
      i32[cell++] = targetOf(i);
    });
    return [examples, (cell - (examples >> 2)) / 4];
  }

  protected override fitSample({ rows, targets }: Sample): void {
    const { epochs, shuffle, assignment, reassignEvery = 1 } = this.settings;
    const { planes } = this.state;
    const [examples, count] = this.examplesOf(rows, (i) => read(targets, i));
    const order = shuffle ? scratchBytes(4 * count) : 0;
    const ties = assignment === "frozen" ? scratch(count) : 0;
    for (let epoch = 0; epoch < epochs; epoch++) {
      if (ties && epoch > 0 && (epoch - 1) % reassignEvery === 0) {
        const changes = planes.tie(examples, count, ties);
        // With one hyperplane a class the ties never change, which says nothing of convergence.
        if (epoch > 1 && changes === 0 && planes.count > this.labels.count) return;
      }
      if (shuffle) core.permutation(planes.state.random.ptr, order, count);
      planes.learn(examples, count, order, epoch > 0 ? ties : 0);
    }
  }

  /**
   * A later pass of the batch method over a block that was learnt before, for data too large to `fit`. It ties the rows
   * anew unless it is given the `ties` that it returned for the block.
   * @hidden
   */
  revisit(X: Block, y: ArrayLike<L>, ties?: Float64Array): Float64Array {
    return call(() => {
      const { planes } = this.state;
      const [examples, count] = this.examplesOf(new Sample(X).rows, (i) => this.labels.indexOf(y[i]));
      const tied = ties?.length === count ? scratchOf(ties) : scratch(count);
      if (ties?.length !== count) planes.tie(examples, count, tied);
      const order = this.settings.shuffle ? scratchBytes(4 * count) : 0;
      if (order) core.permutation(planes.state.random.ptr, order, count);
      planes.learn(examples, count, order, tied);
      return copyOut(tied, count);
    });
  }
}
