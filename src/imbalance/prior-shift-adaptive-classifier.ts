import { Classifier } from "../core/classifier.js";
import type { Block } from "../core/data.js";
import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import { positive } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import type { AnyClassifier } from "../core/wrapping.js";
import { call } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { ClassCounts } from "./class-counts.js";
import { memberOption } from "./committee.js";
import { LikelihoodRatioEnsemble } from "./likelihood-ratio-ensemble.js";
import { logit } from "./odds.js";
import { OnlinePriorTracker, trackerOptions } from "./online-prior-tracker.js";
import { WrappingClassifier } from "./wrapping-classifier.js";

const options = {
  model: {
    ...memberOption,
    description: "The untrained probabilistic classifier, batch or online. By default LikelihoodRatioEnsemble.",
  },
  costRatio: positive(1, "The cost of a false positive over that of a false negative."),
  ...trackerOptions,
  rule: { ...trackerOptions.rule, default: "obil" as "obil" | "em" },
};

/**
 * A probabilistic classifier whose threshold follows the share of positives among the unlabelled rows shown to
 * `observe`. It suits a stream in which each class looks the same but their mix changes. It has `learn` if its model
 * does, and otherwise only `fit`. With the defaults it is the paper's OBIL.
 *
 * Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks".
 *
 * @example
 * ```js
 * import { LogisticRegression, PriorShiftAdaptiveClassifier, waveformStream } from "freshet-ml";
 * const model = new PriorShiftAdaptiveClassifier({ model: new LogisticRegression(), rule: "em" });
 * for (const [x, y] of waveformStream({ positiveShare: 0.05 })) model.learn(x, y === 1);
 * for (const [x] of waveformStream({ rows: 2000, positiveShare: 0.4, seed: 1 })) model.observe(x);
 * model.prior; // about 0.45
 * ```
 */
export class PriorShiftAdaptiveClassifier<const L extends Label = Label> extends WrappingClassifier<L, typeof options> {
  static readonly spec: Spec = {
    name: "PriorShiftAdaptiveClassifier",
    task: "batch-binary",
    summary: "A probabilistic classifier whose threshold follows the class mix of unlabelled rows.",
    citation: 'Alsulaimawi, "Online Bayesian Imbalanced Learning with Bregman-Calibrated Deep Networks"',
    options,
    uses: [LikelihoodRatioEnsemble, OnlinePriorTracker],
  };

  /** The tracker follows the class of sign +1. It starts, from the training share, at the first row that is observed. */
  readonly state = {
    model: this.copyOf(this.options.model ?? new LikelihoodRatioEnsemble()),
    counts: new ClassCounts(),
    tracker: undefined as OnlinePriorTracker | undefined,
  };
  override readonly probabilistic = this.state.model.probabilistic;

  protected get inner(): AnyClassifier[] {
    return [this.state.model];
  }

  protected override get mostClasses(): number {
    return 2;
  }

  override get task(): string {
    return this.state.model.isOnline ? "binary" : "batch-binary";
  }

  private get trainingShare(): number {
    const { counts } = this.state;
    return (counts.of(1) || 0.5) / ((counts.of(1) || 0.5) + (counts.of(-1) || 0.5));
  }

  private get share(): number {
    return this.state.tracker?.prior ?? this.trainingShare;
  }

  /** The present estimate of the share of the positive class. */
  get prior(): number {
    return this.labels.orientation > 0 ? this.share : 1 - this.share;
  }

  protected override update(row: Row, target: number): void {
    this.state.counts.add(this.labels.sign(target));
    this.state.model.learnRow(row, this.labels.classes[target], 1);
  }

  /** Forgets what was learnt and observed, and fits the model to the block. A refused block changes nothing. */
  override fit(X: Block, y: ArrayLike<L>, weights?: ArrayLike<number>): this {
    const refit = (): void => {
      this.reset();
      this.state.model.fit(X, y);
      this.admitTargets(y.length, y, weights);
      for (let i = 0; i < y.length; i++) this.state.counts.add(this.labels.sign(this.acceptTarget(y[i])));
      this.shape.state.rows = y.length;
    };
    call(() => this.atomically(refit));
    return this;
  }

  /** The log likelihood ratio of the class of sign +1: the model's log odds less those of its training rows. */
  private logRatio(row: Row): number {
    const said = this.state.model.forecast(row, true);
    const first = this.probabilityIn(said, 0);
    return said.classes.length < 2 ? 0 : this.labels.sign(0) * logit(first) - logit(this.trainingShare);
  }

  protected override observeRow(row: Row): void {
    const { state } = this;
    if (state.counts.of(state.counts.rare) === 0) return;
    const { rule, learningRate, maxStep, confidence, posteriorWeight, window } = this.options;
    const prior = this.trainingShare;
    state.tracker ??= new OnlinePriorTracker({
      prior,
      rule,
      learningRate,
      maxStep,
      confidence,
      posteriorWeight,
      window,
    });
    state.tracker.update(this.logRatio(row));
    super.observeRow(row);
  }

  override forecast(row: Row, detail: boolean): Forecast {
    return Classifier.prototype.forecast.call(this, row, detail);
  }

  protected override margin(row: Row): number {
    return this.logRatio(row) + logit(this.share);
  }

  protected override threshold(): number {
    return this.labels.orientation * core.log(this.options.costRatio);
  }

  protected override probability(margin: number): number {
    return core.sigmoid(margin);
  }
}
