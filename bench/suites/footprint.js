// Memory under many models, the size of a bundle, and the time to a first prediction.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { timeCommand } from "../processes.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const memoryCase = (...args) => timeCommand(process.execPath, [here("../memory-cases.js"), ...args], 1);

const ONE_LEARNER = `import { PassiveAggressiveClassifier } from "freshet-ml";
  const model = new PassiveAggressiveClassifier();
  model.learn([1, 0], true);
  export default model.predict([1, 0]);`;

async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: here(".") },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].contents;
}

/** The median milliseconds of CPU, on all threads, from importing the app to its first prediction. */
function coldStart(app) {
  const folder = mkdtempSync(join(tmpdir(), "freshet-"));
  try {
    writeFileSync(join(folder, "app.mjs"), app);
    const script = `const start = process.cpuUsage(); await import("./app.mjs");
      const { user, system } = process.cpuUsage(start); console.log((user + system) / 1000);`;
    writeFileSync(join(folder, "start.mjs"), script);
    const runs = Array.from({ length: 15 }, () =>
      Number(timeCommand(process.execPath, [join(folder, "start.mjs")], 1).stdout),
    );
    return runs.sort((a, b) => a - b)[7];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default async function* () {
  yield {
    name: "300,000 throw-away models of 1,024 weights: peak of the process",
    ours: memoryCase("throwAway").megabytes,
    unit: "MB",
    most: 400,
  };
  yield {
    name: "An ordinary pipeline: the module's memory",
    ours: Number(memoryCase("ordinary").stdout) / 2 ** 20,
    unit: "MB",
    most: 16,
  };
  // 5,000 models fit the first arena, and 100,000 need it to grow. Thrashing would copy a model out and in on every call.
  const [few, many] = ["5000", "100000"].map((count) => Number(memoryCase("inTurn", count).stdout));
  yield {
    name: "learn on 100,000 live models in turn",
    ours: many,
    unit: "ns",
    peerName: "5,000 live models",
    peer: few,
    target: 0.25,
  };

  const app = await bundle(ONE_LEARNER);
  const kilobytes = (bytes) => gzipSync(bytes, { level: 9 }).length / 1000;
  yield { name: "An app with one learner, gzipped", ours: kilobytes(app), unit: "kB", most: 50 };
  yield {
    name: "The whole library, gzipped",
    ours: kilobytes(await bundle('export * from "freshet-ml";')),
    unit: "kB",
    most: 200,
  };
  yield { name: "That app, from import to first prediction: CPU", ours: coldStart(app), unit: "ms", most: 10 };
}
