// `freshet train --workers` and `--redis`, as real processes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Redis } from "ioredis";
import { expect, test } from "vitest";
import { planBlocks, readBlocks } from "../../src/cluster/blocks.js";
import { ArowClassifier, load, merge, sparse } from "../../src/index.js";
import { problem } from "../support/data.js";
import { expectClose, expectSameBytes } from "../support/expectations.js";
import { freePort, start, startRedis } from "../support/servers.js";
import { COMMAND, freshet, requireTool, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const at = (name) => join(folder, name);
const { X, y } = problem("regression", 3000);
const records = X.map(([a, b, c]) => ({ a, b, kind: c > 0 ? "up" : "down" }));
const table = (target, kindOf = ({ kind }) => kind) =>
  `a,b,kind,y\n${records.map((x, i) => `${x.a},${x.b},${kindOf(x, i)},${target(y[i], i)}\n`).join("")}`;
const label = (value) => (value > 0.3 ? "yes" : "no");

function train(name, contents, ...flags) {
  writeFileSync(at(name), contents);
  const { status, stdout, stderr } = freshet(["train", at(name), "--json", "--out", at("out.freshet"), ...flags]);
  expect(status, stderr).toBe(0);
  const bytes = readFileSync(at("out.freshet"));
  return { ...JSON.parse(stdout), stderr, bytes, merged: load(bytes) };
}

test.each([1, 2, 7])("%i shards of blocks hold each line once, and the header each", async (shards) => {
  const lines = Array.from({ length: 500 }, (_, i) => `${i},${"x".repeat(i === 90 ? 9000 : i % 17)}`);
  writeFileSync(at("lines.csv"), `title\r\nheader\r\n${lines.join("\r\n")}`);
  const blocks = await planBlocks(at("lines.csv"), "csv", 3, shards);
  const found = [];
  for (let shard = 0; shard < shards; shard++) {
    let text = "";
    for await (const bytes of readBlocks(at("lines.csv"), blocks, shard, shards, true)) text += bytes;
    const [title, header, ...rest] = text.trimEnd().split("\r\n");
    expect([title, header]).toEqual(["title", "header"]);
    found.push(...rest);
  }
  expect(found.sort()).toEqual(lines.sort());
});

test("ridge regression in shards is that of one pass, however the file must be read", () => {
  const csv = table((value, i) => (i % 1000 === 999 ? "" : value));
  const one = train("plain.csv", csv, "--workers", "1", "--prefix", "500");
  const jsonl = records.map((x, i) => JSON.stringify({ ...x, y: i % 1000 === 999 ? null : y[i] })).join("\n");
  // Past the prefix, each row has a line break in quotes, at which a cut may fall.
  const broken = table(
    (value, i) => (i % 1000 === 999 ? "" : value),
    ({ kind }, i) => (i < 600 ? kind : `"${kind}\n"`),
  );
  for (const [name, contents, whole] of [
    ["plain.csv", csv, false],
    ["lines.jsonl", jsonl, false],
    ["packed.csv.gz", gzipSync(csv), true],
    ["broken.csv", broken, true],
  ]) {
    const three = train(name, contents, "--workers", "3", "--prefix", "500");
    expect(three).toMatchObject({ rows: 2997, skipped: 3, model: "RecursiveLeastSquares", merged: { rows: 2997 } });
    expect(/reads the whole file/.test(three.stderr), name).toBe(whole);
    expectClose(three.merged.predictMany(records), one.merged.predictMany(records), 1e-8);
  }
});

test("AROW in shards is the merge of the shards' models", () => {
  const text = X.map((x, i) => `${y[i] > 0.3 ? 1 : -1} ${x.map((value, j) => `${j}:${value}`).join(" ")}\n`).join("");
  const { merged } = train("rows.libsvm.gz", gzipSync(text), "--workers", "2", "--model", "ArowClassifier");
  const rows = X.map((x) => sparse([0, 1, 2, 3], x));
  const shards = [new ArowClassifier(), new ArowClassifier()];
  for (const [i, x] of rows.entries()) shards[i % 2].learn(x, y[i] > 0.3 ? 1 : -1);
  expect(merged.score(rows[0])).toBe(merge(shards).score(rows[0]));
});

test("what cannot be sharded is refused, and a bad row is placed on its true line", async () => {
  writeFileSync(
    at("bad.csv"),
    table((value, i) => (i === 2500 ? "" : label(value))),
  );
  for (const [flags, status, reason] of [
    [["--workers", "2", "--model", "AutoClassifier"], 2, /AutoClassifier cannot be merged/],
    [["--workers", "2", "--passes", "2"], 2, /Leave out --passes/],
    [["--workers", "2", "--strict", "--prefix", "200"], 1, /Line 2502: the target "y" is missing/],
    [["--redis", `redis://:secret@127.0.0.1:${await freePort()}`], 1, /Redis at 127.0.0.1:\d+ cannot be used/],
  ]) {
    expect(freshet(["train", at("bad.csv"), ...flags])).toMatchObject({
      status,
      stderr: expect.stringMatching(reason),
    });
  }
  expect(freshet(["train", "-", "--workers", "2"], { input: table(label) }).stderr).toMatch(/Shards need a file/);
});

test("Redis gives the model that threads do, though a worker is killed in mid-shard", async (context) => {
  const redis = await startRedis(context, requireTool(context, "redis-server"));
  const flags = ["--workers", "4", "--model", "ArowClassifier", "--shuffle"];
  const { bytes, metrics } = train("labels.csv", table(label), ...flags);
  expect(metrics.accuracy).toBeGreaterThan(0.9);
  const run = (args, ready) => start(context, process.execPath, [COMMAND, ...args, "--redis", redis], { ready });
  const startWorker = () => run(["worker", "--lease", "1"], /Waiting/);

  const doomed = await startWorker();
  const killed = doomed.until(/Learning shard 2/).then(() => doomed.stop());
  const trainer = await run(["train", at("labels.csv"), "--json", "--out", at("redis.freshet"), ...flags], /Queued 4/);
  await killed;
  const heir = await startWorker();
  expect((await trainer.closed)[0]).toBe(0);
  expect(heir.output()).toContain(
    doomed
      .output()
      .match(/Learning shard \d/g)
      .at(-1),
  );
  expectSameBytes(readFileSync(at("redis.freshet")), bytes);
  expect(trainer.output()).toContain(JSON.stringify(metrics));
  expect(await heir.stop("SIGTERM")).toBe(0);

  // A worker that finds another file says so, and a training that is interrupted leaves no job behind.
  const misled = await run(["train", at("labels.csv"), "--workers", "1"], /Queued/);
  const dropped = await run(["train", at("labels.csv")], /Queued 8/);
  await dropped.stop("SIGINT");
  writeFileSync(at("labels.csv"), table(String));
  await startWorker();
  expect((await misled.closed)[0]).toBe(1);
  expect(misled.output()).toMatch(/needs the same file/);
  const client = new Redis(redis);
  expect(await client.keys("bull:*:*-*-*-*-*")).toEqual([]);
  client.disconnect();
});
