import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freshet, temporaryFolder } from "../support/tools.js";

const cwd = temporaryFolder();
const lines = Array.from({ length: 30 }, (_, i) => (i * 7) % 30).map(
  (k) => `"r,${k}",${k}.50,2024-02-${10 + (k % 9)},${k === 9 ? "?" : -2 * k},00${k}`,
);
const header = "name,<size>,day,depth,code";
writeFileSync(join(cwd, "things.csv"), [header, ...lines].join("\n"));

test("it writes the same cells in a smoother order, and a heat map of both", () => {
  const { stdout, stderr } = freshet(["order", "things.csv", "--ignore", "depth"], { cwd });
  const [first, ...rest] = stdout.trimEnd().split("\n");
  expect([first, ...rest.toSorted()]).toEqual([header, ...lines.toSorted()]);
  const keys = rest.map((line) => Number(/\d+/.exec(line)[0]));
  expect(keys[0] === 0 ? keys : keys.reverse()).toEqual([...lines.keys()]);
  expect(stderr).toMatch(/Ordered 30 rows/);
  const picture = readFileSync(join(cwd, "things.order.svg"), "utf8");
  expect(picture).toMatch(/^<svg.*>Before<.*&#60;size&#62;.*>After</s);
  expect(picture).not.toMatch(/NaN|undefined/);
});

test("--columns puts like columns side by side, and gaps and local numbers survive", () => {
  const input = "a;b;c;d\n1;-1,5;1;-1\n2;-9;2;-8\n9;;9;-3\n4;-2;4;-2\n";
  freshet(["order", "-", "--columns", "--out", "sorted.csv", "--no-heatmap"], { cwd, input });
  const text = readFileSync(join(cwd, "sorted.csv"), "utf8");
  expect(text).toMatch(/^((a,c|c,a),(b,d|d,b)|(b,d|d,b),(a,c|c,a))\n/);
  expect(text).toMatch(/(^|,)-1\.5(,|$)/m);
  expect(existsSync(join(cwd, "table.order.svg"))).toBe(false);
});

test("a table without numbers, and a model that orders nothing, are refused", () => {
  expect(freshet(["order", "-"], { cwd, input: "a,b\nx,y\nz,w\n" })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no column of numbers/),
  });
  expect(freshet(["order", "things.csv", "--model", "Hedge"], { cwd }).status).toBe(2);
});
