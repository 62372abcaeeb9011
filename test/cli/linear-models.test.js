import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generator, problem } from "../support/data.js";
import { expectClose } from "../support/expectations.js";
import { freshet, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
function file(name, header, lines) {
  writeFileSync(join(folder, name), `${header}\n${lines.join("\n")}\n`);
  return join(folder, name);
}

function succeed(...args) {
  const { status, stdout, stderr } = freshet(args);
  expect(status, stderr).toBe(0);
  return stdout;
}

test("train prints the share of labels used and the strongest features, on a sorted file too", () => {
  const { X, y } = problem("binary", 2000);
  const lines = X.map((x, i) => `${y[i] > 0 ? "spam" : "ham"},${x}`).sort();
  const table = file("mail.csv", "kind,strong,weak,c,d", lines);
  const model = ["--model", "ActivePassiveAggressiveClassifier", "--set", "labelShare=0.2", "--set", "C=0.1"];
  const text = succeed("train", table, "--target", "kind", "--shuffle", ...model);
  expectClose(Number(/labelShare +(\S+)/.exec(text)[1]), 0.2, 0.03);
  // Requests that shared the shuffle's draws would fall on one class.
  expect(Number(/accuracy +(\S+)/.exec(text)[1])).toBeGreaterThan(0.92);
  expect(text).toMatch(/Strongest features for "spam"\n +strong +\d.*\n +weak +-\d/);
});

const random = generator(1);
const values = Array.from({ length: 900 }, (_, t) => [10, 30, 20][t % 3] + random.normal());
const series = file("series.csv", "level", values.slice(0, 600));

test("train forecasts a single column, goes on through a test file, and predict goes on from the saved model", () => {
  const later = file("later.csv", "level", values.slice(600));
  const out = join(folder, "series.model");
  const flags = [
    "--lags",
    "3,6,9",
    "--model",
    "RecursiveLeastSquares",
    "--horizon",
    "4",
    "--test",
    later,
    "--out",
    out,
  ];
  const { forecast, test: scored } = JSON.parse(succeed("train", series, ...flags, "--json"));
  expectClose(forecast, [10, 30, 20, 10], 0.25);
  expect(scored.metrics.rmse).toBeLessThan(1.4);
  expect(scored.metrics.coverage).toBeGreaterThan(0.9);
  const lines = succeed("predict", out, later).split("\n").slice(1, 5);
  expect(lines.map((line) => Number(line.split(",")[0]))).toEqual(forecast);
});

test("the default model takes lags", () => {
  const { metrics, baselines } = JSON.parse(succeed("train", series, "--lags", "3", "--json"));
  expect(metrics.mae).toBeLessThan(baselines.mean / 3);
});

test.each([
  [[], 1, /--lags/],
  [["--lags", "two"], 2, /--lags takes/],
  [["--lags", "2", "--shuffle"], 2, /in order/],
  [["--lags", "2", "--horizon", "0"], 2, /--horizon/],
])("a series with the flags %j is refused", (flags, status, message) => {
  expect(freshet(["train", series, ...flags])).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test("a forecast warns of the columns that it cannot know, and a missing file is named", () => {
  const priced = join(folder, "priced.csv");
  writeFileSync(priced, `price,sold\n${Array.from({ length: 40 }, (_, i) => `${i % 7}.5,${i % 5}.25\n`).join("")}`);
  const notes = (path) => freshet(["train", path, "--task", "regress", "--lags", "2", "--horizon", "1"]).stderr;
  expect(notes(priced)).toMatch(/takes the other columns as missing/);
  expect(notes(series)).not.toMatch(/other columns/);
  expect(notes(join(folder, "none.csv"))).toMatch(/none\.csv: there is no such file/);
});
