import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { Chain } from "../core/chain.js";
import type { Input } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { type AnyLearner, Learner } from "../core/learner.js";
import { type Given, integer, option, optional, resolveOptions } from "../core/options.js";
import { Pipeline } from "../core/pipeline.js";
import { DataError, UsageError } from "../errors.js";
import type { Report } from "../evaluation/evaluator.js";
import { keep, openExamples } from "../io/examples.js";
import { invalidFile } from "../io/log.js";
import type { Schema } from "../io/schema.js";
import { requireMergeable } from "../merge/merge.js";
import type { ClassificationMetrics } from "../metrics/classification-metrics.js";
import { fingerprint, planBlocks } from "./blocks.js";
import { type Learnt, pack, type ReaderOptions, type ShardJob, unpack } from "./jobs.js";
import { compressors, localFile } from "./local-file.js";
import { noteOption, runOnRedis } from "./redis.js";
import { runOnThreads } from "./threads.js";

const anObject = <T>(value: T, description: string) =>
  option(value, "an object", (given) => typeof given === "object" && given !== null, description);

const trainOptions = {
  shards: integer(8, 1, 10_000, "The number of parts that are learnt apart. The result depends on it."),
  redis: optional(
    option("", "a URL", (value) => typeof value === "string", "Queue the shards there. By default threads learn them."),
  ),
  prefix: integer(10_000, 1, 10_000_000, "The rows on which a pipeline's stages are fitted before they are frozen."),
  reader: anObject<ReaderOptions>(
    {},
    'The options of `openExamples` that are plain data, such as { target: "price" }.',
  ),
  schema: anObject<Schema | undefined>(undefined, "The columns. By default they are inferred."),
  shuffle: anObject<ShardJob["shuffle"]>(
    undefined,
    "Mix each shard's rows first, in a buffer of { bytes } by { seed }.",
  ),
  delay: integer(0, 0, 10_000_000, "How many more rows a shard predicts before it learns a row's label."),
  signal: anObject<AbortSignal | undefined>(undefined, "Gives up, and rejects with its reason."),
  onNote: noteOption,
};

export type ShardOptions = Given<typeof trainOptions>;

/** The merged model, and what the shards found. */
export interface ShardResult<M> extends Pick<Learnt, "reasons" | "badCells" | "sorted"> {
  readonly model: M;
  /** The shards' test-then-train metrics, pooled. */
  readonly report: Report;
}

/** The first rows of a file, its schema, and the line on which its rows start. */
async function readPrefix(path: string, reader: ReaderOptions, schema: Schema | undefined, count: number) {
  const [X, y]: [Input[], Label[]] = [[], []];
  let firstLine = Number.POSITIVE_INFINITY;
  const onSkip = (line: number): void => {
    firstLine = Math.min(firstLine, line);
  };
  const enough = new AbortController();
  const data = await openExamples(await localFile(path), {
    name: path,
    ...reader,
    compressors,
    schema,
    onSkip,
    signal: enough.signal,
  });
  await data
    .forEach((x, target, _weight, line) => {
      onSkip(line);
      if (X.length < count) X[y.push(target as Label) - 1] = keep(x);
      else enough.abort();
    })
    .catch((error) => {
      if (error !== enough.signal.reason) throw error;
    });
  if (X.length === 0) throw invalidFile("No row with a target was read.");
  return { X, y, firstLine, schema: data.schema };
}

/**
 * Learns a file in shards, on threads or on the workers of a Redis queue, and merges them. Both give the same bits. The
 * model must be untrained and able to `merge`; it is left as it is. A pipeline's stages are fitted on the first rows and
 * frozen, unless they are frozen already.
 *
 * @example
 * ```js
 * import { ArowClassifier, pipeline, RecordEncoder, StandardScaler } from "freshet-ml";
 * import { trainInShards } from "freshet-ml/cluster";
 * const untrained = pipeline(new RecordEncoder(), new StandardScaler(), new ArowClassifier());
 * const learnFile = (path) => trainInShards(untrained, path, { shards: 4, reader: { target: "fraud" } });
 * ```
 */
export async function trainInShards<M extends AnyLearner>(
  untrained: M,
  file: string,
  given?: ShardOptions,
): Promise<ShardResult<M>> {
  const { shards, redis, prefix, reader, shuffle, delay, signal, onNote, ...options } = resolveOptions(
    "trainInShards",
    trainOptions,
    given,
  );
  if (!(untrained instanceof Learner) || untrained.rows > 0) {
    throw new UsageError("UNSUPPORTED", "Shards start from an untrained learner, or each would count its rows again.");
  }
  requireMergeable(untrained);
  if (file === "-" || !(await stat(file)).isFile()) {
    throw new UsageError("UNSUPPORTED", "Shards need a file, since a pipe cannot be read twice. Save it first.");
  }
  const path = resolve(file);
  const model = untrained.clone();
  // A shard must have rows enough for the reader to know its layout again.
  const least = Math.min(50 * shards, prefix);
  const wanted = model instanceof Pipeline ? prefix : least;
  const { X, y, firstLine, schema } = await readPrefix(path, reader, options.schema, wanted);
  if (model instanceof Pipeline) new Chain({ stages: model.stages }).fit(X, y).freeze();
  const common = {
    path,
    fingerprint: fingerprint(path),
    schema,
    reader,
    model: pack(model),
    shards,
    shuffle,
    delay,
  };

  async function run(blocks: ShardJob["blocks"]): Promise<Learnt> {
    if (!blocks && shards > 1)
      onNote("Each shard reads the whole file, which cannot be cut; only the learning is shared.");
    const jobs = Array.from({ length: shards }, (_, shard) => ({ ...common, shard, blocks }));
    const running = redis === undefined ? runOnThreads(jobs, signal) : runOnRedis(jobs, redis, onNote, signal);
    const outcome = await running.catch((error) => Promise.reject(signal?.aborted ? signal.reason : error));
    if (!("failure" in outcome)) return outcome;
    // A cut may have fallen inside a quoted cell. If the fault is the file's own, a whole reading tells its true line.
    if (outcome.failure.inBlocks) return run(undefined);
    throw new DataError(outcome.failure.code, outcome.failure.message);
  }
  const canCut = reader.encoding === undefined && X.length >= least;
  const learnt = await run(canCut ? planBlocks(path, schema.format, firstLine, shards) : undefined);
  const { rows, baselines, reasons, badCells, sorted } = learnt;
  const merged = unpack<M>(learnt.model);
  merged.fileSchema = schema;
  const metrics = unpack<ClassificationMetrics>(learnt.metrics).result();
  return { model: merged, report: { rows, metrics, baselines }, reasons, badCells, sorted };
}
