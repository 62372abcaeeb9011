import { DataError, describe, located, UsageError } from "../errors.js";
import { call, enter, explain, heap, leave, release, scratch, scratchMark, scratchOf, write } from "../wasm/memory.js";
import { Batch } from "./batch.js";
import { type Block, blockLength, type Input, isList, Matrix } from "./data.js";
import { type Explanation, type FeatureWeights, Terms } from "./explanation.js";
import { Forecast } from "./forecast.js";
import type { Label } from "./labels.js";
import { fillLane, lane } from "./lane.js";
import { forEachRow, isOrdinary, type Row, stage } from "./row.js";
import { RowModel } from "./row-model.js";
import { Sample } from "./sample.js";
import type { AnyTransformer } from "./transformer.js";

const MAX_WEIGHT = 1e15;
/** How many rows go one by one when a batch cannot be learnt whole. */
const SLOW_RUN = 16;

const single = /* @__PURE__ */ new Batch();

/** A faster way through a whole pipeline, with the same result. Where it says no, it has changed nothing. */
export interface Shortcut {
  /** Whether the row is known to need no more admitting. */
  admits(row: Row): boolean;
  forecast(row: Row, detail: boolean): Forecast | undefined;
  learn(row: Row, y: Label): boolean;
}

/** A learner of any kind. */
export type AnyLearner = Learner<Label, Label | undefined>;

/**
 * A model that learns to predict targets of type `Y`. The public verbs check everything and then use the hidden ones
 * (`admit…`, `learnRow`, `forecast`), by which pipelines and wrappers drive the learners inside them.
 */
export abstract class Learner<Y extends Label, P, S extends object = object> extends RowModel<S> {
  /**
   * Whether `update` honours a row's weight. Otherwise any weight but 1 is refused.
   * @hidden
   */
  readonly weighted: boolean = false;
  protected readonly outcome = new Forecast();

  /** Whether it predicts labels rather than numbers. */
  abstract get isClassifier(): boolean;

  /**
   * Throws unless the target could be learnt after the new labels in `pending`. Changes nothing but `pending`.
   * @hidden
   */
  abstract admitTarget(y: unknown, pending?: Set<Label>): void;

  /**
   * Takes note of an admitted target, and returns the number that `update` is given for it.
   * @hidden
   */
  abstract acceptTarget(y: Y): number;

  /**
   * Predicts an admitted row. With `detail` it also fills in margins, probabilities and variance.
   * @hidden
   */
  abstract forecast(row: Row, detail: boolean): Forecast;

  /** Learns one row. `target` is a regressor's number, a binary classifier's sign, or else a class index. */
  protected update(row: Row, target: number, weight: number): void {
    this.updateBatch?.(single.setRow(row, target, weight));
  }

  /** Learns many rows in one call to the module. A learner that has it needs no `update`. */
  protected updateBatch?(batch: Batch): void;

  /** Fits a fresh model to a whole sample, as a batch method does. */
  protected fitSample?(sample: Sample): void;

  /**
   * Fills `batch.targets` and takes note of them, or returns false, having changed nothing, if some row must go alone.
   */
  protected packTargets?(batch: Batch, y: ArrayLike<Y>, start: number): boolean;

  /** Takes note of a target like those before it and writes what `update` would get, or returns false for any other. */
  protected writeUsualTarget(_y: unknown, _to: number): boolean {
    return false;
  }

  /** Whether the guard lets a row with this target be learnt. */
  protected targetPassesGuard(_y: Y): boolean {
    return true;
  }

  /** Called by `evaluate` for each row whose label is not known yet, in methods that adapt to unlabelled rows. */
  observe?(x: Input): void;

  /** Learns from the rows that are waiting for a chunk or a warm-up to fill, in methods that hold rows back. */
  flush?(): void;

  /**
   * In a linear model, a pointer to an intercept and then a weight for each column: those of the class at `index`, or
   * with `index` 0 those of a regressor's `mean` or a two-class `margin`. It gives `featureWeights` and `explain`.
   */
  protected linearHead?(index: number): number;

  /** In an active learner, whether the row's label is worth asking for. `evaluate` learns only such rows. */
  wantsLabel?(x: Input): boolean;

  /**
   * The shortcut for a pipeline of these stages and this learner, if it has one.
   * @hidden
   */
  shortcutBehind?(stages: readonly AnyTransformer[]): Shortcut | undefined;

  /** Whether it has `learn`, rather than only `fit`. */
  get isOnline(): boolean {
    return !this.task.startsWith("batch-");
  }

  /** @hidden */
  admitWeight(weight: unknown): void {
    if (weight === 1) return;
    if (typeof weight !== "number" || !(weight >= 0 && weight <= MAX_WEIGHT)) {
      throw new DataError(
        "INVALID_WEIGHT",
        `A weight must be a number from 0 to ${MAX_WEIGHT}, not ${describe(weight)}.`,
      );
    }
    if (!this.weighted)
      throw new DataError("INVALID_WEIGHT", `${this.name} has no use for row weights. Leave the weight out.`);
  }

  /**
   * Learns a row, a target and a weight above 0 that were all admitted.
   * @hidden
   */
  learnRow(row: Row, y: Y, weight: number): void {
    if (!this.passesGuard(row) || !this.targetPassesGuard(y)) {
      this.acceptTarget(y);
      return;
    }
    this.update(this.accept(row), this.acceptTarget(y), weight);
    this.shape.state.rows++;
  }

  private requireOnline(): void {
    if (!this.isOnline)
      throw new UsageError("UNSUPPORTED", `${this.name} is a batch method. Call fit(X, y) with all the rows.`);
  }

  /** Learns one row. `weight` multiplies its loss, and 0 leaves it out. A refused row changes nothing. */
  learn(x: Input, y: Y, weight = 1): void {
    const mark = enter();
    try {
      if (weight === 1 && this.learnUsual(x, y)) return;
      if (this.rows === 0 || this.fitSample) this.requireOnline();
      const row = stage(x, this.staged);
      this.admitToLearn(row);
      this.admitTarget(y);
      this.admitWeight(weight);
      if (weight > 0) this.learnRow(row, y, weight);
    } catch (error) {
      throw explain(error);
    } finally {
      leave(mark);
    }
  }

  /**
   * Learns a dense row that is like those before it, in one call to the module. Returns false, having changed nothing,
   * for any row that needs a closer look.
   */
  protected learnUsual(x: Input, y: Y): boolean {
    if (this.updateBatch === undefined) return false;
    const { state } = this.shape;
    const { guard } = this;
    if (state.width !== state.denseWidth || !fillLane(x, state.width, guard)) return false;
    if (!this.writeUsualTarget(y, lane.targets)) return false;
    guard.state.passed++;
    this.updateBatch(lane);
    state.rows++;
    return true;
  }

  /**
   * For a shortcut: writes a usual target to the lane, if any row up to this level would pass the guard.
   * @hidden
   */
  openLane(y: Y, level: number): boolean {
    return this.guard.isClear(level) && this.writeUsualTarget(y, lane.targets);
  }

  /**
   * For a shortcut: counts the row, of this level, that it has learnt since `openLane`.
   * @hidden
   */
  closeLane(level: number): void {
    this.guard.record(level, 1);
    this.shape.state.rows++;
  }

  protected admitAndForecast(row: Row, detail: boolean): Forecast {
    this.admit(row);
    return this.forecast(row, detail);
  }

  /** Checks a user's row and predicts it. */
  protected forecastOf(x: Input, detail: boolean): Forecast {
    const mark = enter();
    try {
      return this.admitAndForecast(stage(x, this.staged), detail);
    } catch (error) {
      throw explain(error);
    } finally {
      leave(mark);
    }
  }

  /** Predicts one row, and changes nothing. Having learnt nothing, a classifier says `undefined` and a regressor 0. */
  predict(x: Input): P {
    const { label, value } = this.forecastOf(x, false);
    return (this.isClassifier ? label : value) as P;
  }

  /** Predicts each row of a block. */
  predictMany(X: Block): P[] {
    const predictions: P[] = [];
    call(() => forEachRow(X, (row) => predictions.push(this.predict(row))));
    return predictions;
  }

  /**
   * The weights, or their products with an admitted row; `undefined` unless the model is linear. `names` are those of
   * the columns, as far as they have any. A wrapper passes the call on to its model.
   * @hidden
   */
  linearTerms(names: readonly string[], row?: Row, _label?: Label): Terms | undefined {
    return this.headTerms(0, names, row);
  }

  /** The terms of one `linearHead`. */
  protected headTerms(index: number, names: readonly string[], row: Row | undefined): Terms | undefined {
    if (!this.linearHead) return undefined;
    const terms = new Terms();
    return this.rows === 0 ? terms : terms.read(this.linearHead(index), this.width, names, row && this.adapt(row));
  }

  private requireTerms(row: Row | undefined, label: Label | undefined): Terms {
    if (row) this.admit(row);
    const terms = this.linearTerms([], row, label);
    if (terms) return terms;
    throw new UsageError("UNSUPPORTED", `${this.name} has no weights by feature. Use a linear learner for that.`);
  }

  /**
   * A linear model's weights by feature name, strongest first. They apply to the rows as the learner gets them, after
   * any scaling. Of two classes they speak for the positive one; of more, name the class.
   */
  featureWeights(label?: Y): FeatureWeights {
    return call(() => this.requireTerms(undefined, label).toWeights());
  }

  /**
   * A linear model's prediction as an intercept plus one contribution a feature, strongest first. A classifier explains
   * the margin of `label`: by default the positive one of two classes, or the predicted one of more.
   */
  explain(x: Input, label?: Y): Explanation {
    return call(() => this.requireTerms(stage(x, this.staged), label).toExplanation());
  }

  protected admitTargets(count: number, y: ArrayLike<Y>, weights: ArrayLike<number> | undefined): void {
    if (!isList(y) || y.length !== count) {
      throw new DataError("INVALID_LABEL", `${count} rows need an array of ${count} targets, not ${describe(y)}.`);
    }
    if (weights !== undefined && (!isList(weights) || weights.length !== count)) {
      throw new DataError(
        "INVALID_WEIGHT",
        `${count} rows need an array of ${count} weights, not ${describe(weights)}.`,
      );
    }
    const pending = new Set<Label>();
    let i = 0;
    try {
      // Most targets repeat one of the last two that were looked at. The test avoids a branch on which, as labels are random.
      for (let latest = y[0], earlier = latest; i < count; i++) {
        const target = y[i];
        if (i > 0 && +(target === latest) | +(target === earlier)) continue;
        this.admitTarget(target, pending);
        earlier = latest;
        latest = target;
      }
      for (i = 0; weights && i < count; i++) this.admitWeight(weights[i]);
    } catch (error) {
      throw located(error, `Row ${i}`);
    }
  }

  /** Learns each row of a block, with the same result as a loop of `learn`. If one row is refused, none is learnt. */
  learnMany(X: Block, y: ArrayLike<Y>, weights?: ArrayLike<number>): void {
    call(() => {
      this.requireOnline();
      const count = blockLength(X);
      this.admitTargets(count, y, weights);
      // Checking a large matrix first would read it twice. Keeping a copy of a small model to fall back on is cheaper.
      if (this.updateBatch && X instanceof Matrix && X.data.byteLength > 262144 + 16 * this.bytesFor(X.columns)) {
        forEachRow(X, (row) => this.admitToLearn(row), 0, 1);
        this.atomically(() => this.learnBlock(X, y, weights));
      } else {
        this.admitBlock(X);
        this.learnBlock(X, y, weights);
      }
    });
  }

  private learnBlock(X: Block, y: ArrayLike<Y>, weights: ArrayLike<number> | undefined): void {
    const count = y.length;
    const learnOne = (row: Row, i: number): void => {
      if (!weights || weights[i] > 0) this.learnRow(row, y[i], weights ? weights[i] : 1);
    };
    const batch = new Batch();
    const mark = scratchMark();
    for (let start = 0; start < count; release(mark)) {
      if (this.updateBatch && this.learnBatch(batch.pack(X, start, count), y, weights, start)) {
        start += batch.rows;
      } else {
        const end = this.updateBatch ? Math.min(count, start + SLOW_RUN) : count;
        forEachRow(X, learnOne, start, end);
        start = end;
      }
    }
  }

  /** Learns a batch whole, or returns false, having changed nothing, if some row needs more than the kernel does. */
  private learnBatch(batch: Batch, y: ArrayLike<Y>, weights: ArrayLike<number> | undefined, start: number): boolean {
    const { width, denseWidth } = this.shape.state;
    const keepsSparse = this.intake === "sparse" || this.intake === "growing";
    const fits = batch.indices ? keepsSparse && batch.width <= width : batch.width === width && width === denseWidth;
    if (batch.rows === 0 || !fits || !isOrdinary(batch.level)) return false;
    if (this.shared.guard && !this.guard.isClear(batch.level)) return false;
    if (weights) {
      batch.weights = scratch(batch.rows);
      for (let i = 0; i < batch.rows; i++) {
        if (weights[start + i] === 0) return false;
        heap.f64[(batch.weights >> 3) + i] = weights[start + i];
      }
    }
    if (!this.packTargets?.(batch, y, start)) return false;
    if (this.shared.guard) this.guard.record(batch.level, batch.rows);
    this.updateBatch?.(batch);
    this.shape.state.rows += batch.rows;
    return true;
  }

  /** Forgets what was learnt and fits the block; an online method makes one pass. A refused block changes nothing. */
  fit(X: Block, y: ArrayLike<Y>, weights?: ArrayLike<number>): this {
    const refit = (): void => {
      this.reset();
      if (!this.fitSample) {
        this.learnMany(X, y, weights);
        this.flush?.();
        return;
      }
      if (blockLength(X) === 0) throw new DataError("INVALID_ROW", `${this.name} needs at least one row to fit.`);
      this.admitTargets(blockLength(X), y, weights);
      this.admitBlock(X);
      const sample = new Sample(X);
      this.acceptSample(sample);
      sample.targets = scratch(sample.count);
      for (let i = 0; i < sample.count; i++) write(sample.targets, i, this.acceptTarget(y[i]));
      sample.weights = weights ? scratchOf(weights) : 0;
      this.fitSample(sample);
    };
    call(() => this.atomically(refit));
    return this;
  }
}
