// npm run bench [-- SUITE...]: Freshet beside its peers, on one thread, as one table.
//
// Each file of suites/ runs in a process of its own. Its default export is a generator, plain or async, of lines:
//   { name, ours, peer, peerName, unit, target }   a cost beside a peer's; the ratio peer / ours should reach `target`
//   { name, ours, unit, most, least }              a figure, with its bounds if it has any
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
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

if (process.send) {
  const { default: suite } = await import(`./suites/${process.argv[2]}.js`);
  for await (const line of suite()) if (!print(line)) process.exitCode = 1;
  process.disconnect();
} else {
  const known = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.js$/, ""));
  const asked = process.argv.slice(2);
  if (asked.some((name) => !known.includes(name))) throw new Error(`The suites are: ${known.join(", ")}.`);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
  console.log("| Measure | Freshet | Peer | Its cost | Ratio | Goal |\n|---|--:|---|--:|--:|---|");
  for (const name of asked.length > 0 ? asked : known) {
    console.log(`| **${name}** | | | | | |`);
    const [code] = await once(fork(fileURLToPath(import.meta.url), [name], { execArgv: ["--expose-gc"] }), "exit");
    if (code !== 0) process.exitCode = 1;
  }
}
