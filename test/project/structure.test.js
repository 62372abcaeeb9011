// The rules of docs/architecture.md that a reader cannot keep by eye.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/tools.js";

/** From the bottom up. A folder imports from lower layers, and from its own if that makes no cycle. */
const LAYERS = [
  ["errors"],
  ["wasm"],
  ["core"],
  "arrange bayesian drift experts features federated imbalance kernel linear metrics multiview neighbors network portfolio preprocessing ranking streams trees".split(
    " ",
  ),
  ["auto", "evaluation", "merge"],
  ["families"],
  ["catalog"],
  ["index", "io", "report"],
  ["server", "cluster", "playground"],
  ["cli"],
];

const sources = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => {
    const code = readFileSync(join(ROOT, "src", file), "utf8").replace(/\/\*[\s\S]*?\*\/|(^|\s)\/\/.*/g, "");
    const imports = [...code.matchAll(/(?:from |import\()"([^"]+)"/g)].map((match) => match[1]);
    return { file: file.replaceAll("\\", "/"), code, imports };
  });

const partOf = (file) => file.split(/[/.]/)[0];
const layerOf = (part) => LAYERS.findIndex((parts) => parts.includes(part));
const edges = sources.flatMap(({ file, imports }) =>
  imports
    .filter((target) => target.startsWith("."))
    .map((target) => ({ file, from: partOf(file), to: partOf(posix.join(posix.dirname(file), target)) }))
    .filter(({ from, to }) => from !== to),
);

test("every folder has a layer, and none imports from above", () => {
  expect(sources.map(({ file }) => partOf(file)).filter((part) => layerOf(part) < 0)).toEqual([]);
  expect(edges.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test("no folders import each other in a circle", () => {
  let remaining = edges;
  for (let before = 0; before !== remaining.length; ) {
    before = remaining.length;
    remaining = remaining.filter(
      ({ from, to }, _, all) => all.some((edge) => edge.from === to) && all.some((edge) => edge.to === from),
    );
  }
  expect(remaining).toEqual([]);
});

test.each([
  ["node:", ["cli", "cluster"]],
  ["#kernels/", ["wasm"]],
])("%s is imported only by %j", (prefix, allowed) => {
  const importers = sources.filter(({ imports }) => imports.some((target) => target.startsWith(prefix)));
  expect(importers.map(({ file }) => file).filter((file) => !allowed.includes(partOf(file)))).toEqual([]);
});

test("no model uses a function of Math whose result differs between engines", () => {
  const inexact = /Math\.(a?sinh?|a?cosh?|a?tanh?|atan2|exp|expm1|log\w*|pow|hypot|cbrt|random)\(/;
  const models = sources.filter(({ file }) => layerOf(partOf(file)) <= layerOf("auto"));
  expect(models.filter(({ code }) => inexact.test(code)).map(({ file }) => file)).toEqual([]);
});
