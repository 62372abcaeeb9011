import { UsageError } from "../errors.js";
import { call } from "../wasm/memory.js";
import { admitThrough, Chain, fitThrough, namesThrough, stagesOption, transformThrough } from "./chain.js";
import { binaryScore } from "./classifier.js";
import type { Block, DataRecord, Input, SparseRow } from "./data.js";
import type { Terms } from "./explanation.js";
import type { ByLabel, Distribution, Forecast, Interval } from "./forecast.js";
import type { Label, Labels } from "./labels.js";
import { type AnyLearner, Learner, type Shortcut } from "./learner.js";
import { type Given, invalidOption, option } from "./options.js";
import { distributionOf, intervalOf } from "./regressor.js";
import { forEachRow, Row, stage } from "./row.js";
import type { Spec } from "./spec.js";
import type { AnyTransformer } from "./transformer.js";

const options = {
  stages: stagesOption,
  model: option<AnyLearner | undefined>(
    undefined,
    "a learner",
    (value) => value instanceof Learner,
    "The learner at the end. It is used as it is, not copied.",
  ),
};

/** The verbs that a pipeline has only if its learner does. */
const OPTIONAL_VERBS = [
  "score",
  "scores",
  "predictProba",
  "predictDistribution",
  "predictInterval",
  "wantsLabel",
  "latent",
  "observe",
  "forget",
] as const;

/** What a pipeline may find on its learner. */
interface Verbs {
  readonly labels?: Labels;
  readonly probabilistic?: boolean;
  latent?(x: Input): Float64Array;
  forget?(x: Input, y: Label): void;
}

type TargetOf<M extends AnyLearner> = Parameters<M["learn"]>[1];

/**
 * Transformers and then a learner, as one learner. Make one with `pipeline`.
 *
 * Each stage learns a row and then transforms it for the next. A stage that is fitted on a sample holds back its
 * `warmup` rows, is fitted on them, and then passes them on; until then the pipeline predicts as if it were new.
 *
 * @example
 * ```js
 * import { LogisticRegression, Pipeline, StandardScaler } from "freshet-ml";
 * const model = new Pipeline({ stages: [new StandardScaler()], model: new LogisticRegression() });
 * model.learn([1, 200], true);
 * ```
 */
export class Pipeline<M extends AnyLearner = AnyLearner> extends Learner<
  TargetOf<M>,
  ReturnType<M["predict"]>,
  typeof options
> {
  static readonly spec: Spec = {
    name: "Pipeline",
    task: "composite",
    summary: "Transformers and then a learner, as one learner.",
    options,
    uses: [Chain],
  };

  /** The rows held back for the first stage that is not ready. */
  readonly state = {
    rows: [] as (Float64Array | SparseRow | DataRecord)[],
    targets: [] as Label[],
    weights: [] as number[],
  };
  /** The transformers, with chains laid out flat. */
  readonly stages: readonly AnyTransformer[];
  readonly learner: M & Verbs;
  override readonly weighted: boolean;
  protected override readonly intake = "raw";
  private ready = false;
  private readonly shortcut: Shortcut | undefined;

  constructor(given?: Given<typeof options>) {
    super(given);
    if (!this.options.model) throw invalidOption(this.name, "model", "must be given: the learner at the end");
    const flat = (stages: readonly AnyTransformer[]): AnyTransformer[] =>
      stages.flatMap((s) => (s instanceof Chain ? flat(s.stages) : [s]));
    this.stages = flat(this.options.stages);
    this.learner = this.options.model as M;
    this.weighted = this.learner.weighted;
    this.shortcut = this.learner.shortcutBehind?.(this.stages);
    for (const verb of OPTIONAL_VERBS) if (!Reflect.get(this.learner, verb)) Reflect.set(this, verb, undefined);
  }

  override get task(): string {
    return this.learner.task;
  }

  get isClassifier(): boolean {
    return this.learner.isClassifier;
  }

  /** Whether the learner's probabilities are trained as such. */
  get probabilistic(): boolean {
    return this.learner.probabilistic ?? false;
  }

  /** @hidden */
  get labels(): Labels | undefined {
    return this.learner.labels;
  }

  /** The labels so far, in order of arrival; none for a regressor. */
  get classes(): TargetOf<M>[] {
    return [...(this.labels?.classes ?? [])];
  }

  override get rows(): number {
    return this.learner.rows + this.state.rows.length;
  }

  override get width(): number {
    return (this.stages[0] ?? this.learner).width;
  }

  override get outliers(): number {
    return this.learner.outliers;
  }

  override get rowsMayGrow(): boolean {
    return (this.stages[0] ?? this.learner).rowsMayGrow;
  }

  /** The index of the first stage that has yet to be fitted, or -1. */
  private get waiting(): number {
    if (this.ready) return -1;
    const index = this.stages.findIndex((s) => !s.isReady);
    this.ready = index < 0;
    return index;
  }

  override reset(): void {
    for (const model of [...this.stages, this.learner]) model.reset();
    this.state.rows = [];
    this.state.targets = [];
    this.state.weights = [];
    this.ready = false;
  }

  override admit(row: Row): void {
    this.learner.admit(admitThrough(this.stages, row, false));
  }

  override admitToLearn(row: Row): void {
    if (this.shortcut?.admits(row)) return;
    this.learner.admitToLearn(admitThrough(this.stages, row, true));
    const held = this.state.rows.length > 0 ? this.state.rows[0] : undefined;
    if (!(held instanceof Float64Array)) return;
    const shape = admitThrough(this.stages.slice(0, this.waiting), row, true);
    if (shape.indices === 0 && shape.width !== held.length) throw this.wrongWidth(shape.width, held.length);
  }

  admitTarget(y: unknown, pending?: Set<Label>): void {
    this.learner.admitTarget(y, pending);
    for (const s of this.stages) if (!this.ready || s.remembersTargets) s.admitTarget(y);
  }

  override admitWeight(weight: unknown): void {
    this.learner.admitWeight(weight);
  }

  acceptTarget(y: Label): number {
    return this.learner.acceptTarget(y);
  }

  override learnRow(row: Row, y: Label, weight: number): void {
    if (weight !== 1 || !this.shortcut?.learn(row, y)) this.learnFrom(0, row, y, weight);
  }

  protected override learnUsual(x: Input, y: Label): boolean {
    return this.shortcut?.learn(stage(x, this.staged), y) ?? false;
  }

  private learnFrom(first: number, row: Row, y: Label, weight: number): void {
    const { stages, waiting, state } = this;
    const end = waiting < 0 ? stages.length : waiting;
    let result = row;
    for (let i = first; i < end; i++) result = stages[i].learnAndTransform(result, y);
    if (waiting < 0) {
      this.learner.learnRow(result, y, weight);
      return;
    }
    // The learner takes note of the label now, so that it refuses one too many when it comes rather than in the replay.
    this.learner.acceptTarget(y);
    state.rows.push(result.record ? { ...result.record } : result.copyOut());
    state.targets.push(y);
    state.weights.push(weight);
    if (state.rows.length >= stages[waiting].warmup) this.endWarmup();
  }

  private endWarmup(): void {
    const { waiting } = this;
    const { rows, targets, weights } = this.state;
    if (waiting >= 0) this.stages[waiting].fit(rows, targets);
    Object.assign(this.state, { rows: [], targets: [], weights: [] });
    forEachRow(rows, (row, i) => this.learnFrom(Math.max(waiting, 0), row, targets[i], weights[i]));
  }

  /** Ends a warm-up early, and has a chunk method learn the rows that it holds. */
  override flush(): void {
    call(() => {
      while (this.state.rows.length > 0) this.endWarmup();
      this.learner.flush?.();
    });
  }

  /** Freezes every transformer; the learner goes on learning. */
  freeze(): this {
    for (const s of this.stages) s.freeze();
    return this;
  }

  /** Fits each stage in turn on the whole block, except frozen ones. A refused block changes nothing. */
  override fit(X: Block, y: ArrayLike<TargetOf<M>>, weights?: ArrayLike<number>): this {
    call(() => fitThrough(this.stages, X, y, (rows) => this.learner.fit(rows, y, weights)));
    Object.assign(this.state, { rows: [], targets: [], weights: [] });
    return this;
  }

  forecast(row: Row, detail: boolean): Forecast {
    if (this.waiting >= 0) return this.outcome.clear();
    return this.shortcut?.forecast(row, detail) ?? this.learner.forecast(transformThrough(this.stages, row), detail);
  }

  protected override admitAndForecast(row: Row, detail: boolean): Forecast {
    return this.shortcut?.forecast(row, detail) ?? super.admitAndForecast(row, detail);
  }

  override linearTerms(names: readonly string[], row?: Row, label?: Label): Terms | undefined {
    const transformed = row && this.waiting < 0 ? transformThrough(this.stages, row) : undefined;
    return this.learner.linearTerms(namesThrough(this.stages, names), transformed, label);
  }

  /**
   * Runs `use` on a user's row as the learner would get it, for a verb of the learner's own. Returns `undefined`
   * during a warm-up.
   * @hidden
   */
  through<T>(x: Input, use: (row: Row) => T): T | undefined {
    return call(() => {
      const row = stage(x, new Row());
      this.admit(row);
      return this.waiting >= 0 ? undefined : use(transformThrough(this.stages, row));
    });
  }

  /** The learner's margin between two classes. */
  score(x: Input): number {
    return binaryScore(this.learner.name, this.forecastOf(x, false));
  }

  /** The learner's margin for each class. */
  scores(x: Input): ByLabel<TargetOf<M>> {
    const forecast = this.forecastOf(x, true);
    return forecast.byLabel(forecast.margins);
  }

  /** The learner's probability for each class. */
  predictProba(x: Input): ByLabel<TargetOf<M>> {
    const forecast = this.forecastOf(x, true);
    return forecast.byLabel(forecast.probabilities);
  }

  /** The learner's mean and variance. */
  predictDistribution(x: Input): Distribution {
    return distributionOf(this.forecastOf(x, true));
  }

  /** The range that holds the target with this probability, by the learner's mean and variance. */
  predictInterval(x: Input, confidence?: number): Interval {
    return intervalOf(this.forecastOf(x, true), confidence);
  }

  /** Whether the learner asks for the row's label. During a warm-up it always does. */
  override wantsLabel(x: Input): boolean {
    return this.through(x, (row) => this.learner.wantsLabel?.(row)) ?? true;
  }

  /** The learner's latent vector; `undefined` during a warm-up. */
  latent(x: Input): Float64Array | undefined {
    return this.through(x, (row) => this.learner.latent?.(row));
  }

  /** Shows the learner an unlabelled row. */
  override observe(x: Input): void {
    this.through(x, (row) => this.learner.observe?.(row));
  }

  /** Has the learner forget a row. The stages must be frozen, or the row would no longer be the one that it learnt. */
  forget(x: Input, y: TargetOf<M>): void {
    const moving = this.stages.find((s) => !s.isFrozen);
    if (moving)
      throw new UsageError(
        "UNSUPPORTED",
        `Forgetting needs frozen stages, but ${moving.name} still learns. Call freeze() before learning the rows to forget.`,
      );
    this.through(x, (row) => this.learner.forget?.(row, y));
  }
}

/**
 * Joins transformers and, last, a learner into one model. Without a learner the result is a transformer.
 *
 * @example
 * ```js
 * import { PassiveAggressiveClassifier, pipeline, RecordEncoder, StandardScaler } from "freshet-ml";
 * const model = pipeline(new RecordEncoder(), new StandardScaler(), new PassiveAggressiveClassifier({ C: 0.1 }));
 * model.learn({ amount: 12.5, country: "FR" }, "fraud");
 * model.predict({ amount: 3, country: "DE" }); // "fraud"
 * ```
 */
export function pipeline<M extends AnyLearner>(...stages: [...AnyTransformer[], M]): Pipeline<M>;
export function pipeline(...stages: AnyTransformer[]): Chain;
export function pipeline(...stages: (AnyTransformer | AnyLearner)[]): Pipeline | Chain {
  const last = stages.at(-1);
  if (!(last instanceof Learner)) return new Chain({ stages: stages as AnyTransformer[] });
  return new Pipeline({ stages: stages.slice(0, -1) as AnyTransformer[], model: last });
}
