// The result of `train`, as text, JSON or a page.
import type { AnyLearner } from "../core/learner.js";
import type { Report } from "../evaluation/evaluator.js";
import type { Task } from "../io/schema.js";
import { diagnostics } from "../report/diagnostics.js";
import type { History } from "../report/history.js";
import type { Bars, Grid, Page } from "../report/page.js";
import { counted } from "./progress.js";
import { titleOf, writeReport } from "./report.js";
import {
  type FeatureList,
  featuresText,
  figure,
  finalLearner,
  forecastText,
  metricsText,
  modelLine,
} from "./summary.js";

interface Run {
  path: string;
  target: string | undefined;
  task: Task;
  /** How the metrics were measured. */
  title: string;
  model: AnyLearner;
  rows: number;
  skipped: number;
  report: Report;
  test: Report | undefined;
  /** Kept only for a page. */
  history: History | undefined;
  drifts: number[];
  features: FeatureList[];
  forecast: number[] | undefined;
}

const HEADLINES = { accuracy: "Accuracy", auc: "AUC", gMean: "G-mean", f1: "F1", mae: "MAE", rmse: "RMSE", r2: "R²" };

function metricsGrid({ title, report, test }: Run): Grid {
  const tested = new Map(Object.entries(test?.metrics ?? {}).map(([name, value]) => [name, figure(value)]));
  const rows = Object.entries(report.metrics).map(([name, value]) => [
    name,
    figure(value),
    ...(test ? [tested.get(name) ?? ""] : []),
  ]);
  return { kind: "table", title: "Metrics", header: ["", title, ...(test ? ["Test file"] : [])], rows };
}

function pageOf(run: Run, history: History): Page {
  const { path, target, title, model, report, drifts } = run;
  const metrics = new Map(Object.entries(report.metrics));
  const headlines = Object.entries(HEADLINES).filter(([name]) => metrics.has(name));
  const features = run.features.map(
    ({ title, weights }): Bars => ({ kind: "bars", title, bars: weights.map(([name, value]) => ({ name, value })) }),
  );
  return {
    title: titleOf(path),
    subtitle: `${title}. Target: ${target}. Model: ${modelLine(model)}.`,
    figures: [
      ["Rows", counted(report.rows)],
      ...headlines.map(([name, label]): [string, string] => [label, figure(metrics.get(name))]),
    ],
    sections: [
      ...(model.isOnline ? [history.learningCurve(drifts)] : []),
      ...diagnostics(history),
      ...features,
      metricsGrid(run),
    ],
  };
}

function jsonOf({ rows, skipped, task, model, report: { metrics, baselines }, drifts, test, forecast }: Run): object {
  return {
    rows,
    skipped,
    task,
    model: finalLearner(model).name,
    metrics,
    baselines,
    drifts: drifts.length > 0 ? drifts : undefined,
    test: test && { rows: test.rows, metrics: test.metrics },
    forecast,
  };
}

function textOf({ title, report, test, features, forecast }: Run): string {
  const tested = test ? `\n${metricsText("Test file", test)}` : "";
  return metricsText(title, report) + tested + featuresText(features) + (forecast ? forecastText(forecast) : "");
}

export function present(run: Run, { report, json }: { report?: string; json?: boolean }): void {
  process.stdout.write(json ? `${JSON.stringify(jsonOf(run))}\n` : textOf(run));
  if (report && run.history) writeReport(report, pageOf(run, run.history));
}
