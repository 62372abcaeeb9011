import { Classifier } from "../core/classifier.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { choice, integer, optional, positive } from "../core/options.js";
import { type Row, stage } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe, UsageError } from "../errors.js";
import { call, copy, read, requireMemory, scratch, write } from "../wasm/memory.js";
import { core, linear } from "../wasm/modules.js";
import { Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { ClassSums, triangleLength } from "./class-sums.js";

const options = {
  C: positive(100, "The weight of the squared errors beside that of the squared weights."),
  weighting: choice(["balanced", "none"], "Weight each class by the share of the others, or weight all rows alike."),
  window: optional(integer(1, 1, 10_000_000, "Keep only this many of the latest rows. By default none is forgotten.")),
  chunkSize: integer(1, 1, 1_000_000, "Solve only after this many rows. With 1, every prediction is up to date."),
};

/**
 * A linear least-squares classifier whose class weights follow the stream. It always equals the batch fit to the rows
 * that it holds, so it can `forget` a row, slide a `window`, and be merged, all exactly. Learning a row costs the square
 * of the width; the first prediction after it costs the cube, for each class beyond two. Raise `chunkSize` for wide rows.
 *
 * Pang, Zhu, Chen, Sarrafzadeh, Ban and Inoue, "Dynamic Class Imbalance Learning for Incremental LPSVM".
 *
 * @example
 * ```js
 * import { ClassBalancedProximalSvmClassifier } from "freshet-ml";
 * const model = new ClassBalancedProximalSvmClassifier({ C: 1 });
 * model.learnMany([[2], [0], [-1]], [true, false, false]);
 * model.forget([-1], false);
 * model.score([3]); // 1
 * ```
 */
export class ClassBalancedProximalSvmClassifier<const L extends Label = Label> extends Classifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "ClassBalancedProximalSvmClassifier",
    task: "multiclass",
    summary: "A class-balanced linear least-squares classifier that can forget rows and be merged, exactly.",
    citation: 'Pang, Zhu, Chen, Sarrafzadeh, Ban and Inoue, "Dynamic Class Imbalance Learning for Incremental LPSVM"',
    options,
  };

  /** A row of `ring` is a class, a weight and the values. `heads` is kept only between chunks of more than one row. */
  readonly state = { sums: new ClassSums(), ring: new Table(), heads: new Vector() };
  override readonly weighted = true;
  protected override readonly intake = "expanding";
  protected override readonly tooWideRemedy = 'Use fewer columns or a smaller "window", or a diagonal learner.';
  /** The solution for the present sums; empty until a prediction needs it. */
  private readonly latest = new Vector();

  override restored(): void {
    this.latest.resize(0);
  }

  protected override bytesFor(width: number, classes: number = this.labels.count): number {
    return 8 * ((Math.max(classes, 2) + 4) * triangleLength(width) + (this.options.window ?? 0) * (width + 2));
  }

  protected override resize(width: number): void {
    this.state.sums.grow(this.labels.count, width);
    this.invalidate();
  }

  protected override resizeClasses(): void {
    this.resize(this.width);
  }

  private invalidate(): void {
    this.latest.resize(0);
    this.state.heads.resize(0);
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { window, chunkSize } = this.options;
    const hadRows = this.state.sums.state.rows[target] > 0;
    this.state.sums.add(target, row.values, row.count, weight);
    if (window) this.slide(row, target, weight, window);
    this.latest.resize(0);
    const due = (this.rows + 1) % chunkSize === 0 || !hadRows || this.state.heads.length === 0;
    if (chunkSize > 1 && due) this.solveInto(this.state.heads);
  }

  private slide({ values, count }: Row, target: number, weight: number, window: number): void {
    const { ring, sums } = this.state;
    const replay = (slot: number, sign: number): void =>
      sums.add(read(ring.row(slot), 0), ring.row(slot) + 16, count, sign * read(ring.row(slot), 1));
    const slot = this.rows % window;
    ring.grow(slot + 1, count + 2);
    if (this.rows >= window) replay(slot, -1);
    write(ring.row(slot), 0, target);
    write(ring.row(slot), 1, weight);
    copy(ring.row(slot) + 16, values, count);
    if (slot < window - 1) return;
    // Summing afresh once a lap keeps rounding from building up over an endless stream.
    for (let index = 0; index < this.labels.count; index++) sums.clear(index);
    for (let i = 0; i < window; i++) replay(i, 1);
  }

  private refuseWindow(verb: string): void {
    if (this.options.window === undefined) return;
    throw new UsageError("UNSUPPORTED", `${this.name} cannot ${verb} while it slides a window. Leave out "window".`);
  }

  /**
   * Takes out a row that was learnt, with the same label and weight, as if it had never come. The model keeps no rows,
   * so it can refuse only one that plainly was not learnt, such as an enormous one that the guard left out.
   */
  forget(x: Input, y: L, weight = 1): void {
    call(() => {
      this.refuseWindow("forget a row");
      const staged = stage(x, this.staged);
      this.admit(staged);
      this.admitWeight(weight);
      if (weight === 0) return;
      const { sums } = this.state;
      const index = this.labels.indexOf(y);
      const row = this.rows > 0 && this.widthAfter(staged) === this.width ? this.adapt(staged) : undefined;
      if (!row || !sums.mayHold(index, row.values, weight)) {
        const remedy = "Forget only rows that were learnt, each with its label and weight.";
        throw new DataError("INVALID_ROW", `${this.name} holds no such row with the label ${describe(y)}. ${remedy}`);
      }
      sums.add(index, row.values, row.count, -weight);
      this.shape.state.rows--;
      this.invalidate();
    });
  }

  /**
   * Adds the rows of other models with the same options, matching classes by label. A refusal changes nothing.
   * @hidden
   */
  absorb(others: readonly this[]): void {
    this.refuseWindow("be merged");
    const absorbOne = (other: this): void => {
      const { state } = this.shape;
      const { denseWidth } = other.shape.state;
      if (denseWidth >= 0 && state.denseWidth >= 0 && denseWidth !== state.denseWidth)
        throw this.wrongWidth(denseWidth, state.denseWidth);
      requireMemory(this.bytesFor(other.width), `${this.name} on ${other.width} columns`, this.tooWideRemedy);
      state.denseWidth = Math.max(state.denseWidth, denseWidth);
      this.growTo(other.width);
      for (const [index, label] of other.labels.classes.entries()) {
        this.admitTarget(label);
        this.state.sums.addSums(this.acceptTarget(label), other.state.sums, index);
      }
      this.guard.record(other.guard.state.peak, other.guard.state.passed);
      state.rows += other.rows;
      this.invalidate();
    };
    call(() => this.atomically(() => others.filter((other) => other.rows > 0).forEach(absorbOne)));
  }

  /** Brings the predictions up to date, when `chunkSize` is above 1. */
  override flush(): void {
    if (this.state.heads.length > 0) call(() => this.solveInto(this.state.heads));
  }

  private solveInto(heads: Vector): void {
    const count = this.labels.count > 2 ? this.labels.count : 1;
    heads.resize(count * (this.width + 1));
    this.state.sums.solve(heads.ptr, count, this.options.C, this.options.weighting === "balanced");
  }

  private head(index: number): number {
    const heads = this.state.heads.length > 0 ? this.state.heads : this.latest;
    if (heads.length === 0) this.solveInto(heads);
    return heads.ptr + 8 * index * (this.width + 1);
  }

  private headMargin(index: number, { values, count }: Row): number {
    return linear.headMargin(this.head(index), values, 0, count);
  }

  protected override linearHead(index: number): number {
    const out = scratch(this.width + 1);
    core.scale(out, this.labels.count > 2 ? 1 : this.labels.sign(0), this.head(index), this.width + 1);
    return out;
  }

  protected override margin(row: Row): number {
    const [first, second] = this.state.sums.state.rows;
    // A lone class has no weight, and so no solution to speak of.
    return this.labels.sign(0) * (first > 0 && second > 0 ? this.headMargin(0, row) : first > 0 ? 1 : -1);
  }

  protected margins(row: Row, out: number): void {
    const { rows } = this.state.sums.state;
    let lowest = 0;
    for (const index of rows.keys()) {
      write(out, index, this.headMargin(index, row));
      lowest = Math.min(lowest, read(out, index));
    }
    // A class with no rows left scores 0, which could win.
    for (const [index, count] of rows.entries()) if (count === 0) write(out, index, lowest - 1);
  }
}
