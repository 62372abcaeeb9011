// The two kinds of work. Jobs and their results are JSON, so that a thread and a Redis queue carry the same thing.
import { load } from "../catalog.js";
import type { Label } from "../core/labels.js";
import type { Model } from "../core/model.js";
import { DataError, type ErrorCode, FreshetError } from "../errors.js";
import { Evaluator } from "../evaluation/evaluator.js";
import type { Baselines } from "../evaluation/scoreboard.js";
import { type ExampleVisitor, openExamples } from "../io/examples.js";
import { atLine } from "../io/log.js";
import type { ExampleOptions } from "../io/options.js";
import type { Schema } from "../io/schema.js";
import { Shuffler } from "../io/shuffle.js";
import { total } from "../merge/common.js";
import { merge } from "../merge/merge.js";
import { type Blocks, fingerprint, readBlocks } from "./blocks.js";
import { compressors, localFile } from "./local-file.js";

/** The options of the reader that can travel as JSON. */
export type ReaderOptions = Omit<ExampleOptions, "schema" | "signal" | "onNote" | "onSkip" | "compressors">;

/** Learn one shard of a file. */
export interface ShardJob {
  readonly path: string;
  readonly fingerprint: string;
  readonly schema: Schema;
  readonly reader: ReaderOptions;
  /** The untrained model, with its frozen stages, in base64. */
  readonly model: string;
  readonly shard: number;
  readonly shards: number;
  /** Without blocks, a shard reads the whole file and learns every n-th row. */
  readonly blocks?: Blocks | undefined;
  readonly shuffle?: { bytes: number; seed: number } | undefined;
  readonly delay?: number | undefined;
}

/** What a shard, or all of them together, learnt and found. The model and the metrics are in base64. */
export interface Learnt {
  readonly model: string;
  readonly metrics: string;
  readonly rows: number;
  readonly baselines: Baselines;
  /** The number of rows skipped, for each reason. */
  readonly reasons: Record<string, number>;
  readonly badCells: number;
  readonly sorted: boolean;
}

/** A fault that another attempt would meet again. `inBlocks` says that reading the file whole may mend or place it. */
export interface Failure {
  readonly failure: { readonly code: ErrorCode; readonly message: string; readonly inBlocks?: boolean };
}

export type Outcome = Learnt | Failure;
/** A shard to learn, or the outcomes of all the shards, in their order, to merge. */
export type Job = ShardJob | readonly Outcome[];

export const pack = (model: Model): string => Buffer.from(model.save()).toString("base64");
export const unpack = <M extends Model>(text: string): M => load<M>(Buffer.from(text, "base64"));

async function learnShard(job: ShardJob): Promise<Learnt> {
  const { path, schema, reader, shard, shards, blocks } = job;
  const model = load(Buffer.from(job.model, "base64"));
  const evaluator = new Evaluator(model, { delay: job.delay });
  const { format, delimiter } = schema;
  const data = blocks
    ? await openExamples(readBlocks(path, blocks, shard, shards, format === "csv"), {
        schema,
        format,
        delimiter,
        header: reader.header,
        strict: reader.strict,
      })
    : await openExamples(await localFile(path), { name: path, ...reader, compressors, schema });
  const step: ExampleVisitor = (x, y, weight, line) => {
    try {
      evaluator.step(x, y as Label, model.weighted ? weight : 1);
    } catch (error) {
      throw atLine(error, data.log, line);
    }
  };
  const shuffler = job.shuffle && new Shuffler(step, { ...job.shuffle, seed: job.shuffle.seed - shard });
  const visit = shuffler?.add ?? step;
  let row = 0;
  await data.forEach(blocks ? visit : (x, y, weight, line) => row++ % shards === shard && visit(x, y, weight, line));
  while (shuffler?.release());
  const { rows, baselines } = evaluator.finish();
  const { whole } = evaluator.scoreboard;
  // A shard's scores can outweigh its model twenty times, and the merge holds those of every shard at once.
  if (shards > 32 && "scores" in whole.state) for (const summary of whole.state.scores) summary.compact(1024);
  const { reasons, badCells } = blocks || shard === 0 ? data.log : { reasons: {}, badCells: 0 };
  return {
    model: pack(model),
    metrics: pack(whole),
    rows,
    baselines,
    reasons,
    badCells,
    sorted: data.sorted,
  };
}

/** Adds up records of numbers, each times its weight. */
function addUp(records: readonly object[], weightOf: (index: number) => number): Record<string, number> {
  const sums: Record<string, number> = {};
  for (const [i, record] of records.entries()) {
    for (const [key, value] of Object.entries(record)) sums[key] = (sums[key] ?? 0) + weightOf(i) * value;
  }
  return sums;
}

function mergeShards(outcomes: readonly Outcome[]): Outcome {
  const failed = outcomes.find((outcome) => "failure" in outcome);
  if (failed) return failed;
  const shards = outcomes as readonly Learnt[];
  const rows = total(shards, (shard) => shard.rows);
  const merged = (key: "model" | "metrics"): string => pack(merge(shards.map((shard) => unpack(shard[key]))));
  return {
    model: merged("model"),
    metrics: merged("metrics"),
    rows,
    baselines: addUp(
      shards.map(({ baselines }) => baselines),
      (i) => shards[i].rows / rows,
    ),
    reasons: addUp(
      shards.map(({ reasons }) => reasons),
      () => 1,
    ),
    badCells: total(shards, (shard) => shard.badCells),
    sorted: shards.some((shard) => shard.sorted),
  };
}

function hasFile(job: ShardJob): boolean {
  try {
    return fingerprint(job.path) === job.fingerprint;
  } catch {
    return false;
  }
}

/** Does a job. It reads nothing but the file and changes nothing, so doing it twice is harmless. */
export async function runJob(job: Job): Promise<Outcome> {
  let inBlocks = false;
  try {
    if (!("path" in job)) return mergeShards(job);
    if (!hasFile(job)) {
      const remedy = "Every worker needs the same file at that path, unchanged until the training ends.";
      throw new DataError("INVALID_FILE", `A worker finds no file, or another one, at ${job.path}. ${remedy}`);
    }
    inBlocks = job.blocks !== undefined;
    return await learnShard(job);
  } catch (error) {
    if (error instanceof FreshetError) return { failure: { code: error.code, message: error.message, inBlocks } };
    throw error;
  }
}
