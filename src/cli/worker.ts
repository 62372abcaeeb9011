import { startWorker } from "../cluster/redis.js";
import { badUsage, command, numberFlag } from "./command.js";
import { note } from "./progress.js";
import { interrupted } from "./serve-listen.js";

export const main = command({
  usage: "worker",
  about:
    'Learns the shards that "freshet train --redis URL" queues, one at a time. Start one for each core, on any machine\n' +
    "that has the data file at the same path. Ctrl-C stops it after its present shard.",
  flags: {
    redis: { value: "URL", help: "Such as redis://127.0.0.1:6379; required" },
    lease: { value: "SECONDS", help: "The silence after which a worker's shard goes to another; 30 by default" },
  },
  async run(_, given) {
    if (!given.redis) throw badUsage("Say where the queue is, with --redis URL.");
    const lease = numberFlag("lease", given.lease, 0.1, 3600, false);
    const worker = await startWorker(given.redis, { lease, onNote: note });
    const stopped = interrupted();
    note("Waiting for shards.");
    await stopped;
    await worker.close();
  },
});
