import { type Label, Labels, labelOptions, MAX_CLASSES } from "../core/labels.js";
import { Model } from "../core/model.js";
import type { Spec } from "../core/spec.js";
import { DataError, describe } from "../errors.js";
import { core } from "../wasm/modules.js";
import { type Ranking, ScoreSummary } from "./score-summary.js";
import { Window, windowOption } from "./window.js";

const options = { window: windowOption(), positive: labelOptions.positive };

/** A probability of 0 for the true class counts as this, so that one row cannot make the log loss infinite. */
const LEAST_PROBABILITY = 1e-15;

/** A metric that is not defined yet, such as the AUC of one class, is absent. */
export interface ClassificationResult {
  accuracy?: number;
  /** Of the positive class if there are two; otherwise the mean over the classes. So are `recall` and `f1`. */
  precision?: number;
  recall?: number;
  f1?: number;
  /** The geometric mean of the classes' recalls. */
  gMean?: number;
  kappa?: number;
  /** Over the rows that came with a probability. */
  logLoss?: number;
  auc?: number;
  averagePrecision?: number;
}

/** `counts[i][j]` rows of class `labels[i]` were predicted as `labels[j]`. */
export interface ConfusionMatrix {
  labels: Label[];
  counts: number[][];
}

type Entry = [y: Label, prediction: Label | undefined, score: number | undefined, probability: number | undefined];

const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/**
 * Accuracy, precision, recall, F1, G-mean, kappa, log loss, AUC, average precision and the confusion matrix of a
 * stream, in bounded memory. A row without a prediction counts as wrong. AUC and average precision use only the order
 * of the scores; they are exact up to 16,384 rows a class, and within 0.001 beyond.
 *
 * @example
 * ```js
 * import { ClassificationMetrics } from "freshet-ml";
 * const metrics = new ClassificationMetrics({ window: 1000 });
 * metrics.update(true, true, 2.5);
 * metrics.update(false, true, 0.1);
 * metrics.result(); // { accuracy: 0.5, auc: 1, ... }
 * ```
 */
export class ClassificationMetrics extends Model<typeof options> {
  static readonly spec: Spec = {
    name: "ClassificationMetrics",
    task: "metric",
    summary: "The metrics of a classifier over a stream or a window of it.",
    options,
  };

  readonly state = {
    labels: new Labels(this.name, MAX_CLASSES, { positive: this.options.positive }),
    /** For each true class, the count of each predicted class; short rows end in zeros. */
    confusion: [] as number[][],
    actual: [] as number[],
    scores: [new ScoreSummary(), new ScoreSummary()],
    loss: 0,
    lossRows: 0,
    rows: 0,
    window: new Window<Entry>(this.options.window ?? 0),
  };

  /** The number of rows given so far. */
  get rows(): number {
    return this.state.rows;
  }

  /** Adds a row: its label, the prediction, the margin of the positive class, and the probability given to `y`. */
  update(y: Label, prediction: Label | undefined, score?: number, probability?: number): void {
    const { state } = this;
    const { labels } = state;
    if (Number.isNaN(score) || (score !== undefined && typeof score !== "number")) {
      throw new DataError("INVALID_ROW", `A score must be a number, not ${describe(score)}.`);
    }
    if (probability !== undefined && !(typeof probability === "number" && probability >= 0 && probability <= 1)) {
      throw new DataError("INVALID_ROW", `A probability must be a number from 0 to 1, not ${describe(probability)}.`);
    }
    let truth = labels.indexOf(y);
    let guess = labels.indexOf(prediction);
    if (truth < 0 || (guess < 0 && prediction !== undefined)) {
      const pending = new Set<Label>();
      labels.admit(y, pending);
      if (prediction !== undefined) labels.admit(prediction, pending);
      for (const label of pending) {
        labels.add(label);
        state.confusion.push([]);
        state.actual.push(0);
      }
      truth = labels.indexOf(y);
      guess = labels.indexOf(prediction);
    }
    state.rows++;
    if (this.options.window) {
      state.window.push([y, prediction, score, probability]);
      return;
    }
    state.actual[truth]++;
    const counts = state.confusion[truth];
    while (counts.length <= guess) counts.push(0);
    if (guess >= 0) counts[guess]++;
    if (score !== undefined && labels.count <= 2) state.scores[truth].add(score);
    if (probability === undefined) return;
    state.loss -= core.log(Math.max(probability, LEAST_PROBABILITY));
    state.lossRows++;
  }

  /** These metrics, or those of the window alone. */
  private covered(): ClassificationMetrics {
    if (!this.options.window) return this;
    const { labels, window } = this.state;
    const replay = new ClassificationMetrics({ positive: this.options.positive });
    for (const label of labels.classes) replay.state.labels.add(label);
    replay.state.confusion = labels.classes.map(() => []);
    replay.state.actual = labels.classes.map(() => 0);
    for (const entry of window.entries()) replay.update(...entry);
    return replay;
  }

  /** The points of the ROC and precision-recall curves with their areas, once each of two classes has a score. */
  ranking(): Ranking | undefined {
    const { labels, scores } = this.covered().state;
    if (labels.count !== 2 || scores.some((summary) => summary.state.count === 0)) return undefined;
    return scores[labels.positiveIndex].against(scores[1 - labels.positiveIndex]);
  }

  confusionMatrix(): ConfusionMatrix {
    const { labels, confusion } = this.covered().state;
    return { labels: [...labels.classes], counts: confusion.map((counts) => confusion.map((_, j) => counts[j] ?? 0)) };
  }

  result(): ClassificationResult {
    if (this.options.window) return this.covered().result();
    const { labels, confusion, actual, rows, loss, lossRows } = this.state;
    if (rows === 0) return {};
    const hits = confusion.map((counts, i) => counts[i] ?? 0);
    const predicted = actual.map(() => 0);
    for (const counts of confusion) for (const [j, count] of counts.entries()) predicted[j] += count;
    const present = [...actual.keys()].filter((i) => actual[i] + predicted[i] > 0);
    const focus = labels.count > 2 ? present : [labels.positiveIndex].filter((i) => i < labels.count);
    const mean = (of: (i: number) => number): number => ratio(total(focus.map(of)), focus.length);
    const recalls = present.filter((i) => actual[i] > 0).map((i) => hits[i] / actual[i]);
    const accuracy = total(hits) / rows;
    const chance = total(actual.map((count, i) => (count / rows) * (predicted[i] / rows)));
    const ranking = this.ranking();
    return {
      accuracy,
      precision: mean((i) => ratio(hits[i], predicted[i])),
      recall: mean((i) => ratio(hits[i], actual[i])),
      f1: mean((i) => ratio(2 * hits[i], actual[i] + predicted[i])),
      gMean: core.exp(total(recalls.map((recall) => core.log(recall))) / recalls.length),
      kappa: ratio(accuracy - chance, 1 - chance),
      ...(lossRows > 0 && { logLoss: loss / lossRows }),
      ...(ranking && { auc: ranking.auc, averagePrecision: ranking.averagePrecision }),
    };
  }
}
