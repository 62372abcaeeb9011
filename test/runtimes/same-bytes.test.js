// One seed and one stream give the same saved bytes and the same predictions in every runtime.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { catalog } from "../../src/index.js";
import { serveFolder } from "../support/static-server.js";
import { launchBrowser, ROOT, requireTool, temporaryFolder } from "../support/tools.js";

const folder = temporaryFolder();
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const print = (program, ...flags) =>
  JSON.parse(execFileSync(program, [...flags, "test/runtimes/print.js"], { cwd: ROOT, env }));

let inNode;
beforeAll(() => {
  inNode = print(process.execPath);
});

test("Node covers the whole catalogue", () => {
  expect(Object.keys(inNode)).toEqual(expect.arrayContaining(catalog.map(({ name }) => name)));
});

test("Deno", (context) => {
  expect(print(requireTool(context, "deno"), "run", "--no-lock", "--no-remote")).toEqual(inNode);
});

test("Bun", (context) => {
  expect(print(requireTool(context, "bun"), "--no-install")).toEqual(inNode);
});

const PAGES = {
  "/index.html": "<!doctype html><title>Freshet</title>",
  "/run.js": `import * as library from "/dist/bundle/index.js";
    import { fingerprints } from "/test/runtimes/fingerprints.js";
    export const result = await fingerprints(library);`,
  "/worker.js": `import { result } from "/run.js"; postMessage(result);`,
};

async function openPage(context, headers) {
  const page = await (await launchBrowser(context)).newPage();
  await page.goto(await serveFolder(context, ROOT, PAGES, headers));
  return page;
}

test("Chromium, in a page and in a Web Worker", async (context) => {
  const page = await openPage(context, { "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'" });
  expect(await page.evaluate(`import("/run.js").then((module) => module.result)`)).toEqual(inNode);
  const inWorker = `new Promise((resolve, reject) => Object.assign(new Worker("/worker.js", { type: "module" }), {
    onmessage: (event) => resolve(event.data), onerror: (event) => reject(new Error(event.message)) }))`;
  expect(await page.evaluate(inWorker)).toEqual(inNode);
});

test("a Content Security Policy that forbids WebAssembly gets an error that names the remedy", async (context) => {
  const page = await openPage(context, { "content-security-policy": "script-src 'self'" });
  expect(await page.evaluate(`import("/run.js").catch((error) => error.code + " " + error.message)`)).toMatch(
    /^NO_WEBASSEMBLY.*needs 'wasm-unsafe-eval'/,
  );
});

test("workerd, which forbids compiling bytes", async (context) => {
  const workerd = requireTool(context, "workerd");
  const contents = `import * as library from "freshet-ml";
    import { fingerprints } from "./test/runtimes/fingerprints.js";
    export default { async test() { console.log("RESULT" + JSON.stringify(await fingerprints(library))); } };`;
  await build({
    stdin: { contents, resolveDir: ROOT },
    outfile: join(folder, "worker.js"),
    bundle: true,
    format: "esm",
    conditions: ["workerd"],
    loader: { ".wasm": "copy" },
  });
  const modules = readdirSync(folder)
    .filter((file) => file.endsWith(".wasm"))
    .map((file) => `(name = "${file}", wasm = embed "${file}")`);
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (compatibilityDate = "2024-01-01",
      modules = [(name = "worker.js", esModule = embed "worker.js"), ${modules.join(", ")}]))]);`,
  );
  const { status, stdout, stderr } = spawnSync(workerd, ["test", "config.capnp"], { cwd: folder, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(/RESULT(\{.*\})/.exec(stdout + stderr)[1])).toEqual(inNode);
});
