#!/usr/bin/env node
// The entry of the command. It loads only the command that is asked for, so that it starts fast.
import { FreshetError, UsageError } from "../errors.js";

type Loader = () => Promise<{ main(args: string[]): Promise<void> }>;

const COMMANDS: Record<string, [usage: string, about: string, load: Loader]> = {
  train: ["FILE", "Predict and then learn each row, and print the metrics", () => import("./train.js")],
  predict: ["MODEL FILE", "Write a prediction for each row, as CSV", () => import("./predict.js")],
  compare: ["FILE", "Run many models in one pass, and rank them", () => import("./compare.js")],
  serve: ["MODEL", "Predict and learn over HTTP", () => import("./serve.js")],
  federate: ["[MODEL]", "Run the server of a federated method", () => import("./federate.js")],
  merge: ["MODEL...", "Join models that learnt different rows", () => import("./merge.js")],
  budgetedsvm: ["train|predict", "Stand in for the BudgetedSVM toolbox", () => import("./budgetedsvm.js")],
  worker: ["--redis URL", "Learn the shards that train --redis queues", () => import("./worker.js")],
  backtest: ["PRICES", "Trade portfolio strategies through a table of prices", () => import("./backtest.js")],
  order: ["TABLE", "Reorder rows so that neighbours are alike, with a heat map", () => import("./order.js")],
  models: ["[NAME]", "List the models, or show one's options", () => import("./models.js")],
};

function help(): string {
  const lines = Object.entries(COMMANDS).map(
    ([name, [usage, about]]) => `  freshet ${`${name} ${usage}`.padEnd(28)} ${about}\n`,
  );
  return `Freshet: online machine learning, a row at a time.\n\n${lines.join("")}\n"freshet COMMAND --help" lists a command's flags.\n`;
}

async function run([name, ...args]: string[]): Promise<void> {
  if (name === "--help" || name === "-h" || name === "help") {
    process.stdout.write(help());
  } else if (name === "--version") {
    const { readFileSync } = await import("node:fs");
    process.stdout.write(
      `${JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version}\n`,
    );
  } else if (name !== undefined && Object.hasOwn(COMMANDS, name)) {
    await (await COMMANDS[name][2]()).main(args);
  } else {
    throw new UsageError(
      "INVALID_OPTION",
      `${name === undefined ? "Name a command" : `There is no command "${name}"`}.\n\n${help()}`,
    );
  }
}

const FILE_FAULTS: Record<string, string | undefined> = {
  ENOENT: "there is no such file or folder.",
  EACCES: "permission is denied.",
  EISDIR: "this is a folder, not a file.",
};

// A reader such as `head` may close the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit(0);
});

run(process.argv.slice(2)).catch((error: unknown) => {
  const expected = error instanceof FreshetError || (error instanceof Error && "syscall" in error);
  if (!expected) throw error;
  const { code, path } = error as NodeJS.ErrnoException;
  const cause = path !== undefined && FILE_FAULTS[code ?? ""];
  process.stderr.write(`freshet: ${cause ? `${path}: ${cause}` : error.message}\n`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
