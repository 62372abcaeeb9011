// Two workers beside one, on threads and through Redis. It needs two idle cores.
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ArowClassifier, merge } from "freshet-ml";
import { problem } from "../../test/support/data.js";
import { lifetime, start, startRedis } from "../../test/support/servers.js";
import { COMMAND } from "../processes.js";
import { time } from "../timing.js";

const WIDTH = 300;
const ROWS = 600_000;
/** The width of the models in the docs' estimate for 1,000 shards. */
const MERGED_WIDTH = 100;

export default async function* () {
  const folder = mkdtempSync(join(tmpdir(), "freshet-"));
  const programs = lifetime();
  const { X, y } = problem("binary", 10_000, { width: WIDTH, noise: 1 });
  try {
    const path = join(folder, "rows.libsvm");
    const text = X.map((x, i) => `${y[i]} ${x.map((value, j) => `${j}:${value.toFixed(2)}`).join(" ")}\n`).join("");
    for (let rows = 0; rows < ROWS; rows += X.length) appendFileSync(path, text);
    const run = (args, ready) => start(programs, process.execPath, [COMMAND, ...args], { ready });
    async function seconds(...flags) {
      const began = performance.now();
      await run(["train", path, "--model", "ArowClassifier", "--json", ...flags], new RegExp(`"rows":${ROWS}`));
      return (performance.now() - began) / 1000;
    }
    const line = { unit: "s", peerName: "one worker", target: 1.6 };
    const job = `AROW on ${ROWS.toLocaleString("en-US")} rows of ${WIDTH}`;
    yield {
      ...line,
      name: `${job}, two threads`,
      ours: await seconds("--workers", "2"),
      peer: await seconds("--workers", "1"),
    };

    const redis = await startRedis(programs, process.env.REDIS_SERVER ?? "redis-server");
    const times = [];
    for (let workers = 1; workers <= 2; workers++) {
      await run(["worker", "--redis", redis], /Waiting/);
      times.push(await seconds("--workers", "2", "--redis", redis));
    }
    yield { ...line, name: `${job}, two Redis workers`, ours: times[1], peer: times[0] };
  } finally {
    await programs.close();
    rmSync(folder, { recursive: true });
  }
  const shards = Array.from({ length: 10 }, (_, seed) => {
    const shard = problem("binary", 1000, { width: MERGED_WIDTH, noise: 1, seed });
    return new ArowClassifier().fit(shard.X, shard.y);
  });
  const thousand = Array.from({ length: 1000 }, (_, m) => shards[m % 10]);
  yield {
    name: `Merging 1,000 AROW models of ${MERGED_WIDTH} columns`,
    ours: time(() => merge(thousand)) / 1e9,
    unit: "s",
  };
}
