import type { AnyLearner } from "../core/learner.js";
import type { Report } from "../evaluation/evaluator.js";
import { diagnostics } from "../report/diagnostics.js";
import type { History } from "../report/history.js";
import type { Bars, Grid, Page } from "../report/page.js";
import { counted } from "./progress.js";
import { titleOf } from "./report.js";
import { type FeatureList, figure, modelLine } from "./summary.js";

/** A run of `train`, as its report shows it. */
interface Run {
  path: string;
  target: string | undefined;
  /** How the metrics were measured. */
  title: string;
  model: AnyLearner;
  report: Report;
  test: Report | undefined;
  history: History;
  drifts: number[];
  features: FeatureList[];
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

export function trainPage(run: Run): Page {
  const { path, target, title, model, report, history, drifts } = run;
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
