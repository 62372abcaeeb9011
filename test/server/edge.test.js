// The examples, each in the runtime that it is for.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EdgeRuntime, runServer } from "edge-runtime";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { LogisticRegression, pipeline, RecordEncoder, StandardScaler } from "../../src/index.js";
import { recordOf } from "../conformance/drivers/core.js";
import { problem } from "../support/data.js";
import { expectSameBytes } from "../support/expectations.js";
import { ask, freePort, modelOf, start } from "../support/servers.js";
import { serveFolder } from "../support/static-server.js";
import { launchBrowser, ROOT, requireTool, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const { X, y } = problem("binary", 230);
const items = X.map((x, i) => ({ x: recordOf(x), y: y[i] }));
const secret = { authorization: "Bearer sesame" };
const example = (path) => join(ROOT, "examples", path);

function twinOf(learnt) {
  const model = pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression());
  for (const item of learnt) model.learn(item.x, item.y);
  return model;
}

test("a Cloudflare Worker keeps a model for each key, across a crash of workerd", async (context) => {
  const workerd = requireTool(context, "workerd");
  const { metafile } = await build({
    entryPoints: [example("cloudflare-worker/worker.js")],
    outdir: folder,
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:workers"],
    loader: { ".wasm": "copy" },
    metafile: true,
  });
  const kernels = Object.keys(metafile.outputs).flatMap((path) => path.match(/[\w-]+\.wasm$/) ?? []);
  const settings = readFileSync(example("cloudflare-worker/wrangler.toml"), "utf8");
  const port = await freePort();
  mkdirSync(join(folder, "objects"));
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js"),
            ${kernels.map((name) => `(name = "${name}", wasm = embed "${name}")`)}],
          ${settings.match(/compatibility_date.*/)[0].replace("_d", "D")},
          durableObjectNamespaces = [(className = "Learner", uniqueKey = "learners", enableSql = true)],
          durableObjectStorage = (localDisk = "disk"),
          bindings = [(name = "LEARNERS", durableObjectNamespace = "Learner"), (name = "TOKEN", text = "sesame")])),
        (name = "disk", disk = (path = "objects", writable = true))],
      sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
  );
  const stdio = ["ignore", "pipe", "pipe", "pipe"];
  const run = () =>
    start(context, workerd, ["serve", "config.capnp", "--control-fd=3"], { cwd: folder, stdio, ready: /"listen"/ });
  const [alice, bob] = ["alice", "bob"].map((key) => `http://127.0.0.1:${port}/${key}`);

  const first = await run();
  // More requests than the example logs between checkpoints.
  for (const item of items.slice(0, 210)) await ask(alice, "/learn", item, secret);
  await ask(bob, "/learn", items.slice(210), secret);
  await ask(alice, "/predict", { x: items[210].x, id: "later" }, secret);
  expect((await fetch(`${bob}/health`)).status).toBe(401);
  await first.stop();

  await run();
  expect(await ask(alice, "/learn", { id: "later", y: y[210] }, secret)).toEqual({ rows: 211 });
  expectSameBytes(await modelOf(alice, secret), twinOf(items.slice(0, 211)).save());
  expectSameBytes(await modelOf(bob, secret), twinOf(items.slice(210)).save());
});

const BUN_SERVER = `
  import { LogisticRegression, pipeline, RecordEncoder, StandardScaler } from "freshet-ml";
  import { createApp } from "freshet-ml/server";
  const app = createApp(pipeline(new RecordEncoder(), new StandardScaler(), new LogisticRegression()));
  console.log(Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: app.fetch }).url.href);`;

test.for([
  [
    "deno",
    ["run", "--no-lock", "--allow-net=127.0.0.1", "--allow-env=PORT,FRESHET_TOKEN", example("deno-server/server.js")],
  ],
  ["bun", ["--no-install", "--eval", BUN_SERVER]],
])("a %s server learns the same bytes", async ([runtime, args], context) => {
  const env = { ...process.env, PORT: "0", NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" };
  const { url } = await start(context, requireTool(context, runtime), args, { cwd: ROOT, env });
  expect(await ask(url, "/learn", items)).toEqual({ rows: 230 });
  expect(await ask(url, "/learn", items[0], { origin: "http://other.test" })).toMatchObject({ status: 403 });
  expect(await ask(url, "/learn", { x: { a: 1 }, y: null })).toMatchObject({ status: 400 });
  expectSameBytes(await modelOf(url), twinOf(items).save());
});

test("an edge function predicts where code cannot be compiled from bytes", async (context) => {
  const model = twinOf(items);
  const modules = [];
  // The platform compiles each "?module" import ahead of time, and binds it to a global.
  const precompile = (bundler) => {
    bundler.onResolve({ filter: /\.wasm\?module$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace("?module", "")),
      namespace: "compiled",
    }));
    bundler.onLoad({ filter: /./, namespace: "compiled" }, ({ path }) => ({
      contents: `export default COMPILED[${modules.push(new WebAssembly.Module(readFileSync(path))) - 1}];`,
    }));
  };
  async function boot(conditions) {
    const { outputFiles } = await build({
      entryPoints: [example("edge-function/handler.js")],
      bundle: true,
      write: false,
      globalName: "entry",
      conditions,
      plugins: [{ name: "precompile", setup: precompile }],
    });
    const env = { MODEL: Buffer.from(model.save()).toString("base64"), FRESHET_TOKEN: "sesame" };
    return new EdgeRuntime({
      codeGeneration: { strings: false, wasm: false },
      extend: (globals) => Object.assign(globals, { COMPILED: modules, process: { env } }),
      initialCode: `${outputFiles[0].text} addEventListener("fetch", (event) => event.respondWith(entry.default(event.request)));`,
    });
  }
  await expect(boot([])).rejects.toThrow(/did not compile.*"edge-light" condition/);
  const server = await runServer({ runtime: await boot(["edge-light"]), host: "127.0.0.1", port: 0 });
  context.onTestFinished(() => server.close());
  const url = server.url.replace(/\/$/, "");
  const { x } = items[0];
  expect(await ask(url, "/predict", { x }, secret)).toEqual({
    prediction: model.predict(x),
    probabilities: { ...model.predictProba(x) },
  });
  expect(await ask(url, "/learn", items[0], secret)).toMatchObject({ status: 403 });
});

test("a plain page keeps its model in IndexedDB", async (context) => {
  const page = await (await launchBrowser(context)).newPage();
  await page.goto(`${await serveFolder(context, ROOT)}/examples/browser-page/`);
  for (const rows of [1, 2, 3]) {
    await page.click("[value=like]");
    await page.waitForSelector(`#rows:text-is("${rows}")`);
  }
  await page.reload();
  await page.waitForSelector("[value=like]:enabled");
  expect(await page.textContent("#rows")).toBe("3");
  expect(await page.textContent("#guess")).toMatch(/100% sure/);
});
