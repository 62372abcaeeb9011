// Makes a clone ready to run: installs the dependencies if they are missing, and builds.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const root = new URL("..", import.meta.url);
const installed = existsSync(new URL("node_modules/assemblyscript", root));
// Installing runs the `prepare` script, which is the build.
execSync(installed ? "node scripts/build.js" : "npm ci --include=dev", { cwd: root, stdio: "inherit" });
