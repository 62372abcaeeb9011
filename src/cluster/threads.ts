import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Job, type Outcome, runJob, type ShardJob } from "./jobs.js";

/** Does a job on a thread of its own, which leaves this one free to hear signals and to renew a lock. */
export async function runOnThread(job: Job, signal?: AbortSignal): Promise<Outcome> {
  const thread = new Worker(new URL("./job-thread.js", import.meta.url), { workerData: job, execArgv: [] });
  try {
    return (await once(thread, "message", { signal }))[0];
  } finally {
    void thread.terminate();
  }
}

/** Learns the shards, on as many threads as there are cores, and merges them. */
export async function runOnThreads(jobs: readonly ShardJob[], signal?: AbortSignal): Promise<Outcome> {
  const outcomes: Outcome[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < jobs.length) {
      const index = next++;
      outcomes[index] = await runOnThread(jobs[index], signal);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, lane));
  return runJob(outcomes);
}
