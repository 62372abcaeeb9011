import { Classifier } from "../core/classifier.js";
import type { Block } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, flag, integer, nonNegative, positive, type Resolved, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import { forEachRow, type Row } from "../core/row.js";
import type { Sample } from "../core/sample.js";
import { core } from "../wasm/core.js";
import { call, read, readInt, release, scratch, scratchBytes, scratchMark, write, writeInt } from "../wasm/memory.js";
import { Hyperplanes } from "./hyperplanes.js";

export const pegasosOptions = {
  regularization: positive(1e-4, "The L2 penalty. The step at row t is 1 / (regularization * t)."),
  bias: nonNegative(1, "The value of a constant feature; 0 for none. Keep it near the scale of the columns."),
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

/**
 * Algorithms 4 to 6 of Djuric's thesis; Pegasos is the case of one hyperplane a class. After t steps each hyperplane is
 * a signed sum of rows over regularization * t, so only the sums are kept.
 */
export abstract class HyperplaneMachine<L extends Label, S extends typeof pegasosOptions> extends Classifier<L, S> {
  private readonly settings = this.options as Settings;
  readonly state = {
    planes: new Hyperplanes(this.settings.bias),
    random: new Random(this.settings.seed),
    steps: 0,
    copyChance: this.settings.copyChance ?? 0,
  };
  protected override readonly intake = "sparse";
  protected override readonly tooWideRemedy = "Use fewer columns, or a smaller budget.";
  private readonly budget = this.settings.budget ?? 1;

  /** A copy of the hyperplanes. A class scores as its best one does. */
  get hyperplanes(): Hyperplane<L>[] {
    const { planes } = this.state;
    const describe = (_: unknown, index: number): Hyperplane<L> => {
      const weights = planes.toArray(index).map((sum) => sum / this.unit);
      return {
        label: this.labels.classes[planes.ownerOf(index)],
        weights: weights.slice(1),
        intercept: weights[0] * this.settings.bias,
      };
    };
    return call(() => Array.from({ length: planes.state.count }, describe));
  }

  /** The score of a sum that stands for a score of 1. */
  private get unit(): number {
    return this.settings.regularization * Math.max(this.state.steps, 1);
  }

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return 8 * width * this.budget * Math.max(classes, 2);
  }

  protected override resize(width: number): void {
    this.state.planes.resize(width);
  }

  protected override resizeClasses(count: number): void {
    const { sizes } = this.state.planes.state;
    while (sizes.length < count) sizes.push(0);
  }

  protected margins(row: Row, out: number): void {
    const { planes } = this.state;
    planes.winners(planes.scores(row), out);
    core.scale(out, 1 / this.unit, out, this.labels.count);
  }

  protected override update(row: Row, target: number): void {
    this.step(row, target, -1);
  }

  /** One step, on the hyperplane with the identity `tied` if there is one, and else on the class's best. */
  private step(row: Row, target: number, tied: number): void {
    const { state, settings, budget } = this;
    const { planes } = state;
    const { sizes } = planes.state;
    const scores = planes.scores(row);
    const best = scratch(sizes.length);
    const winners = planes.winners(scores, best);
    let rival = -1;
    for (let c = 0; c < sizes.length; c++) {
      // A class below its budget also offers a spare hyperplane of zeros.
      if (read(best, c) < 0 && sizes[c] < budget) {
        write(best, c, 0);
        writeInt(winners, c, -1);
      }
      if (c !== target && (rival < 0 || read(best, c) > read(best, rival))) rival = c;
    }
    const found = tied < 0 ? -1 : planes.find(tied);
    const own = found < 0 ? readInt(winners, target) : found;
    const lead = (found < 0 ? read(best, target) : read(scores, found)) - (rival < 0 ? 0 : read(best, rival));
    if (lead < this.unit) {
      if (own >= 0 && state.copyChance > 0 && sizes[target] < budget && state.random.uniform() < state.copyChance) {
        planes.append(target, own);
        state.copyChance *= settings.copyDecay ?? 1;
      }
      planes.add(own < 0 ? planes.append(target, -1) : own, 1, row);
      if (rival >= 0)
        planes.add(readInt(winners, rival) < 0 ? planes.append(rival, -1) : readInt(winners, rival), -1, row);
    }
    state.steps++;
    if (settings.pruneEvery && state.steps % settings.pruneEvery === 0) planes.prune(settings.pruneThreshold ?? 0);
  }

  /** The identity of the class's best hyperplane for a row, or -1. */
  private tie(row: Row, target: number): number {
    const { planes } = this.state;
    const mark = scratchMark();
    const winner = readInt(planes.winners(planes.scores(row), scratch(this.labels.count)), target);
    release(mark);
    return winner < 0 ? -1 : planes.identityOf(winner);
  }

  protected override fitSample({ rows, targets }: Sample): void {
    const { epochs, shuffle, assignment, reassignEvery = 1 } = this.settings;
    const kept = [...rows.keys()].filter((i) => this.passesGuard(rows[i]));
    const order = scratchBytes(4 * kept.length);
    const mark = scratchMark();
    let ties = kept.map(() => -1);
    for (let epoch = 0; epoch < epochs; epoch++) {
      if (assignment === "frozen" && epoch > 0 && (epoch - 1) % reassignEvery === 0) {
        const before = ties;
        ties = kept.map((i) => this.tie(rows[i], read(targets, i)));
        // With one hyperplane a class the ties never change, which says nothing of convergence.
        if (this.state.planes.state.count > this.labels.count && ties.every((tie, k) => tie === before[k])) return;
      }
      if (shuffle) core.permutation(this.state.random.ptr, order, kept.length);
      for (let turn = 0; turn < kept.length; turn++) {
        const k = shuffle ? readInt(order, turn) : turn;
        this.step(rows[kept[k]], read(targets, kept[k]), ties[k]);
        release(mark);
      }
    }
  }

  /**
   * The hyperplane to which each row, of a block that was learnt before, would be tied.
   * @hidden
   */
  ties(X: Block, y: ArrayLike<L>): number[] {
    const ties: number[] = [];
    call(() => forEachRow(X, (row, i) => ties.push(this.tie(this.adapt(row), this.labels.indexOf(y[i])))));
    return ties;
  }

  /**
   * A later pass over such a block, for data too large to `fit`.
   * @hidden
   */
  learnTied(X: Block, y: ArrayLike<L>, ties: ArrayLike<number>): void {
    const learn = (row: Row, i: number): void => {
      if (this.passesGuard(row)) this.step(this.adapt(row), this.labels.indexOf(y[i]), ties[i]);
    };
    call(() => forEachRow(X, learn));
  }
}
