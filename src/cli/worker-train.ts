// What `train` does with --workers or --redis.
import type { ShardOptions, ShardResult } from "../cluster/train.js";
import type { AnyLearner } from "../core/learner.js";
import type { ExampleFile } from "../io/examples.js";
import { invalidFile } from "../io/log.js";
import { featureColumns } from "../io/schema.js";
import { badUsage, type FlagValues, numberFlag } from "./command.js";
import { type InputFlags, tableOptions } from "./input.js";
import { note, Progress } from "./progress.js";

/** Ridge regression costs the square of the width, which stays small up to here. */
const RIDGE_WIDTH = 512;

export const shardFlags = {
  workers: { value: "N", help: "Learn N shards of the file on threads, and merge them" },
  redis: { value: "URL", help: 'Queue the shards (8, or --workers) for "freshet worker" processes' },
  prefix: { value: "ROWS", help: "With shards, the rows that fit the encoder and the scaler; 10000 by default" },
} as const;

type Given = FlagValues<typeof shardFlags> & InputFlags & { readonly model?: string };

/** Whether the flags ask for shards. It refuses those that cannot go with them. */
export function wantsShards(given: Given): boolean {
  const wanted = given.workers !== undefined || given.redis !== undefined;
  const odd = ["resume", "passes", "report"].find((flag) => flag in given);
  if (wanted && odd) throw badUsage(`Shards make one pass from scratch, apart. Leave out --${odd}.`);
  if (!wanted && given.prefix) throw badUsage("--prefix goes with --workers or --redis.");
  return wanted;
}

/** The flags, with a model that can merge if they name none. */
export function withMergeableModel<G extends Given>(given: G, { task, schema }: ExampleFile): G {
  const isWide =
    (schema.width ?? schema.columns.length) > RIDGE_WIDTH || featureColumns(schema).some(({ type }) => type === "text");
  const regressor = isWide ? "TargetScaler" : "RecursiveLeastSquares";
  return { ...given, model: given.model ?? (task === "classify" ? "LogisticRegression" : regressor) };
}

/** Trains in place of a pass over `data`, to whose log it adds what the shards skipped. */
export async function trainShards(
  model: AnyLearner,
  path: string,
  data: ExampleFile,
  given: Given,
  options: ShardOptions,
): Promise<ShardResult<AnyLearner>> {
  const { strict, format, delimiter, header, encoding } = tableOptions(path, given);
  const progress = new Progress();
  data.close();
  const { trainInShards } = await import("../cluster/train.js");
  const result = await trainInShards(model, path, {
    ...options,
    shards: numberFlag("workers", given.workers, 1, 10_000),
    prefix: numberFlag("prefix", given.prefix, 1, 10_000_000),
    redis: given.redis,
    reader: { strict, format, delimiter, header, encoding },
    schema: data.schema,
    onNote: note,
  }).catch((error) => {
    throw options.signal?.aborted
      ? invalidFile("Interrupted. Shards are merged at the end, so nothing was saved.")
      : error;
  });
  Object.assign(data.log.reasons, result.reasons);
  data.log.skipped = Object.values(result.reasons).reduce((sum, count) => sum + count, 0);
  data.log.badCells = result.badCells;
  progress.finish(result.report.rows);
  return result;
}
