// What `train` prints for people.
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { Pipeline } from "../core/pipeline.js";
import type { Report } from "../evaluation/evaluator.js";
import { call } from "../wasm/memory.js";
import type { Influence } from "./influence.js";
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

const line = (name: string, value: number): string => `  ${name.padEnd(27)} ${figure(value).padStart(10)}\n`;

/** A block of metrics, followed by what could be had without a model. */
export function metricsText(title: string, { rows, metrics, baselines }: Report): string {
  const measured = Object.entries(metrics).map(([name, value]) => line(name, value));
  const trivial = Object.entries(baselines).map(([name, value]) => line(BASELINES[name], value));
  const measure = metrics.accuracy === undefined ? "mae" : "accuracy";
  return `${title}, ${counted(rows)} rows\n${measured.join("")}Baselines (${measure})\n${trivial.join("")}`;
}

/** How many features to list for one set of weights, for each of several classes, and for how many classes. */
const FEATURES = 10;
const FEATURES_A_CLASS = 3;
const CLASSES = 10;

/** A name from a file, without the control characters that could drive a terminal. */
const printable = (name: Label): string => String(name).replace(/\p{Cc}/gu, " ");

export interface FeatureList {
  title: string;
  weights: [name: string, weight: number][];
}

/** The largest weights of a linear model, in a list for each class; for another model, the columns that sway it most. */
export function strongestFeatures(model: AnyLearner, influence: Influence | undefined): FeatureList[] {
  const classes = (Reflect.get(model, "classes") ?? []) as Label[];
  const many = classes.length > 2;
  const listOf = (title: string, ranked: FeatureList["weights"], most: number): FeatureList[] => {
    const weights = ranked.slice(0, most).filter(([, weight]) => weight !== 0);
    return weights.length > 0 ? [{ title, weights }] : [];
  };
  const linear = (many ? classes.slice(0, CLASSES) : [undefined]).flatMap((label) => {
    const terms = call(() => model.linearTerms([], undefined, label));
    const side = terms?.label === undefined ? "" : ` for "${printable(terms.label)}"`;
    return listOf(`Strongest features${side}`, terms?.ranked(FEATURES) ?? [], many ? FEATURES_A_CLASS : FEATURES);
  });
  if (linear.length > 0 || !influence) return linear;
  return listOf("Strongest features (mean change when shuffled)", influence.measure(model), FEATURES);
}

export function featuresText(lists: readonly FeatureList[]): string {
  return lists
    .map(({ title, weights }) => `${title}\n${weights.map(([name, weight]) => line(printable(name), weight)).join("")}`)
    .join("");
}

export function forecastText(forecast: readonly number[]): string {
  return `Forecast\n${forecast.map((value, i) => line(`+${i + 1}`, value)).join("")}`;
}
