// The charts that show where a classifier or a regressor goes wrong.
import { ClassificationMetrics, type ConfusionMatrix } from "../metrics/classification-metrics.js";
import type { Ranking } from "../metrics/score-summary.js";
import type { History } from "./history.js";
import type { Chart, Grid, Section } from "./page.js";

const MOST_POINTS = 500;
const MOST_CLASSES = 20;

/** A chart on the unit square: the model's points, and a baseline as a function of x. */
function unitChart(
  title: string,
  xLabel: string,
  yLabel: string,
  points: number[][],
  name: string,
  baseline: (x: number) => number,
): Chart {
  const spacing = Math.ceil(points.length / MOST_POINTS);
  const kept = points.filter((_, i) => i % spacing === 0 || i === points.length - 1);
  const series = [
    { label: "Model", y: kept.map(([, y]) => y) },
    { label: name, y: kept.map(([x]) => baseline(x)), style: "baseline" as const },
  ];
  return { kind: "chart", title, xLabel, yLabel, x: kept.map(([x]) => x), series, unit: true };
}

function rankingCharts({ counts }: Ranking): Chart[] {
  const steps = Array.from({ length: counts.length / 2 }, (_, i) => [counts[2 * i], counts[2 * i + 1]]);
  const [positives, negatives] = steps[steps.length - 1];
  const roc = [[0, 0], ...steps].map(([hits, alarms]) => [alarms / negatives, hits / positives]);
  const precision = steps.map(([hits, alarms]) => [hits / positives, hits / (hits + alarms)]);
  return [
    unitChart("ROC curve", "False positive rate", "True positive rate", roc, "Guessing", (x) => x),
    unitChart(
      "Precision and recall",
      "Recall",
      "Precision",
      precision,
      "Guessing",
      () => positives / (positives + negatives),
    ),
  ];
}

function calibration({ bins }: History, classes: number): Chart {
  const points = bins.filter(({ rows }) => rows > 0).map(({ rows, promised, kept }) => [promised / rows, kept / rows]);
  const xLabel = classes > 2 ? "P(predicted class)" : "P(positive class)";
  return unitChart("Calibration", xLabel, "Share that came true", points, "Ideal", (x) => x);
}

function confusion({ labels, counts }: ConfusionMatrix): Grid {
  const totals = counts.map((row) => row.reduce((sum, count) => sum + count, 0));
  const shown = [...labels.keys()].sort((a, b) => totals[b] - totals[a]).slice(0, MOST_CLASSES);
  return {
    kind: "table",
    title: "Confusion matrix",
    note: `Rows are true classes and columns predicted ones.${labels.length > MOST_CLASSES ? ` These are the commonest ${MOST_CLASSES} of ${labels.length}.` : ""}`,
    header: ["", ...shown.map((i) => String(labels[i]))],
    rows: shown.map((i) => [String(labels[i]), ...shown.map((j) => String(counts[i][j]))]),
    shades: shown.map((i) => shown.map((j) => counts[i][j] / Math.max(totals[i], 1))),
    wide: shown.length > 4,
  };
}

function residuals({ pairs }: History): Chart {
  // The first prediction is made from nothing, and would squeeze the rest into a corner.
  const sorted = pairs.items.slice(1).sort((a, b) => a[0] - b[0]);
  return {
    kind: "chart",
    title: "Residuals",
    note: "An evenly spaced sample of the rows.",
    xLabel: "Prediction",
    yLabel: "Target minus prediction",
    x: sorted.map(([prediction]) => prediction),
    series: [{ label: "Residual", y: sorted.map(([prediction, y]) => y - prediction), style: "dots" }],
  };
}

/** Every chart that applies to a run, besides its learning curve. */
export function diagnostics(history: History): Section[] {
  const { whole } = history.scoreboard;
  if (!(whole instanceof ClassificationMetrics)) return [residuals(history)];
  const ranking = whole.ranking();
  const matrix = whole.confusionMatrix();
  return [...(ranking ? rankingCharts(ranking) : []), calibration(history, matrix.labels.length), confusion(matrix)];
}
