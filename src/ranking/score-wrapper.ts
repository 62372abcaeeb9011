import type { Classifier } from "../core/classifier.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { Learner } from "../core/learner.js";
import { flag, integer, invalidOption, option, type Resolved } from "../core/options.js";
import { type Row, stage } from "../core/row.js";
import { type AnyClassifier, withPositive } from "../core/wrapping.js";
import { call } from "../wasm/memory.js";
import { Vector } from "../wasm/store.js";
import { ProximalAucRanker } from "./proximal-auc-ranker.js";
import { Ranker } from "./ranker.js";

export const scoreWrapperOptions = {
  model: option<AnyClassifier | undefined>(
    undefined,
    "a classifier",
    (value) => value instanceof Learner && value.isClassifier,
    "The scorer of two classes, trained or not, which is copied. By default ProximalAucRanker.",
  ),
  window: integer(4096, 2, 1 << 24, "How many of the latest scores are kept. Make it hold dozens of the rarer class."),
  frozen: flag(false, "Leave the scorer as it is, and only fit its scores. A batch model always is."),
};

/** Wraps a scorer, and keeps the latest scores that it gave to rows before it learnt them, with their labels. */
export abstract class ScoreWrapper<L extends Label, S extends typeof scoreWrapperOptions> extends Ranker<L, S> {
  private readonly common = this.options as Resolved<typeof scoreWrapperOptions>;
  readonly state = {
    model: (this.common.model?.clone() ?? new ProximalAucRanker()) as AnyClassifier,
    /** A ring, in which larger scores are more positive and a label is 1 for the positive class, else 0. */
    scores: new Vector(),
    labels: new Vector(),
    weights: new Vector(),
    seen: 0,
    nextFit: 1,
    /** What the subclass fits. */
    fitted: new Vector(2),
  };
  private readonly trains = this.state.model.isOnline && !this.common.frozen;
  override readonly weighted: boolean = !this.trains || this.state.model.weighted;
  protected override readonly intake = "raw";

  constructor(given?: ConstructorParameters<typeof Classifier<L, S>>[0] | AnyClassifier) {
    super(withPositive(given) as undefined);
    const { classes, rows } = this.state.model;
    if (classes.length > 2) throw invalidOption(this.name, "model", `must have two classes, not ${classes.length}`);
    if (!this.trains && (rows === 0 || classes.length < 2))
      throw invalidOption(this.name, "model", "must be trained on both classes first, since it will not learn here");
    for (const label of classes) {
      this.admitTarget(label);
      this.acceptTarget(label as L);
    }
  }

  /** Fits `state.fitted` to the ring. */
  protected abstract refit(): void;

  /** The scorer, with all that it has learnt here. */
  get model(): AnyClassifier {
    return this.state.model;
  }

  override get width(): number {
    return this.model.width;
  }

  override get rowsMayGrow(): boolean {
    return this.model.rowsMayGrow;
  }

  override admit(row: Row): void {
    this.model.admit(row);
  }

  override admitToLearn(row: Row): void {
    if (this.trains) this.model.admitToLearn(row);
    else this.model.admit(row);
  }

  override admitTarget(y: unknown, pending?: Set<Label>): void {
    const before = pending && this.labels.indexOf(y) < 0 ? new Set(pending) : undefined;
    super.admitTarget(y, pending);
    this.model.admitTarget(y, before);
  }

  /** The scorer's score, turned so that larger means this model's positive class; NaN if it cannot tell two apart yet. */
  protected scoreOf(row: Row): number {
    const { model, labels } = this;
    const { value, classes } = model.forecast(row, false);
    if (classes.length < 2) return Number.NaN;
    const theirs = classes[model.labels?.positiveIndex ?? 1];
    return theirs === labels.classes[labels.positiveIndex] ? value : -value;
  }

  protected override update(row: Row, target: number, weight: number): void {
    const { state, labels } = this;
    const score = this.scoreOf(row);
    if (this.trains) this.model.learnRow(row, labels.classes[target === labels.sign(0) ? 0 : 1], weight);
    if (Number.isNaN(score)) return;
    const slot = state.seen++ % this.common.window;
    if (slot === state.scores.length)
      for (const ring of [state.scores, state.labels, state.weights]) ring.resize(slot + 1);
    state.scores.set(slot, score);
    state.labels.set(slot, Number(target === labels.orientation));
    state.weights.set(slot, weight);
    if (state.seen < state.nextFit) return;
    // Refitting when an eighth of the ring is new makes the cost of a row independent of the window.
    state.nextFit = state.seen + Math.ceil(state.scores.length / 8);
    this.refit();
  }

  /** Shows the scorer an unlabelled row, if it has a use for one. */
  override observe(x: Input): void {
    if (this.trains && this.model.observe) this.model.observe(x);
    else call(() => this.admit(stage(x, this.staged)));
  }

  /** Has the scorer learn the rows that it holds, and refits at once. */
  override flush(): void {
    if (this.trains) this.model.flush?.();
    if (this.state.seen > 0) call(() => this.refit());
  }
}
