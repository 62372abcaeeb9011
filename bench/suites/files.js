// Whole processes on generated files, beside liblinear-train.
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { COMMAND, timeCommand } from "../processes.js";

const BYTES = 76e6;
const PA = ["--model", "PassiveAggressiveClassifier", "--json"];

let state = 1;
function uniform() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}
const bell = () => uniform() + uniform() + uniform() - 1.5;
const truth = Float64Array.from({ length: 50_000 }, bell);

/** Like a tf-idf corpus: about 75 of 50,000 words, the first ones far more common, in rows of length 1. */
function sparseLine() {
  const indices = Int32Array.from(new Set(Array.from({ length: 80 }, () => Math.ceil(49_999 ** uniform())))).sort();
  const values = Array.from(indices, () => 0.2 + uniform());
  const length = Math.hypot(...values);
  const margin = values.reduce((sum, value, i) => sum + (value / length) * truth[indices[i]], 0.2 * bell());
  return `${margin > 0 ? 1 : -1} ${values.map((value, i) => `${indices[i]}:${(value / length).toFixed(7)}`).join(" ")}\n`;
}

function tableLine() {
  const values = Array.from({ length: 30 }, bell);
  const margin = values.reduce((sum, value, i) => sum + value * truth[i], 0.5 * bell());
  return `${values.map((value) => (10 * value).toFixed(5))},${margin > 0 ? "yes" : "no"}\n`;
}

/** Writes distinct lines up to a size, and returns their bytes. */
function write(path, header, line, bytes) {
  const lines = [];
  for (let size = 0; size < bytes; ) size += lines[lines.push(line()) - 1].length;
  const body = Buffer.from(lines.join(""));
  writeFileSync(path, header);
  appendFileSync(path, body);
  return body;
}

const train = (args, runs) => timeCommand(process.execPath, [COMMAND, "train", ...args, ...PA], runs);
const perMegabyte = (path, { seconds }) => (1e9 * seconds) / statSync(path).size;

/** Makes the file ten times as long, and removes it after one pass. */
function tenfoldMemory(name, path, body) {
  for (let copy = 1; copy < 10; copy++) appendFileSync(path, body);
  const { megabytes } = train([path], 1);
  rmSync(path);
  return { name: `Peak memory, 760 MB of ${name}`, ours: megabytes, unit: "MB", most: 200 };
}

export default function* files() {
  const folder = mkdtempSync(join(tmpdir(), "freshet-"));
  const [sparse, test, table, model, out] = ["a.libsvm", "t.libsvm", "a.csv", "model", "out"].map((name) =>
    join(folder, name),
  );
  try {
    const sparseBody = write(sparse, "", sparseLine, BYTES);
    write(test, "", sparseLine, BYTES / 10);
    const peer = timeCommand("liblinear-train", ["-s", "2", "-q", sparse, model], 2);
    const ours = train([sparse, "--out", out]);
    yield {
      name: "One PA pass over 76 MB of LIBSVM",
      ours: ours.seconds,
      peer: peer.seconds,
      peerName: "liblinear-train -s 2",
      unit: "s",
      target: 4,
    };
    const { accuracy } = JSON.parse(train([sparse, "--test", test], 1).stdout).test.metrics;
    yield { name: "Its test accuracy", ours: 100 * accuracy, unit: "%" };
    timeCommand("liblinear-predict", [test, model, out], 1);
    const labels = (path) => readFileSync(path, "utf8").match(/^-?1\b/gm);
    const expected = labels(test);
    const right = labels(out).filter((label, i) => label === expected[i]).length;
    yield { name: "liblinear's test accuracy", ours: (100 * right) / expected.length, unit: "%" };

    const header = `${Array.from({ length: 30 }, (_, i) => `x${i}`)},target\n`;
    const tableBody = write(table, header, tableLine, BYTES);
    yield {
      name: "One PA pass over a CSV of 30 numbers, a megabyte",
      ours: perMegabyte(table, train([table])),
      peer: perMegabyte(sparse, ours),
      peerName: "a megabyte of LIBSVM",
      unit: "ms",
      target: 0.5,
    };
    yield tenfoldMemory("LIBSVM", sparse, sparseBody);
    yield tenfoldMemory("CSV", table, tableBody);
  } finally {
    rmSync(folder, { recursive: true });
  }
  const start = (...args) => timeCommand(process.execPath, args, 10).seconds;
  yield { name: "Time of freshet --help over bare Node's", ours: start(COMMAND, "--help") / start("-e", ""), most: 2 };
}
