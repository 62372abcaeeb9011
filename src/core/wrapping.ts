// What a model needs in order to wrap a learner: an option to hold it, and a type for either kind.
import type { Classifier } from "./classifier.js";
import { Learner } from "./learner.js";
import { type Option, option } from "./options.js";
import type { Pipeline } from "./pipeline.js";
import type { Regressor } from "./regressor.js";

/** A classifier, or a pipeline that ends in one. */
export type AnyClassifier = Classifier | Pipeline;
/** A regressor, or a pipeline that ends in one. */
export type AnyRegressor = Regressor | Pipeline;

function isOnline(value: unknown, classifier: boolean): boolean {
  return value instanceof Learner && value.isOnline && value.isClassifier === classifier;
}

/** The `model` option of a wrapper, which must clone it rather than train it. */
export function classifierOption(description: string): Option<AnyClassifier | undefined> {
  return option(undefined, "an online classifier", (value) => isOnline(value, true), description);
}

/** The `model` option of a wrapper, which must clone it rather than train it. */
export function regressorOption(description: string): Option<AnyRegressor | undefined> {
  return option(undefined, "an online regressor", (value) => isOnline(value, false), description);
}

/** Gives a wrapper's options its model's choice of the positive class, unless they have their own. */
export function withPositive(given: unknown): unknown {
  const named = given instanceof Learner ? { model: given } : given;
  const { model, positive, classes } = Object(named);
  const declared = model instanceof Learner ? (model as AnyClassifier).labels?.declared : undefined;
  return declared === undefined || positive !== undefined || classes !== undefined
    ? named
    : { ...Object(named), positive: declared };
}
