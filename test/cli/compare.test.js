import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { problem } from "../support/data.js";
import { COMMAND, freshet, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();

function table(name, task, rows) {
  const { X, y } = problem(task, rows);
  writeFileSync(join(folder, name), `a,b,c,d,y\n${X.map((x, i) => `${x},${y[i]}\n`).join("")}`);
  return join(folder, name);
}

const scores = ({ stdout }) => JSON.parse(stdout).models.map(({ model, metrics }) => [model, metrics]);

test("it ranks the suitable models, whatever the number of threads, and its command trains the winner", () => {
  const args = ["compare", table("it's mine.csv", "regression", 250), "--json", "--shuffle", "--seed", "3"];
  const first = freshet([...args, "--workers", "1"]);
  expect(scores(freshet([...args, "--workers", "2"]))).toEqual(scores(first));
  const { models, command, rows } = JSON.parse(first.stdout);
  expect(rows).toBe(250);
  expect(models.map(({ model }) => model)).toContain("AutoRegressor");
  const errors = models.map(({ metrics }) => metrics.mae);
  expect(errors).toEqual(errors.toSorted((a, b) => a - b));
  expect(models[0].curve.values.length).toBe(250);
  const line = `${command.replace("freshet", `"${process.execPath}" "${COMMAND}"`)} --json`;
  expect(JSON.parse(spawnSync("sh", ["-c", line], { cwd: folder }).stdout).metrics).toEqual(models[0].metrics);
});

test("it prints a table, and leaves out models of two classes when there are three", () => {
  const { stdout, stderr, status } = freshet(["compare", table("three.csv", "multiclass", 150), "--metric", "f1"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ ?# +model +accuracy +gMean +f1 +rows\/s +size\n/);
  expect(stdout).toMatch(/AutoClassifier[\s\S]*by f1:\nfreshet train /);
  expect(stdout + stderr).not.toMatch(/Arow|dropped out/);
});

test("it reads sparse rows from standard input, and a model that refuses a row drops out", () => {
  const input = "a 1:1\nb 2:1\nc 3:1\n".repeat(20).replace(/[abc]/g, (label) => "abc".indexOf(label));
  const models = ["--model", "ArowClassifier", "--model", "Perceptron"];
  const result = freshet(["compare", "-", "--json", ...models], { input });
  expect(result.stderr).toMatch(/ArowClassifier dropped out\. Line 3: .*OneVsRest/);
  expect(scores(result).map(([model]) => model)).toEqual(["Perceptron"]);
  expect(scores(result)[0][1].accuracy).toBeGreaterThan(0.8);
});

test.each([
  [["--metric", "mae"], /--metric must be one of accuracy/],
  [["--model", "Perceptron", "--model", "AutoRegressor"], /AutoRegressor cannot classify/],
])("%j is bad usage", (flags, message) => {
  const { status, stderr } = freshet(["compare", table("two.csv", "multiclass", 30), ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
