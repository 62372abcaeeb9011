import { type CatalogEntry, catalog, create } from "../catalog.js";
import { command } from "./command.js";

function listing(): string {
  const width = Math.max(...catalog.map(({ name }) => name.length));
  const section = (task: string): string =>
    catalog
      .filter((entry) => entry.task === task)
      .reduce((text, { name, summary }) => `${text}  ${name.padEnd(width)}  ${summary}\n`, `${task}\n`);
  const tasks = new Set(["binary", "multiclass", "regression", ...catalog.map(({ task }) => task).sort()]);
  return [...tasks].map(section).join("\n");
}

function details({ name, task, summary, citation, options }: CatalogEntry): string {
  const lines = Object.entries(options).map(([key, option]) => {
    const value =
      option.default === undefined
        ? ""
        : ` = ${typeof option.default === "number" ? option.default : JSON.stringify(option.default)}`;
    return `  ${key}${value}  (${option.expected})\n      ${option.description}\n`;
  });
  return `${name} (${task})\n\n${summary}\n${citation ? `${citation}.\n` : ""}\n${lines.join("")}`;
}

export const main = command({
  usage: "models [NAME]",
  about: "Lists the models of the catalogue, or shows the options of one.",
  flags: { json: { help: "Print JSON" } },
  run([name], { json }) {
    const entry = catalog.find((candidate) => candidate.name === name);
    // Creating an unknown model throws the error that suggests names.
    if (name !== undefined && !entry) create(name);
    process.stdout.write(json ? `${JSON.stringify(entry ?? catalog)}\n` : entry ? details(entry) : listing());
  },
});
