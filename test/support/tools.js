// The programs that some tests need. A test whose program is absent is skipped, and says so, unless FRESHET_NO_SKIP is set.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** The built command. */
export const COMMAND = join(ROOT, "dist/bundle/cli.js");

/** The path of a program from node_modules or PATH. If there is none, it skips the test whose `context` is given. */
export function requireTool(context, name) {
  const folders = [join(ROOT, "node_modules/.bin"), ...process.env.PATH.split(delimiter)];
  const path =
    process.env[name.toUpperCase().replace("-", "_")] ?? folders.map((folder) => join(folder, name)).find(existsSync);
  if (path) return path;
  if (process.env.FRESHET_NO_SKIP) throw new Error(`${name} is not installed`);
  process.stderr.write(`Skipped, since ${name} is not installed: ${context.task.name}\n`);
  return context.skip(`${name} is not installed`);
}

/** Headless Chromium, which is closed when the test ends. */
export async function launchBrowser(context) {
  const executablePath = requireTool(context, "chromium");
  const { chromium } = await import("playwright-core");
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  const browser = await chromium.launch({ executablePath, args });
  context.onTestFinished(() => browser.close());
  return browser;
}

/** A new folder, which is removed after the file's tests. Call it at the top of a test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "freshet-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command, and returns its `status`, `stdout` and `stderr`. */
export function freshet(args, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}
