// What `train` prints for people.
import type { AnyLearner } from "../core/learner.js";
import { Pipeline } from "../core/pipeline.js";
import type { Report } from "../evaluation/evaluator.js";
import { counted } from "./progress.js";

const BASELINES: Record<string, string> = {
  majority: "always the commonest label",
  mean: "always the mean",
  last: "always the last target",
};

export function figure(value: number): string {
  const size = Math.abs(value);
  return size >= 1e9 || (size < 1e-3 && size > 0) ? value.toExponential(3) : value.toFixed(size >= 1000 ? 1 : 4);
}

/** The learner at the end of a pipeline, or the model itself. */
export function finalLearner(model: AnyLearner): AnyLearner {
  return model instanceof Pipeline ? finalLearner(model.learner) : model;
}

/** The names of a model's stages and its learner. */
export function modelLine(model: AnyLearner): string {
  return model instanceof Pipeline
    ? [...model.stages.map(({ name }) => name), modelLine(model.learner)].join(" → ")
    : model.name;
}

/** The one metric to watch. */
export function headline({ metrics }: Report): string {
  return metrics.accuracy === undefined ? `mae ${figure(metrics.mae ?? 0)}` : `accuracy ${figure(metrics.accuracy)}`;
}

/** A block of metrics, followed by what could be had without a model. */
export function metricsText(title: string, { rows, metrics, baselines }: Report): string {
  const line = (name: string, value: number): string => `  ${name.padEnd(28)}${figure(value).padStart(10)}\n`;
  const measured = Object.entries(metrics).map(([name, value]) => line(name, value));
  const trivial = Object.entries(baselines).map(([name, value]) => line(BASELINES[name], value));
  const measure = metrics.accuracy === undefined ? "mae" : "accuracy";
  return `${title}, ${counted(rows)} rows\n${measured.join("")}Baselines (${measure})\n${trivial.join("")}`;
}
