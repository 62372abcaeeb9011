import type { Model } from "../core/model.js";
import { FreshetError } from "../errors.js";
import { merge } from "../merge/merge.js";
import { badUsage, command } from "./command.js";
import { readModel, writeAtomically } from "./model-file.js";
import { counted, note } from "./progress.js";

function mergeFiles(paths: string[]): Model {
  const models = paths.map(readModel);
  try {
    return merge(models);
  } catch (error) {
    if (error instanceof FreshetError) {
      error.message = error.message.replace(/\bmodel (\d+)/gi, (_, index) => paths[index]);
    }
    throw error;
  }
}

export const main = command({
  usage: "merge MODEL...",
  about:
    "Joins models that learnt different rows, each from scratch. Pipelines must share their encoder and scaler:\n" +
    '"freshet train --workers N" arranges that, and merges by itself.',
  flags: { out: { value: "MODEL", help: "Where to save the result; required" } },
  run(paths, { out }) {
    if (!out) throw badUsage("Say where to save the result, with --out MODEL.");
    const merged = mergeFiles(paths);
    writeAtomically(out, merged.save());
    note(
      `Merged ${counted(paths.length)} models, of ${counted(Reflect.get(merged, "rows"))} rows in all, into ${out}.`,
    );
  },
});
