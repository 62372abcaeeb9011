import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { ClassificationMetrics, type ClassificationResult } from "../metrics/classification-metrics.js";
import { RegressionMetrics, type RegressionResult } from "../metrics/regression-metrics.js";

export type Metrics = ClassificationResult &
  RegressionResult & {
    /** For an active learner, the share of the labels that it asked for, and so learnt from. */
    labelShare?: number;
  };

/** What can be had without a model: accuracies for a classifier, and mean absolute errors for a regressor. */
export interface Baselines {
  /** Always the commonest label so far. */
  majority?: number;
  /** Always the mean target so far. */
  mean?: number;
  /** Always the last label or target that was revealed. */
  last?: number;
}

/** Scores a learner's forecasts, whole and over a window, beside the trivial baselines. */
export class Scoreboard {
  readonly whole: ClassificationMetrics | RegressionMetrics;
  readonly recent: ClassificationMetrics | RegressionMetrics | undefined;
  /** Told of each forecast once it is scored. */
  watcher: ((forecast: Forecast, y: Label) => void) | undefined = undefined;
  private readonly counts = new Map<Label, { count: number }>();
  private readonly probabilistic: boolean;
  private usual: Label | undefined = undefined;
  private usualCount = 0;
  private last: Label | undefined = undefined;
  private revealed = 0;
  private usualScore = 0;
  private lastScore = 0;

  constructor(model: AnyLearner, window?: number) {
    const positive = (Reflect.get(model, "labels") as { declared?: Label } | undefined)?.declared;
    const make = (size?: number) =>
      model.isClassifier
        ? new ClassificationMetrics({ window: size, positive })
        : new RegressionMetrics({ window: size });
    this.whole = make();
    this.recent = window === undefined ? undefined : make(window);
    this.probabilistic = Reflect.get(model, "probabilistic") === true;
  }

  /** Scores a forecast, made with detail, against the truth. */
  score(forecast: Forecast, y: Label): void {
    const { whole, recent } = this;
    if (whole instanceof ClassificationMetrics) {
      const { classes, label, value } = forecast;
      // A class that the model has not met has no probability, rather than one of 0.
      const index = this.probabilistic && classes.length > 1 ? classes.indexOf(y) : -1;
      const probability = index < 0 ? undefined : forecast.probabilities[index];
      whole.update(y, label, value, probability);
      (recent as ClassificationMetrics | undefined)?.update(y, label, value, probability);
      this.usualScore += Number(y === this.usual);
      this.lastScore += Number(y === this.last);
    } else {
      const variance = Number.isNaN(forecast.variance) ? undefined : forecast.variance;
      whole.update(y as number, forecast.value, variance);
      (recent as RegressionMetrics | undefined)?.update(y as number, forecast.value, variance);
      this.usualScore += Math.abs((y as number) - Number(this.usual ?? 0));
      this.lastScore += Math.abs((y as number) - Number(this.last ?? 0));
    }
    this.watcher?.(forecast, y);
  }

  /** Lets the baselines learn a target, when the model does. */
  reveal(y: Label): void {
    this.last = y;
    this.revealed++;
    if (this.whole instanceof RegressionMetrics) {
      const mean = Number(this.usual ?? 0);
      this.usual = mean + ((y as number) - mean) / this.revealed;
      return;
    }
    let tally = this.counts.get(y);
    if (!tally) {
      tally = { count: 0 };
      this.counts.set(y, tally);
    }
    if (++tally.count <= this.usualCount) return;
    this.usual = y;
    this.usualCount = tally.count;
  }

  baselines(): Baselines {
    const { rows } = this.whole;
    if (rows === 0) return {};
    return {
      [this.whole instanceof RegressionMetrics ? "mean" : "majority"]: this.usualScore / rows,
      last: this.lastScore / rows,
    };
  }
}
