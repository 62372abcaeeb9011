// npm run bench [-- SUITE...]: Freshet beside its peers, on one thread, as one table.
//
// Each file of suites/ runs in a process of its own. Its default export is a generator, plain or async, of lines:
//   { name, ours, peer, peerName, unit, target }   a cost beside a peer's; the ratio peer / ours should reach `target`
//   { name, ours, unit, most, least }              a figure, with its bounds if it has any
// A shared machine has slow spells of many seconds. So a suite runs in three rounds, unless it exports another number as
// `rounds`: a cost keeps its least value, and any other figure its median. If PYTHON lists several
// interpreters, separated as in PATH, the rounds take turns with them, so that each line meets the fastest release.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";

const show = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });

function print({ name, ours, peer, peerName = "", unit = "", target, most, least }) {
  const ratio = peer / ours;
  const goals = [
    [target, `≥ ${target}×`, ratio >= target],
    [least, `≥ ${least}`, ours >= least],
    [most, `≤ ${most}`, ours <= most],
  ].filter(([limit]) => limit !== undefined);
  const met = goals.every(([, , holds]) => holds);
  const beside = peer === undefined ? ["", "", ""] : [peerName, `${show(peer)} ${unit}`, `${show(ratio)}×`];
  const goal = goals.map(([, text]) => text).join(", ") + (met ? "" : " **missed**");
  console.log(`| ${[name, `${show(ours)} ${unit}`.trim(), ...beside, goal].join(" | ")} |`);
  return met;
}

/** The lines of one round of a suite. */
async function round(name, turn) {
  const pythons = (process.env.PYTHON ?? "/usr/bin/python3").split(delimiter);
  const env = { ...process.env, PYTHON: pythons[turn % pythons.length] };
  const child = fork(fileURLToPath(import.meta.url), [name], { execArgv: ["--expose-gc"], env });
  const lines = [];
  child.on("message", (line) => lines.push(line));
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`The suite ${name} failed.`);
  return lines;
}

function pool(versions) {
  const sorted = (key) => versions.map((line) => line[key]).sort((a, b) => a - b);
  const isCost = versions[0].peer !== undefined || versions[0].unit === "ns";
  if (!isCost) return { ...versions[0], ours: sorted("ours")[versions.length >> 1] };
  return { ...versions[0], ours: sorted("ours")[0], peer: sorted("peer")[0] };
}

if (process.send) {
  const { default: suite, rounds = 3 } = await import(`./suites/${process.argv[2]}.js`);
  for await (const line of suite()) await new Promise((sent) => process.send({ ...line, rounds }, sent));
  process.disconnect();
} else {
  const known = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.js$/, ""));
  const asked = process.argv.slice(2);
  if (asked.some((name) => !known.includes(name))) throw new Error(`The suites are: ${known.join(", ")}.`);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
  console.log("| Measure | Freshet | Peer | Its cost | Ratio | Goal |\n|---|--:|---|--:|--:|---|");
  for (const name of asked.length > 0 ? asked : known) {
    console.log(`| **${name}** | | | | | |`);
    const rounds = [await round(name, 0)];
    while (rounds.length < Number(process.env.BENCH_ROUNDS ?? rounds[0][0].rounds))
      rounds.push(await round(name, rounds.length));
    for (const i of rounds[0].keys()) if (!print(pool(rounds.map((lines) => lines[i])))) process.exitCode = 1;
  }
}
