import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { load } from "../catalog.js";
import { type AnyLearner, Learner } from "../core/learner.js";
import type { Model } from "../core/model.js";
import { located } from "../errors.js";
import { badUsage } from "./command.js";

/** Replaces a file whole or not at all, even if the process or the machine stops midway. */
export function writeAtomically(path: string, contents: Uint8Array | string): void {
  const draft = `${path}.${process.pid}.tmp`;
  const file = openSync(draft, "w");
  try {
    writeFileSync(file, contents);
    fsyncSync(file);
    closeSync(file);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function readModel(path: string): Model {
  try {
    return load<Model>(readFileSync(path));
  } catch (error) {
    throw located(error, path);
  }
}

/** Refuses a model that cannot predict a target. */
export function asLearner(model: Model): AnyLearner {
  if (model instanceof Learner) return model;
  throw badUsage(
    `${model.name} (${model.task}) does not predict a target. "freshet models" lists the classifiers and regressors.`,
  );
}

export function readLearner(path: string): AnyLearner {
  return asLearner(readModel(path));
}
