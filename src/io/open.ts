// Tells a file's format from its content, and opens it.
import { openArff } from "./arff.js";
import type { Bytes } from "./bytes.js";
import { openDelimited } from "./delimited.js";
import { decode, isParquet, openBytes } from "./encoding.js";
import { openJson, tryJson, wrappedRows } from "./json.js";
import { isPadding, type RawTable } from "./lines.js";
import { invalidFile, type ReadLog } from "./log.js";
import type { ExampleOptions, Source } from "./options.js";
import { openParquet } from "./parquet.js";
import type { Format } from "./schema.js";
import { openVw } from "./vw.js";

const HEAD_BYTES = 262144;
const HEAD_LINES = 200;

const EXTENSIONS: Record<string, Format> = {
  libsvm: "libsvm",
  svm: "libsvm",
  svmlight: "libsvm",
  arff: "arff",
  vw: "vw",
  jsonl: "jsonl",
  ndjson: "jsonl",
  json: "json",
  csv: "csv",
  tsv: "csv",
};

/** The first lines that are not blank. The last is dropped if it is cut, unless it is the only one. */
function firstLines(head: Uint8Array): string[] {
  const lines = decode(head).split(/\r\n?|\n/);
  if (head.length === HEAD_BYTES && lines.length > 1) lines.pop();
  return lines
    .map((line) => line.replace(/^\ufeff+/, ""))
    .filter((line) => line.trim() !== "" && !isPadding(line))
    .slice(0, HEAD_LINES);
}

function jsonKind(lines: readonly string[]): Format | undefined {
  const start = lines.slice(0, 3).join("").slice(0, 1000);
  if (!/^\s*(\{\s*["}]|\[\s*([[{\]"]|-?\d|true|false|null))/.test(start)) return undefined;
  const whole = lines.filter(
    (line) => /^[[{]/.test(line.trimStart()) && tryJson(line.trim().replace(/,$/, "")) !== undefined,
  );
  if (lines.length === 1 && whole.length === 1 && /^\s*\{/.test(start) && !wrappedRows(tryJson(lines[0])))
    return "jsonl";
  // The array may be the whole file or lie in a wrapper, as GeoJSON's does, and its first row may share its line.
  const opensArray =
    (/^\s*\[\s*[[{]/.test(start) && tryJson(lines[0]) === undefined) ||
    (lines[0].trimEnd().endsWith(",") &&
      /":\s*\[/.test(lines[0]) &&
      tryJson(lines[0].trim().slice(0, -1)) === undefined);
  if (lines.length > 1 && 2 * whole.length >= lines.length && !opensArray && !/^\s*\{\s*$|\[\s*$/.test(lines[0]))
    return "jsonl";
  return /^\s*(\{|\[\s*[[{\]])/.test(start) ? "json" : undefined;
}

function detectFormat(lines: readonly string[], { name = "", schema, delimiter }: ExampleOptions): Format {
  if (delimiter) return "csv";
  const named = EXTENSIONS[/\.([a-z]+)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? ""];
  const content = lines.filter((line) => !/^\s*[#%]/.test(line));
  if (/^\s*@(relation|attribute)\s/i.test(content[0] ?? "") || (content.length === 0 && lines[0]?.startsWith("%")))
    return "arff";
  const json = jsonKind(content.filter((line) => !/^\s*\/\//.test(line)));
  if (json) return json;
  const starts = content.map((line) => (line.length > 200 ? line.slice(0, 200).replace(/\s\S*$/, "") : line));
  const share = (pattern: RegExp): number =>
    starts.filter((line) => pattern.test(line)).length / Math.max(starts.length, 1);
  const entries = share(/^\s*([^\s:;|]+\s+)?(qid:\S+\s+)?\d+:[-+]?[\d.]+([eE][-+]?\d*)?(\s+\d+:|\s*#|\s*$)/);
  if (entries > 0 && entries + share(/^\s*[-+]?[\d.]+\s*$/) > 0.6 && (named !== "csv" || share(/^[^,]*$/) === 1))
    return "libsvm";
  // Bars also part the cells of tables, but there nothing but a bar parts them, or every bar has a space after it.
  const vw = share(
    /^\s*([-+]?[\d.][\d.e+-]*(\s+[^\s|]+){0,3}\s*|'\S*\s*)?\|([^\s|]+\s+[^\s|]|\s+[^\s|]+(:|\s+[^\s|]|\s*$))/,
  );
  if (vw > 0.8 && share(/\|[^\s|]+(\||$)/) < 0.5 && named !== "csv" && /^\s*[-+\d.'|]/.test(starts[0])) return "vw";
  if (typeof named === "string") return named;
  return schema?.format === "libsvm" || schema?.format === "vw" ? schema.format : "csv";
}

function requireText(head: Uint8Array, lines: readonly string[]): void {
  const start = head.subarray(0, 4096);
  if (start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length > start.length / 50) {
    throw invalidFile("This is not a text file, nor Parquet or gzip. Save the data as CSV.");
  }
  if (lines.length === 0) throw invalidFile("The file is empty.");
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(lines[0]))
    throw invalidFile("This is HTML or XML, perhaps a web page or a spreadsheet workbook. Save the data as CSV.");
}

async function openTableOf(
  bytes: Bytes,
  source: Source,
  options: ExampleOptions,
  log: ReadLog,
): Promise<RawTable | undefined> {
  const head = await bytes.head(HEAD_BYTES);
  if (isParquet(head) || options.format === "parquet") {
    const direct = source instanceof Blob && isParquet(new Uint8Array(await source.slice(0, 8).arrayBuffer()));
    return openParquet(bytes, direct ? source : undefined, options, log);
  }
  const lines = firstLines(head);
  requireText(head, lines);
  const format = options.format ?? detectFormat(lines, options);
  if (format === "libsvm") return undefined;
  if (format === "arff") return openArff(bytes, log);
  if (format === "vw") return openVw(bytes, log);
  return format === "csv"
    ? openDelimited(bytes, lines, options, log)
    : openJson(bytes, format as "json" | "jsonl", log);
}

/** Opens a source and passes it to `use`, with no table if it is LIBSVM. On an error the source is let go. */
export async function openSource<T>(
  source: Source,
  options: ExampleOptions,
  log: ReadLog,
  use: (table: RawTable | undefined, bytes: Bytes) => T | Promise<T>,
): Promise<T> {
  const bytes = await openBytes(source, options, log);
  try {
    return await use(await openTableOf(bytes, source, options, log), bytes);
  } catch (error) {
    bytes.close();
    throw error;
  }
}
