import { choice, flag, list, option, optional, resolveOptions } from "../core/options.js";
import { type Format, isSchema, type Schema, type Task } from "./schema.js";

/** Bytes in any form that a runtime has them. A string is the text itself, not a path. */
export type Source =
  ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | Blob | Response | Uint8Array | ArrayBuffer | string;

/** How to read a table. Whatever is left out is inferred. */
export interface TableOptions {
  /** The file's name. Its extension is a hint where the content leaves doubt. */
  name?: string;
  format?: Format;
  /** A label that `TextDecoder` knows. By default UTF-8, UTF-16 or Windows-1252, as the bytes show. */
  encoding?: string;
  /** One character; a space stands for any run of blanks. */
  delimiter?: string;
  header?: boolean;
  decimal?: "." | ",";
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** Columns to leave out, by name in any letter case or by position from 1. */
  ignore?: readonly string[];
  /** Columns to read as categories. */
  categorical?: readonly string[];
  /** Columns to read as free text. */
  text?: readonly string[];
  /** Columns to read as numbers. */
  numeric?: readonly string[];
  /** Throw at the first bad row or cell. */
  strict?: boolean;
  /** The schema of an earlier file, by which to read this one. It may also be a piece of that file, with no header. */
  schema?: Schema;
  /** Stops the reading, which then rejects with the signal's reason. The rows of a look-ahead that it cut short come first. */
  signal?: AbortSignal;
  /** Called with each inference and each warning, as it arises. */
  onNote?: (note: string) => void;
  /** Called for each row that is skipped, in its turn among the rows that are read. */
  onSkip?: (line: number, reason: string) => void;
  /** Decompressors for Parquet codecs other than Snappy, as hyparquet takes them. */
  compressors?: { [codec: string]: (input: Uint8Array, length: number) => Uint8Array };
}

/** How to read examples. */
export interface ExampleOptions extends TableOptions {
  /** The column to predict. By default the last; with `false`, every column is a feature. */
  target?: string | false;
  task?: Task;
  /** The column that holds each row's weight. */
  weight?: string;
  /** Keep rows that have no target, as when predicting. With a `schema`, the column itself may be absent. */
  unlabelled?: boolean;
  /** The target may be the only column, as in a series that is forecast from its own past. */
  series?: boolean;
}

const unset = (expected: string, accepts: (value: unknown) => boolean) =>
  option<unknown>(undefined, expected, accepts, "");
const oneOf = (...choices: [string, ...string[]]) => optional(choice(choices, ""));

/** Refuses an unknown option or a wrong value. */
export function checkOptions(owner: "openTable" | "openExamples", given: unknown): void {
  const word = unset("a string", (value) => typeof value === "string");
  const callback = unset("a function", (value) => typeof value === "function");
  const columns = list([], word, "");
  const schema = {
    name: word,
    format: oneOf("csv", "jsonl", "json", "libsvm", "arff", "vw", "parquet"),
    encoding: word,
    delimiter: unset(
      "one ASCII sign, a tab or a space",
      (value) => typeof value === "string" && /^[\t !#-*,/:-@[-`{-~]$/.test(value),
    ),
    header: flag(true, ""),
    decimal: oneOf(".", ","),
    dateOrder: oneOf("dmy", "mdy", "ymd"),
    ignore: columns,
    categorical: columns,
    text: columns,
    numeric: columns,
    strict: flag(false, ""),
    schema: unset("the schema of an earlier file", isSchema),
    signal: unset("an AbortSignal", (value) => value instanceof AbortSignal),
    onNote: callback,
    onSkip: callback,
    compressors: unset("an object of functions", (value) => typeof value === "object"),
  };
  const more = {
    target: unset("a string or false", (value) => typeof value === "string" || value === false),
    task: oneOf("classify", "regress"),
    weight: word,
    unlabelled: flag(false, ""),
    series: flag(false, ""),
  };
  resolveOptions(owner, owner === "openTable" ? schema : { ...schema, ...more }, given);
}
