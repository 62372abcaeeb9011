// bench/portable.js in Node, Deno and Chromium. A learner without a peer is shown beside its own time in Node.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { chromium } from "playwright-core";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** One script that leaves the lines in `globalThis.lines`. */
async function script() {
  const { binary } = await asc.compileString(readFileSync(here("../limits.ts"), "utf8"), {
    optimizeLevel: 3,
    enable: ["simd"],
    runtime: "stub",
  });
  const contents = `import * as library from "freshet-ml"; import { measure } from "../portable.js";
    globalThis.lines = measure(library, [${binary}]);`;
  return (await build({ stdin: { contents, resolveDir: here(".") }, bundle: true, write: false })).outputFiles[0].text;
}

async function inChromium(code) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-background-networking", "--disable-component-update"],
  });
  try {
    return await (await browser.newPage()).evaluate(`${code}; lines`);
  } finally {
    await browser.close();
  }
}

export default async function* () {
  const code = await script();
  const options = {
    input: `${code}; console.log(JSON.stringify(lines));`,
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
  };
  const inNode = JSON.parse(execFileSync(process.execPath, ["-"], options));
  const inDeno = JSON.parse(
    execFileSync(here("../../node_modules/.bin/deno"), ["run", "--no-config", "--ext=js", "-"], options),
  );
  const results = { Node: inNode, Deno: inDeno, Chromium: await inChromium(code) };
  for (const [i, { ours, peer, unit }] of inNode.entries()) {
    for (const [runtime, lines] of Object.entries(results)) {
      const besideNode =
        peer === undefined && unit === "ns" && runtime !== "Node" ? { peerName: "the same in Node", peer: ours } : {};
      yield { ...lines[i], ...besideNode, name: `${lines[i].name} (${runtime})` };
    }
  }
}
