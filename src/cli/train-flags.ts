// The flags of `train`, and what can be checked of them before any row is read.
import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import type { AnyLearner } from "../core/learner.js";
import { findColumn, type Schema, type Task } from "../io/schema.js";
import { modelFlags, taskOfModel } from "./choose-model.js";
import { badUsage, type FlagValues } from "./command.js";
import { forecastFlags } from "./forecasting.js";
import { columnFlags, fileFlags, taskFlag } from "./input.js";
import { note } from "./progress.js";
import { reportFlag } from "./report.js";
import { shardFlags } from "./worker-train.js";

export const trainFlags = {
  ...columnFlags,
  ...modelFlags,
  ...forecastFlags,
  shuffle: { help: "Mix the rows first, as a file that is sorted by class needs" },
  buffer: { value: "MB", help: "The memory that --shuffle may use; 128 by default" },
  passes: { value: "N", help: "Learn the file N times; the metrics are those of the first pass" },
  delay: { value: "N", help: "Reveal each label N rows late" },
  test: { value: "FILE", help: "Also score this file, without learning it" },
  holdout: { value: "SHARE", help: "For a batch method, the share of rows to score on; 0.2 unless there is --test" },
  out: { value: "MODEL", help: "Save the model; Ctrl-C saves what was learnt so far" },
  resume: { value: "MODEL", help: "Go on from a saved model" },
  ...shardFlags,
  report: reportFlag,
  json: { help: "Print one JSON object" },
  ...fileFlags,
} as const;

export type Given = FlagValues<typeof trainFlags>;

/** The task that the flags or the resumed model settle, if any. */
export function givenTask(given: Given, resumed: AnyLearner | undefined): Task | undefined {
  const task = taskFlag(given);
  const ofModel = resumed ? (resumed.isClassifier ? "classify" : "regress") : taskOfModel(given);
  if (task && ofModel && task !== ofModel) throw badUsage(`--task is ${task}, but the model can only ${ofModel}.`);
  return task ?? ofModel ?? (given.lags === undefined ? undefined : "regress");
}

/** Finds now what would otherwise fail only after the training. */
export function checkPaths(path: string, { out, test }: Given, passes: number): void {
  const stats = (file?: string) =>
    file === undefined || file === "-" ? undefined : statSync(file, { throwIfNoEntry: false });
  if (test === "-" && path === "-") throw badUsage("Standard input cannot be both FILE and --test.");
  if (test !== undefined && test !== "-") accessSync(test, constants.R_OK);
  if (passes > 1 && (path === "-" || stats(path)?.isFile() === false))
    throw badUsage("--passes needs a file, since a pipe cannot be read again.");
  if (out === undefined) return;
  accessSync(dirname(out), constants.W_OK);
  const old = stats(out);
  if (old && (!old.isFile() || [path, test].map(stats).some((data) => data?.ino === old.ino && data.dev === old.dev))) {
    throw badUsage(
      `--out ${out} is ${old.isFile() ? "the data itself" : "not an ordinary file"}. Name a file for the model.`,
    );
  }
}

/** A resumed model reads its columns as it did before, so the flags may only repeat that. */
export function checkResumed(given: Given, { format, columns, target, weight }: Schema): void {
  const names = columns.map(({ name }) => name);
  for (const [flag, saved] of [
    ["target", target],
    ["weight", weight],
  ] as const) {
    const wanted = given[flag];
    if (wanted === undefined || format === "libsvm" || names[findColumn(names, wanted, flag)] === saved) continue;
    throw badUsage(
      `The model was trained with ${saved === undefined ? `no ${flag}` : `the ${flag} "${saved}"`}. Leave out --${flag}.`,
    );
  }
  if (given.ignore || given.categorical || given.numeric || given.text)
    note("The columns keep the types that were saved with the model.");
}
