import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { load } from "../catalog.js";
import { type AnyLearner, Learner } from "../core/learner.js";
import type { Model } from "../core/model.js";
import { located } from "../errors.js";
import { savedSchema, saveWithSchema } from "../io/saved-schema.js";
import type { Schema } from "../io/schema.js";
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

/** A model, and the schema of the file that it learnt if it was saved with one. */
export function readModelFile(path: string): { model: Model; schema: Schema | undefined } {
  try {
    const model = load<Model>(readFileSync(path));
    return { model, schema: savedSchema(model) };
  } catch (error) {
    throw located(error, path);
  }
}

export function writeModelFile(path: string, model: Model, schema: Schema | undefined): void {
  writeAtomically(path, saveWithSchema(model, schema));
}

export function readModel(path: string): Model {
  return readModelFile(path).model;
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
