// What `train` does with --lags and --horizon.
import type { ModelSpec } from "../catalog.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import type { AnyLearner } from "../core/learner.js";
import { Evaluator } from "../evaluation/evaluator.js";
import { lagStages } from "../preprocessing/forecast-ahead.js";
import { badUsage } from "./command.js";

export const forecastFlags = {
  lags: { value: "N|A,B,...", help: "Also predict from the last N targets, or from those so many rows back" },
  horizon: { value: "N", help: "With --lags, forecast N rows past the end of the file" },
} as const;

/** The stage that --lags asks for. */
export function lagSpec(text: string): ModelSpec {
  if (!/^\d+(,\d+)*,?$/.test(text)) throw badUsage(`--lags takes a number, or a list such as 1,24, not "${text}".`);
  const lags = text.includes(",") ? text.split(",").filter(Boolean).map(Number) : Number(text);
  return { name: "LagFeatures", options: { lags } };
}

/** Refuses what has no sense for a model with lags, or without them. */
export function checkForecasting(model: AnyLearner, given: { horizon?: string }, outOfOrder: boolean): void {
  const hasLags = lagStages(model).length > 0;
  if (given.horizon !== undefined && (!hasLags || model.isClassifier))
    throw badUsage("--horizon needs a regressor with --lags.");
  if (hasLags && (outOfOrder || !model.isOnline))
    throw badUsage(
      "Lags need the rows once and in order. Use an online model, and leave out --shuffle, --passes and --workers.",
    );
}

/** Scores a test file without learning it. A series goes on through the file, so each row is forecast one step ahead. */
export class TestEvaluator extends Evaluator {
  private readonly stages = lagStages(this.model);

  constructor(model: AnyLearner) {
    super(lagStages(model).length > 0 ? model.clone() : model, { learn: false });
  }

  override step(x: Input, y: Label | null | undefined, weight?: number): void {
    super.step(x, y, weight);
    for (const stage of this.stages) stage.remember(y as number);
  }
}
