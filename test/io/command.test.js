import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalog, LogisticRegression, load } from "../../src/index.js";
import { savedSchema } from "../../src/io/index.js";
import { COMMAND, freshet, ROOT, temporaryFolder } from "../support/tools.js";
import { range } from "./support.js";

const folder = temporaryFolder();
const at = (name) => join(folder, name);
function file(name, contents) {
  writeFileSync(at(name), contents);
  return at(name);
}
const LOGISTIC = ["--model", "LogisticRegression"];
const loaded = (name) => load(readFileSync(at(name)));

function train(...args) {
  const { status, stdout, stderr } = freshet(["train", ...args, "--json"]);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

/** Starts the command with its standard input left open, and gathers what it writes. */
function start(...args) {
  const child = spawn(process.execPath, [COMMAND, ...args]);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  return { child, output, closed: once(child, "close") };
}

const sorted = file(
  "sorted.csv",
  `n,w,y\n${range(400, (i) => `${(i < 200 ? 0 : 3) + (i % 7) / 4},${i % 2},${i < 200 ? "=low" : "high"}\n`).join("")}`,
);

test("predict reads a second file as the first, and the library's model agrees", () => {
  const rows = range(200, (i) => `r${i};${13 + (i % 14)}/01/2024;${i % 4};${i % 9},5;${i % 4 === 1 ? "Yes" : "no"}\n`);
  const first = file(
    "first.csv",
    `id;day;zone;size;Sold\n${rows.with(0, "r0;13/01/2024;0;0,5;No\n").join("")}r;;1;1;\n`,
  );
  const result = train(first, "--target", "sold", "--categorical", "zone", "--out", at("sold"));
  expect(result).toMatchObject({
    rows: 200,
    skipped: 1,
    stderr: expect.stringMatching(/identifiers: "id"[\s\S]*Line 202/),
  });
  const { stdout } = freshet([
    "predict",
    at("sold"),
    file("second.csv", "size,ZONE,day\n2.5,1,02/01/2024\nragged\n2.5,2,02/01/2024\n"),
  ]);
  const [header, ...lines] = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(lines.map(([prediction]) => prediction)).toEqual(["Yes", '""', "No"]);
  const model = loaded("sold");
  expect(model.predictProba({ zone: 1, size: 2.5, day: "2024-01-02" }).Yes).toBe(
    Number(lines[0][header.indexOf("p(Yes)")]),
  );
  expect(savedSchema(model.clone().save()).target).toBe("Sold");
  expect(freshet(["train", first, "--strict"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/freshet: Line 202/),
  });
});

test("a sorted file draws a warning, and --shuffle, --passes and --weight do as they say", () => {
  expect(train(sorted, ...LOGISTIC).stderr).toMatch(/sorted by class.*--shuffle/);
  const mixed = train(sorted, ...LOGISTIC, "--shuffle", "--passes", "3", "--weight", "w", "--out", at("mixed"));
  expect(mixed.stderr).not.toMatch(/sorted/);
  expect(mixed.baselines.last).toBeLessThan(0.6);
  expect([mixed.rows, loaded("mixed").rows]).toEqual([400, 600]);
  expect(freshet(["predict", at("mixed"), "-"], { input: "n\n0\n" }).stdout).toMatch(/\n'=low,/);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("a batch method gets each row of a table of numbers, not the last one over and over", () => {
  const { name } = catalog.find(({ task }) => task === "batch-multiclass");
  expect(train(sorted, "--model", name).metrics.accuracy).toBeGreaterThan(0.9);
});

test("a model that the library trained on arrays predicts a table", () => {
  const model = new LogisticRegression();
  model.learnMany(
    [
      [1, 0],
      [0, 1],
    ],
    ["a", "b"],
  );
  const { stdout } = freshet(["predict", file("arrays", model.save()), "-"], { input: "z,a,y\n9,0,a\n0,9,b\n" });
  expect(stdout.match(/^[ab]/gm)).toEqual(["a", "b"]);
});

test("Parquet with gzip inside is read from its path", () => {
  expect(train(join(ROOT, "test/fixtures/files/orders.gzip.parquet"), ...LOGISTIC).rows).toBe(12);
});

test.each([
  [2, ["-", "--passes", "2"], /needs a file/],
  [2, [sorted, "--out", sorted], /the data itself/],
  [2, [sorted, "--target", "nope"], /no column "nope".*"n", "w", "y"/],
  [2, [sorted, "--date-order", "x"], /dmy, mdy or ymd/],
  [1, [sorted, "--out", at("absent/model")], /absent/],
  [1, [sorted, "--task", "regress"], /cannot be regressed/],
  [1, [folder], /is a folder/],
])("train exits with %i on mistake %#", (code, args, message) => {
  expect(freshet(["train", ...args])).toMatchObject({
    status: code,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("Ctrl-C saves the rows that came, even within the look-ahead", async () => {
  const { child, closed } = start("train", "-", ...LOGISTIC, "--out", at("stopped"));
  // More than a pipe holds, so that the command is reading by the time that it is all written.
  const rows = range(300, (i) => `${i % 2},${i % 2}${" ".repeat(2000)}\n`);
  await new Promise((resolve) => child.stdin.write(`x,y\n${rows.join("")}1,`, resolve));
  child.kill("SIGINT");
  expect(await closed).toEqual([130, null]);
  expect(loaded("stopped").rows).toBeGreaterThan(100);
  expect(loaded("stopped").classes).toEqual([0, 1]);
});

test("predict answers rows as they come, and ends quietly when its reader leaves", async () => {
  train(sorted, ...LOGISTIC, "--shuffle", "--out", at("live"));
  const { child, output, closed } = start("predict", at("live"), "-");
  child.stdin.write("n,w\n4,1\n");
  await expect.poll(() => output.stdout, { timeout: 20_000 }).toMatch(/\nhigh,/);
  child.stdout.destroy();
  child.stdin.write("4,1\n");
  expect(await closed).toEqual([0, null]);
  expect(output.stderr).not.toMatch(/EPIPE|freshet:/);
});
