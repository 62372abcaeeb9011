// The package as users get it: packed or from git, installed elsewhere, bundled and type-checked.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { serveFolder } from "../support/static-server.js";
import { launchBrowser, ROOT, requireTool, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const app = join(folder, "app");
// A nested npm must not take the settings of the `npm test` that started it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(local_prefix|prefix))/.test(name),
  ),
);

function run(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

function installAndTrain(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(
    join(cwd, "data.csv"),
    `size,kind\n${Array.from({ length: 200 }, (_, i) => `${i % 2 ? 9 + (i % 3) : i % 3},${i % 2 ? "big" : "small"}`).join("\n")}`,
  );
  run(cwd, "npm", "install", "--prefer-offline", source);
  return JSON.parse(run(cwd, join(cwd, "node_modules/.bin/freshet"), "train", "data.csv", "--json"));
}

const ONE_LEARNER = `import { PassiveAggressiveClassifier } from "freshet-ml";
  const model = new PassiveAggressiveClassifier();
  model.learnMany([[1, 0], [0, 1]], ["ham", "spam"]);
  globalThis.answer = model.predict([0, 2]);
  console.log(answer);`;

let tarball;
let trained;
beforeAll(() => {
  // Packing a copy without its scripts keeps `prepare` from rebuilding dist/ under the other tests.
  const copy = join(folder, "copy");
  for (const name of ["dist", "README.md", "LICENSE"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  tarball = join(copy, run(copy, "npm", "pack", "--silent").trim());
  trained = installAndTrain(app, tarball);
  writeFileSync(join(app, "main.js"), ONE_LEARNER);
});

test("the tarball installs and trains", () => {
  expect(trained.rows).toBe(200);
  expect(trained.metrics.accuracy).toBeGreaterThan(0.9);
});

test("a git URL installs and trains", { timeout: 600_000 }, (context) => {
  const git = requireTool(context, "git");
  const repository = join(folder, "repository");
  const skipped = ["node_modules", "dist", ".git", "bench/peers/node_modules"].map((name) => join(ROOT, name));
  cpSync(ROOT, repository, { recursive: true, filter: (path) => !skipped.includes(path) });
  run(repository, git, "init", "-q");
  run(repository, git, "add", ".");
  run(repository, git, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "The working tree");
  expect(installAndTrain(join(folder, "from-git"), `git+${pathToFileURL(repository)}`)).toEqual(trained);
});

test("publint and are-the-types-wrong find nothing", (context) => {
  expect(run(folder, requireTool(context, "publint"), "run", "--strict", tarball)).toMatch(/All good/);
  run(folder, requireTool(context, "attw"), "--profile", "esm-only", "--no-definitely-typed", tarball);
});

test("esbuild needs no configuration, and leaves out the other models", async () => {
  await build({ entryPoints: [join(app, "main.js")], bundle: true, outfile: join(app, "out.js") });
  expect(run(app, process.execPath, "out.js")).toBe("spam\n");
  expect(readFileSync(join(app, "out.js"), "utf8")).not.toMatch(/ArowClassifier|FourierFeatures/);
});

test("Vite needs no configuration", async (context) => {
  writeFileSync(join(app, "index.html"), '<!doctype html><script type="module" src="/main.js"></script>');
  run(app, requireTool(context, "vite"), "build");
  const page = await (await launchBrowser(context)).newPage();
  await page.goto(await serveFolder(context, join(app, "dist")));
  expect(await page.evaluate("globalThis.answer")).toBe("spam");
});

test("the types infer labels and refuse misuse", (context) => {
  writeFileSync(
    join(app, "types.ts"),
    `import { evaluate, load, LogisticRegression, pipeline, RecordEncoder, RecursiveLeastSquares, restore } from "freshet-ml";
    interface Payment { amount: number }
    const payment: Payment = { amount: 1 };
    const model = pipeline(new RecordEncoder(), new LogisticRegression({ classes: ["ok", "fraud"], regularization: 0.1 }));
    export const label: "ok" | "fraud" | undefined = model.predict(payment);
    export const chance: number = model.predictProba(payment).fraud;
    export const value: number = restore(model.save(), [RecordEncoder, RecursiveLeastSquares]).predict(payment);
    export const report = evaluate(load(model.save()), [[payment, "ok"]]);
    export const typed = evaluate(model, [[payment, "ok"]]);
    // @ts-expect-error: not one of the classes
    model.learn(payment, "frod");
    // @ts-expect-error: not an option
    new LogisticRegression({ rate: 1 });`,
  );
  run(
    app,
    requireTool(context, "tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "types.ts",
  );
});
