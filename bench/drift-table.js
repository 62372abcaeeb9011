// node bench/drift-table.js [DETECTOR...]: prints the tables of docs/drift.md, or only some detectors' lines.
import { create } from "freshet-ml";
import { generator } from "../test/support/data.js";

const RUNS = 100;
/** Rows before a change, and the most that a detector is given after it. */
const CALM = 2000;

/** False alarms in 100,000 rows, over `runs` steady streams of 10,000. */
function falseAlarms(name, draw, runs = RUNS) {
  let alarms = 0;
  for (let seed = 1; seed <= runs; seed++) {
    const [detector, random] = [create(name), generator(seed)];
    for (let i = 0; i < 10_000; i++) detector.update(draw(random));
    alarms += detector.drifts;
  }
  return ((10 * alarms) / runs).toFixed(1);
}

/** The median rows from a change to the next alarm, and the share of the changes that were missed. */
function delay(name, before, after, runs = RUNS) {
  const delays = Array.from({ length: runs }, (_, seed) => {
    const [detector, random] = [create(name), generator(1000 + seed)];
    // The change comes at a different place in each run, so that it does not line up with a detector's tests.
    for (let i = 0; i < CALM + 7 * seed; i++) detector.update(before(random));
    for (let i = 1; i <= CALM; i++) if (detector.update(after(random))) return i;
    return Infinity;
  }).sort((a, b) => a - b);
  const missed = Math.round((100 * delays.filter((rows) => rows === Infinity).length) / runs);
  if (missed >= 50) return `${missed}% missed`;
  return `${delays[runs >> 1]}${missed > 0 ? ` (${missed}% missed)` : ""}`;
}

function table(header, lines) {
  console.log(`| ${header.join(" | ")} |\n|---${"|--:".repeat(header.length - 1)}|`);
  for (const line of lines) console.log(`| ${line.join(" | ")} |`);
  console.log();
}

const wanted = (name) => process.argv.length === 2 || process.argv.includes(name);
const errors = (rate) => (random) => random() < rate;
const normal = (centre, spread) => (random) => centre + spread * random.normal();

table(
  ["Mistakes, steady at 20%", "False alarms", "Delay, 20% to 30%", "Delay, 20% to 50%"],
  ["Adwin", "PageHinkley", "Ddm", "Kswin"]
    .filter(wanted)
    .map((name) => [
      `\`${name}\``,
      falseAlarms(name, errors(0.2)),
      ...[0.3, 0.5].map((rate) => delay(name, errors(0.2), errors(rate))),
    ]),
);
table(
  ["Standard normal values", "False alarms", "Delay, mean + 0.5", "Delay, mean + 2", "Delay, spread × 3"],
  ["Adwin", "PageHinkley", "Kswin"]
    .filter(wanted)
    .map((name) => [
      `\`${name}\``,
      falseAlarms(name, normal(0, 1)),
      ...[normal(0.5, 1), normal(2, 1), normal(0, 3)].map((after) => delay(name, normal(0, 1), after)),
    ]),
);
table(
  ["`InputDriftDetector`", "False alarms", "Delay, one mean + 1", "Delay, all means + 0.3", "Delay, all spreads × 1.5"],
  (wanted("InputDriftDetector") ? [1, 10, 30] : []).map((width) => {
    const rows = (change) => (random) => random.vector(width).map(change);
    const steady = rows((z) => z);
    const changes = [(z, j) => z + Number(j === 0), (z) => z + 0.3, (z) => 1.5 * z];
    return [
      `${width} standard normal column${width > 1 ? "s" : ""}`,
      falseAlarms("InputDriftDetector", steady, 50),
      ...changes.map((change) => delay("InputDriftDetector", steady, rows(change), 50)),
    ];
  }),
);
