// How every command opens a file: the flags of the reader, and paths as sources.
import { compressors, localFile } from "../cluster/local-file.js";
import { type ExampleFile, openExamples } from "../io/examples.js";
import type { ExampleOptions, Source, TableOptions } from "../io/options.js";
import type { Task } from "../io/schema.js";
import { openTable, type TableFile } from "../io/table.js";
import { badUsage, type FlagValues } from "./command.js";
import { note } from "./progress.js";

/** The flags of any command that reads a file. */
export const fileFlags = {
  strict: { help: "Stop at the first bad row or cell" },
  format: { value: "NAME", help: "csv, jsonl, json, libsvm, arff, vw or parquet; by default the content decides" },
  delimiter: { value: "SIGN", help: 'What parts the cells: one sign, "tab" or "space"' },
  header: { help: "The first row names the columns" },
  "no-header": { help: "The first row is data" },
  decimal: { value: "point|comma", help: "The decimal mark" },
  "date-order": { value: "dmy|mdy|ymd", help: "The order of day, month and year" },
  encoding: { value: "NAME", help: "Such as windows-1250; by default UTF-8, UTF-16 or Windows-1252" },
} as const;

/** The flags of a command that learns from a file. */
export const columnFlags = {
  target: { value: "COLUMN", help: "The column to predict, by name or position; by default the last" },
  task: { value: "classify|regress", help: "By default it is inferred from the target" },
  weight: { value: "COLUMN", help: "The column that holds each row's weight" },
  ignore: { value: "COLUMNS", repeats: true, help: "Leave these columns out" },
  categorical: { value: "COLUMNS", repeats: true, help: "Read these columns as categories" },
  numeric: { value: "COLUMNS", repeats: true, help: "Read these columns as numbers" },
  text: { value: "COLUMNS", repeats: true, help: "Read these columns as free text" },
} as const;

export type InputFlags = FlagValues<typeof fileFlags & typeof columnFlags>;

function oneOf<const T extends string>(flag: string, value: string | undefined, choices: readonly T[]): T | undefined {
  const found = choices.find((choice) => choice === value?.toLowerCase());
  if (value === undefined || found) return found;
  throw badUsage(`--${flag} must be ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}, not "${value}".`);
}

export function taskFlag(flags: InputFlags): Task | undefined {
  return oneOf("task", flags.task, ["classify", "regress"]);
}

/** What the flags say of a file, as options of the reader. */
export function tableOptions(path: string, flags: InputFlags): TableOptions {
  if (flags.header && flags["no-header"]) throw badUsage("--header and --no-header contradict each other.");
  const decimal = oneOf("decimal", flags.decimal, [".", ",", "point", "comma"]);
  const { delimiter, encoding, strict, ignore, categorical, numeric, text } = flags;
  return {
    ...{ name: path, encoding, strict, ignore, categorical, numeric, text, onNote: note },
    format: oneOf("format", flags.format, ["csv", "jsonl", "json", "libsvm", "arff", "vw", "parquet"]),
    delimiter: delimiter?.replace(/^(tab|\\t)$/, "\t").replace(/^space$/, " "),
    header: flags["no-header"] ? false : flags.header,
    decimal: decimal && (decimal === "comma" || decimal === "," ? "," : "."),
    dateOrder: oneOf("date-order", flags["date-order"], ["dmy", "mdy", "ymd"]),
    compressors,
  };
}

let readingInput = false;

/** Waits for a command, and then lets the process end even if standard input is still open. */
export function closingInput(work: Promise<void>): Promise<void> {
  return work.finally(() => readingInput && process.stdin.destroy());
}

/** A path, or "-" for standard input, as a source for the reader. */
export async function sourceOf(path: string): Promise<Source> {
  if (path !== "-") return localFile(path);
  readingInput = true;
  return process.stdin;
}

/** Opens a file as examples. What is inferred goes to standard error. */
export async function openExampleFile(path: string, flags: InputFlags, more?: ExampleOptions): Promise<ExampleFile> {
  const options = { ...tableOptions(path, flags), target: flags.target, weight: flags.weight, task: taskFlag(flags) };
  return openExamples(await sourceOf(path), { ...options, ...more });
}

/** Opens a file as a plain table. What is inferred goes to standard error. */
export async function openTableFile(path: string, flags: InputFlags, more?: TableOptions): Promise<TableFile> {
  const options = { ...tableOptions(path, flags), ...more };
  return openTable(await sourceOf(path), options);
}
