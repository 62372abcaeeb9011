// Runs every ```js block of the README, the docs and the doc comments, against the built package.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { catalog } from "../../src/index.js";
import { ROOT, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const filesIn = (name, pattern) =>
  readdirSync(join(ROOT, name), { recursive: true })
    .filter((file) => pattern.test(file))
    .map((file) => `${name}/${file}`);

const samples = [
  "README.md",
  "CONTRIBUTING.md",
  ...filesIn("docs", /(?<!reference)\.md$/),
  ...filesIn("src", /\.ts$/),
].flatMap((file) => {
  const text = readFileSync(join(ROOT, file), "utf8");
  const prose = file.endsWith(".ts") ? text.replace(/^ *\* ?/gm, "") : text;
  return [...prose.matchAll(/^```js\n([\s\S]*?)^```/gm)].map(([, code], index) => ({
    id: `${file} #${index + 1}`,
    file,
    code,
  }));
});

let outcomes;
beforeAll(() => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/freshet-ml"), "junction");
  const urls = samples.map(({ code }, index) => {
    writeFileSync(join(folder, `${index}.mjs`), code);
    return pathToFileURL(join(folder, `${index}.mjs`)).href;
  });
  const runner = `import { writeFileSync } from "node:fs";
    const outcomes = [];
    for (const url of ${JSON.stringify(urls)}) outcomes.push(await import(url).then(() => "ran", String));
    writeFileSync("outcomes.json", JSON.stringify(outcomes));
    process.exit();`;
  spawnSync(process.execPath, ["--input-type=module"], { cwd: folder, input: runner, timeout: 150_000 });
  outcomes = JSON.parse(readFileSync(join(folder, "outcomes.json"), "utf8"));
});

test.each(samples.map((sample, index) => ({ ...sample, index })))("$id runs", ({ index }) => {
  expect(outcomes[index]).toBe("ran");
});

test("every model has an example in its doc comment", () => {
  const shown = samples
    .filter(({ file }) => file.endsWith(".ts"))
    .map(({ code }) => code)
    .join("\n");
  // A chain is made by `pipeline`.
  expect(catalog.map(({ name }) => name).filter((name) => !shown.includes(`new ${name}(`))).toEqual(["Chain"]);
});
