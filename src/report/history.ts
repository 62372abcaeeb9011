import type { Forecast } from "../core/forecast.js";
import type { Label } from "../core/labels.js";
import type { Scoreboard } from "../evaluation/scoreboard.js";

import type { Chart } from "./page.js";

const MOST_CHECKPOINTS = 400;
const MOST_PAIRS = 2000;
const CALIBRATION_BINS = 10;

/** The rows so far, and the summed scores of the model, the usual target and the last target. */
type Checkpoint = [rows: number, model: number, usual: number, last: number];

/** Keeps every item until there are `most`, and from then on an evenly spaced sample. */
class Thinned<T> {
  items: T[] = [];
  private spacing = 1;

  constructor(private readonly most: number) {}

  /** Whether to `add` the item at this position, counted from 1. */
  wants(position: number): boolean {
    return position % this.spacing === 0;
  }

  add(item: T): void {
    if (this.items.push(item) < this.most) return;
    this.items = this.items.filter((_, i) => i % 2 === 1);
    this.spacing *= 2;
  }
}

/** Watches a scoreboard, and keeps in bounded memory what the charts of a training run need. */
export class History {
  /** A regressor's predictions with their targets. */
  readonly pairs = new Thinned<[prediction: number, y: number]>(MOST_PAIRS);
  /** By predicted probability: the rows, the sum of their probabilities, and how many came true. */
  readonly bins = Array.from({ length: CALIBRATION_BINS }, () => ({ rows: 0, promised: 0, kept: 0 }));
  private readonly checkpoints = new Thinned<Checkpoint>(MOST_CHECKPOINTS);
  private total = 0;

  constructor(readonly scoreboard: Scoreboard) {
    scoreboard.watcher = (forecast, y) => this.record(forecast, y);
  }

  private record({ label, value, classes, probabilities }: Forecast, y: Label): void {
    const { whole } = this.scoreboard;
    if ("ranking" in whole) {
      this.total += Number(label === y);
      // Of two classes the chart follows the positive one, and of more the predicted one.
      const { labels } = whole.state;
      const followed = classes.length === 2 ? labels.classes[labels.positiveIndex] : label;
      const probability = classes.length > 1 ? probabilities[classes.indexOf(followed as Label)] : undefined;
      if (probability !== undefined) {
        const bin = this.bins[Math.min(Math.floor(probability * CALIBRATION_BINS), CALIBRATION_BINS - 1)];
        bin.rows++;
        bin.promised += probability;
        bin.kept += Number(y === followed);
      }
    } else {
      this.total += Math.abs((y as number) - value);
      if (this.pairs.wants(whole.rows)) this.pairs.add([value, y as number]);
    }
    if (!this.checkpoints.wants(whole.rows)) return;
    const { majority, mean, last = 0 } = this.scoreboard.baselines();
    this.checkpoints.add([whole.rows, this.total, (majority ?? mean ?? 0) * whole.rows, last * whole.rows]);
  }

  /** The accuracy or the mean absolute error over a sliding stretch of rows, beside the baselines'. */
  learningCurve(marks: number[] = []): Chart {
    const points: Checkpoint[] = [[0, 0, 0, 0], ...this.checkpoints.items];
    const spacing = points[1]?.[0] ?? 1;
    const reach = Math.max(Math.round(points.length / 25), Math.ceil(100 / spacing));
    const curve = (column: number): number[] =>
      points.slice(1).map((point, i) => {
        const start = points[Math.max(0, i + 1 - reach)];
        return (point[column] - start[column]) / (point[0] - start[0]);
      });
    const classifying = "ranking" in this.scoreboard.whole;
    return {
      kind: "chart",
      title: "Learning curve",
      note: `Each row is predicted before it is learnt. A point covers the last ${reach * spacing} rows.${marks.length > 0 ? " Vertical lines mark drift." : ""}`,
      xLabel: "Rows",
      yLabel: classifying ? "Accuracy" : "Mean absolute error",
      x: points.slice(1).map(([rows]) => rows),
      series: [
        { label: "Model", y: curve(1) },
        { label: classifying ? "Commonest label" : "Mean", y: curve(2), style: "baseline" },
        { label: classifying ? "Last label" : "Last target", y: curve(3), style: "baseline" },
      ],
      marks,
      wide: true,
    };
  }
}
