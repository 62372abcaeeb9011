import type { Input } from "../core/data.js";
import type { AnyLearner } from "../core/learner.js";
import { Pipeline } from "../core/pipeline.js";
import { describe, UsageError } from "../errors.js";
import { LagFeatures } from "./lag-features.js";

const MOST_STEPS = 1_000_000;

/** The `LagFeatures` among the stages of a model. */
export function lagStages(model: AnyLearner): LagFeatures[] {
  return model instanceof Pipeline ? model.stages.filter((stage) => stage instanceof LagFeatures) : [];
}

/**
 * Forecasts several steps, each from the forecasts before it, and changes nothing. `future` is the number of steps, or
 * one row for each if the model has inputs besides its lags.
 *
 * @example
 * ```js
 * import { forecastAhead, LagFeatures, pipeline, RecursiveLeastSquares } from "freshet-ml";
 * const model = pipeline(new LagFeatures({ lags: 3 }), new RecursiveLeastSquares());
 * for (let t = 0; t < 600; t++) model.learn([], t % 3);
 * forecastAhead(model, 4); // about 0, 1, 2, 0
 * ```
 */
export function forecastAhead(model: Pipeline, future: number | readonly Input[]): number[] {
  if (lagStages(model).length === 0 || model.isClassifier)
    throw new UsageError("UNSUPPORTED", "forecastAhead takes a pipeline that has LagFeatures and ends in a regressor.");
  const isCount = typeof future === "number";
  if (isCount ? !(Number.isInteger(future) && future >= 0 && future <= MOST_STEPS) : !Array.isArray(future)) {
    const expected = `a whole number of steps up to ${MOST_STEPS}, or an array of rows`;
    throw new UsageError("INVALID_OPTION", `forecastAhead takes ${expected}, not ${describe(future)}.`);
  }
  const twin = model.clone();
  const stages = lagStages(twin);
  const empty = twin.stages[0].task === "encoder" ? {} : [];
  return (isCount ? new Array<Input>(future).fill(empty) : future).map((x) => {
    const value = twin.predict(x) as number;
    for (const stage of stages) stage.remember(value);
    return value;
  });
}
