import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { ModelSpec } from "../catalog.js";
import type { Assignment, Outcome, RowBatch } from "./compare-worker.js";

/** The threads of `compare`. Each has some of the models and sees every row, so results do not depend on their number. */
export class Pool {
  private readonly workers: Worker[];
  /** The indices of each thread's models. */
  private readonly shares: number[][];
  /** The answers to the last message. */
  private pending: Promise<Outcome[][]> = Promise.resolve([]);

  constructor(models: readonly { spec: ModelSpec; cost: number }[], threads: number, records: boolean) {
    const loads = new Array<number>(Math.min(threads, models.length)).fill(0);
    this.shares = loads.map(() => []);
    for (const index of [...models.keys()].sort((a, b) => models[b].cost - models[a].cost)) {
      const idlest = loads.indexOf(Math.min(...loads));
      this.shares[idlest].push(index);
      loads[idlest] += models[index].cost;
    }
    this.workers = this.shares.map((share) => {
      const workerData: Assignment = { specs: share.map((index) => models[index].spec), records };
      return new Worker(new URL("./compare-worker.js", import.meta.url), { workerData });
    });
  }

  /** Waits until the last batch is done, so that one at most is in flight, and then sends this one. */
  async send(batch: RowBatch | null): Promise<void> {
    await this.pending;
    this.pending = Promise.all(this.workers.map(async (worker) => (await once(worker, "message"))[0] as Outcome[]));
    // A failure is thrown by the next call.
    this.pending.catch(() => {});
    for (const worker of this.workers) worker.postMessage(batch);
  }

  /** The outcome of each model, in the order in which they were given. */
  async finish(): Promise<Outcome[]> {
    await this.send(null);
    const outcomes: Outcome[] = [];
    for (const [thread, answers] of (await this.pending).entries())
      for (const [i, outcome] of answers.entries()) outcomes[this.shares[thread][i]] = outcome;
    return outcomes;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
