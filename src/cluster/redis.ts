// Shards as the children of a BullMQ flow, and their merge as its parent. BullMQ does all the scheduling.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Given, number, option, resolveOptions } from "../core/options.js";
import { FreshetError, UsageError } from "../errors.js";
import type { Outcome, ShardJob } from "./jobs.js";
import { runOnThread } from "./threads.js";

/** The number changes with the form of a job, so that workers of other versions leave it alone. */
const QUEUE = "freshet-1";
const ATTEMPTS = 3;

/** Loads the optional packages, and checks that Redis answers, since BullMQ would wait for it without a word. */
async function connect(url: string) {
  if (!/^rediss?:\/\/./.test(url) || !URL.canParse(url)) {
    throw new UsageError("INVALID_OPTION", "Give Redis as a URL, such as redis://127.0.0.1:6379.");
  }
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch((cause) => {
    throw new UsageError("UNSUPPORTED", 'Redis needs two more packages: run "npm install bullmq ioredis".', { cause });
  });
  const probe = new Redis(url, { lazyConnect: true, retryStrategy: () => null });
  let fault: Error | undefined;
  probe.on("error", (error) => {
    fault ??= error;
  });
  try {
    await probe.ping();
    probe.disconnect();
  } catch (cause) {
    const reason = (fault ?? (cause as Error)).message;
    throw new FreshetError("UNAVAILABLE", `Redis at ${new URL(url).host} cannot be used (${reason}).`, { cause });
  }
  return { bullmq, connection: { url } };
}

/** Queues the shards and their merge, waits for workers to do them, and removes the flow. */
export async function runOnRedis(
  jobs: readonly ShardJob[],
  url: string,
  onNote: (note: string) => void,
  signal?: AbortSignal,
): Promise<Outcome> {
  const { bullmq, connection } = await connect(url);
  const [flows, queue] = [new bullmq.FlowProducer({ connection }), new bullmq.Queue(QUEUE, { connection })];
  const report = (error: Error): void => onNote(`Redis: ${error.message}`);
  flows.on("error", report);
  queue.on("error", report);
  const jobId = randomUUID();
  try {
    const opts = { attempts: ATTEMPTS, failParentOnFailure: true };
    const children = jobs.map((data) => ({ name: "shard", queueName: QUEUE, data, opts }));
    await flows.add({ name: "merge", queueName: QUEUE, opts: { jobId, attempts: ATTEMPTS }, children });
    onNote(`Queued ${jobs.length} shards for "freshet worker --redis URL" to take.`);
    // Unlike an event, a state cannot be missed while the connection is down.
    for (let pause = 10; ; pause = Math.min(pause + 1, 250)) {
      const state = await queue.getJobState(jobId);
      if (state === "completed" || state === "failed" || state === "unknown") {
        const job = await queue.getJob(jobId);
        if (job?.returnvalue) return job.returnvalue;
        throw new FreshetError("UNAVAILABLE", `The workers failed: ${job?.failedReason ?? "Redis has lost the job"}.`);
      }
      await sleep(pause, undefined, { signal });
    }
  } finally {
    // A flow with a shard in progress cannot be removed whole, but its waiting shards can.
    if (!(await queue.remove(jobId))) await (await queue.getJob(jobId))?.removeUnprocessedChildren();
    await Promise.all([flows.close(), queue.close()]);
  }
}

export const noteOption = option<(note: string) => void>(
  () => {},
  "a function",
  (value) => typeof value === "function",
  "Called with a line about each step.",
);

const workerOptions = {
  lease: number(
    30,
    "a number from 0.1 to 3600",
    (n) => n >= 0.1 && n <= 3600,
    "The seconds of silence after which a worker's job goes to another.",
  ),
  onNote: noteOption,
};

/**
 * Takes shards and merges from the queue at a Redis URL, one at a time, until it is closed. Start one for each core.
 *
 * @example
 * ```js
 * import { startWorker } from "freshet-ml/cluster";
 * async function workForAnHour(url) {
 *   const worker = await startWorker(url, { onNote: console.log });
 *   setTimeout(() => worker.close(), 3_600_000);
 * }
 * ```
 */
export async function startWorker(
  url: string,
  given?: Given<typeof workerOptions>,
): Promise<{ close(): Promise<void> }> {
  const { lease, onNote } = resolveOptions("startWorker", workerOptions, given);
  const { bullmq, connection } = await connect(url);
  const milliseconds = Math.round(1000 * lease);
  const worker = new bullmq.Worker<ShardJob, Outcome & { shard?: number }>(
    QUEUE,
    async (job) => {
      if (job.name === "shard") {
        const { shard, shards, path } = job.data;
        onNote(`Learning shard ${shard + 1} of ${shards} of ${path}.`);
        return { ...(await runOnThread(job.data)), shard };
      }
      const outcomes = Object.values(await job.getChildrenValues<Outcome & { shard: number }>());
      onNote(`Merging ${outcomes.length} shards.`);
      return runOnThread(outcomes.sort((a, b) => a.shard - b.shard));
    },
    { connection, lockDuration: milliseconds, stalledInterval: milliseconds, maxStalledCount: ATTEMPTS },
  );
  worker.on("error", (error) => onNote(`Redis: ${error.message}`));
  worker.on("failed", (_, error) => onNote(`A job failed: ${error.message}`));
  await worker.waitUntilReady();
  return { close: () => worker.close() };
}
