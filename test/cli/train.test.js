import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  catalog,
  evaluate,
  load,
  PassiveAggressiveClassifier,
  pipeline,
  RecordEncoder,
  StandardScaler,
} from "../../src/index.js";
import { problem } from "../support/data.js";
import { freshet, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
function file(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const { X, y } = problem("binary", 600);
const records = X.map((x, i) => ({ a: x[0], b: i % 50 === 7 ? null : x[1], shade: x[2] > 0 ? "dark" : "light" }));
const labels = y.map((sign) => (sign > 0 ? "spam" : "ham"));
const lines = records.map(({ a, b, shade }, i) => `${a},${b ?? "NA"},${shade},${labels[i]}\n`);
const csvOf = (some) => `a,b,shade,kind\n${some.join("")}`;
const table = file("mail.csv", csvOf(lines));
const libsvm = X.map((x, i) => `${y[i]} ${x.map((value, j) => `${j + 1}:${value}`).join(" ")}\n`).join("");
const PA = ["--model", "PassiveAggressiveClassifier", "--set", "C=0.1"];

function train(args, options) {
  const { status, stdout, stderr } = freshet(["train", ...args, "--json"], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("train gives the library's metrics, and states the target and the task", async () => {
  const model = pipeline(new RecordEncoder(), new StandardScaler(), new PassiveAggressiveClassifier({ C: 0.1 }));
  const { metrics } = await evaluate(
    model,
    records.map((x, i) => [x, labels[i]]),
  );
  const result = train([table, ...PA]);
  expect(result).toMatchObject({ rows: 600, skipped: 0, task: "classify", model: "PassiveAggressiveClassifier" });
  for (const name of ["accuracy", "gMean", "f1", "auc"]) expect(result.metrics[name]).toBeCloseTo(metrics[name], 9);
  const { stdout, stderr } = freshet(["train", table]);
  expect(stderr).toMatch(/kind[\s\S]*classify/);
  expect(stdout).toMatch(/accuracy +0\.9[\s\S]*commonest label +0\.[56]/);
});

test("plain, gzipped and piped LIBSVM give one result", () => {
  const result = train([file("a.libsvm", libsvm), ...PA]);
  expect(result.metrics.accuracy).toBeGreaterThan(0.9);
  expect(train([file("a.libsvm.gz", gzipSync(libsvm)), ...PA])).toEqual(result);
  expect(train(["-", ...PA], { input: libsvm })).toEqual(result);
});

test("a numeric target is regressed, and --test is scored without learning", () => {
  const data = problem("regression", 800);
  const csv = (from, to) =>
    `u,v,w,z,price\n${data.X.slice(from, to)
      .map((x, i) => `${x},${1000 + 50 * data.y[from + i]}\n`)
      .join("")}`;
  const out = join(folder, "price.freshet");
  const result = train([file("price.csv", csv(0, 600)), "--test", file("price-test.csv", csv(600, 800)), "--out", out]);
  expect(result).toMatchObject({ task: "regress", test: { rows: 200 } });
  expect(result.test.metrics.r2).toBeGreaterThan(0.9);
  expect(load(readFileSync(out)).rows).toBe(600);
});

test("resuming equals never stopping, and predict agrees with the loaded model", () => {
  const [whole, half] = [join(folder, "whole.freshet"), join(folder, "half.freshet")];
  train([table, ...PA, "--out", whole]);
  train([file("first.csv", csvOf(lines.slice(0, 300))), ...PA, "--out", half]);
  train([file("second.csv", csvOf(lines.slice(300))), "--resume", half, "--out", half]);
  const model = load(readFileSync(whole));
  expect(records.map((x) => load(readFileSync(half)).score(x))).toEqual(records.map((x) => model.score(x)));
  const [header, ...rows] = freshet(["predict", whole, table]).stdout.trim().split("\n");
  expect(header.split(",")[0]).toBe("prediction");
  expect(rows.map((row) => row.split(",")[0])).toEqual(model.predictMany(records));
});

test("a file of specs makes a pipeline, and --seed reaches its stages", () => {
  const spec = file(
    "spec.json",
    JSON.stringify([{ name: "FourierFeatures", options: { gamma: 0.1 } }, { name: "LogisticRegression" }]),
  );
  const run = (seed) => train([table, "--model", spec, "--seed", seed]);
  expect(run("1")).toEqual(run("1"));
  expect(run("1").metrics.auc).not.toBe(run("2").metrics.auc);
});

test.each([
  [2, ["train"], /Usage/],
  [2, ["trian", table], /no command/],
  [2, ["train", table, "--bogus"], /--bogus/],
  [2, ["train", table, "--model", "PassiveAgressive"], /PassiveAggressiveClassifier/],
  [2, ["train", table, "--model", "StandardScaler"], /does not predict/],
  [2, ["train", table, ...PA, "--set", "C=-1"], /"C"/],
  [2, ["train", table, ...PA, "--task", "regress"], /classify/],
  [1, ["train", join(folder, "absent.csv")], /absent\.csv/],
  [1, ["predict", table, table], /magic number/],
])("exit %i for %j", (code, args, message) => {
  const { status, stdout, stderr } = freshet(args);
  expect([status, stdout]).toEqual([code, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("models lists the catalogue, and shows one model's options", () => {
  const { stdout } = freshet(["models"]);
  for (const { name } of catalog) expect(stdout).toContain(name);
  expect(freshet(["models", "PassiveAggressiveRegressor"]).stdout).toMatch(/epsilon = 0\.1/);
});
