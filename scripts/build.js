// Builds dist/: the kernels, a file for each source file (which bundlers tree-shake), and a bundle (which starts fast).
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import "./build-kernels.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
for (const folder of ["dist/lib", "dist/bundle"]) rmSync(folder, { recursive: true, force: true });

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], { stdio: "inherit" });

const entryPoints = {
  index: "src/index.ts",
  io: "src/io/index.ts",
  server: "src/server/index.ts",
  cluster: "src/cluster/index.ts",
  "job-thread": "src/cluster/job-thread.ts",
  cli: "src/cli/main.ts",
  "compare-worker": "src/cli/compare-worker.ts",
};
await build({
  entryPoints,
  outdir: "dist/bundle",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  external: ["node:*", "hono", "@hono/node-server", "bullmq", "ioredis"],
  minifyWhitespace: true,
  logLevel: "warning",
});

// The pages. The playground's worker loads the bundle above rather than holding a copy of the library.
const builtPackage = {
  name: "built-package",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\.\/(io\/)?index\.js$/ }, ({ path }) => ({
      path: `../bundle/${path.includes("io") ? "io" : "index"}.js`,
      external: true,
    }));
  },
};
const page = { bundle: true, minify: true, target: "es2022", outbase: "src", outdir: "dist", logLevel: "warning" };
await build({ ...page, entryPoints: ["src/report/render.ts", "src/report/report.css"] });
await build({
  ...page,
  entryPoints: ["index.html", "playground.css", "main.ts", "worker.ts"].map((name) => `src/playground/${name}`),
  format: "esm",
  loader: { ".html": "copy" },
  plugins: [builtPackage],
});
