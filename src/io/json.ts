// JSON Lines, and JSON whose rows are the items of an array or follow one another.
import type { Bytes } from "./bytes.js";
import { KeyedColumns, type KeyedRow, keyedRow } from "./keyed.js";
import { limits, pastLimit } from "./limits.js";
import { type Parser, type RawTable, readAll, readSample, type Sink, sizeOfCells } from "./lines.js";
import { invalidFile, type ReadLog } from "./log.js";

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function parseStrict(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Also takes a comma before a closing bracket, and the NaN and Infinity that Python writes, as missing values. */
export function tryJson(text: string): unknown {
  let quoted = false;
  const mend = (found: string): string => {
    if (found === '"') quoted = !quoted;
    return quoted || /^["\\]/.test(found) ? found : found === "," ? "" : "null";
  };
  return parseStrict(text) ?? parseStrict(text.replace(/\\.|"|NaN|-?Infinity|,(?=\s*[}\]])/g, mend));
}

/** The rows of a table that is stored by column, as pandas does by default: { "a": { "0": 1, "1": 2 }, "b": ... }. */
function transposed(value: unknown): unknown[] | undefined {
  const columns = Object.entries(value ?? {});
  if (columns.length < 2 || !columns.every(([, cells]) => isObject(cells))) return undefined;
  const keys = Object.keys(columns[0][1] as object);
  if (keys.length < 2 || !keys.every((key) => /^\d+$/.test(key))) return undefined;
  if (columns.some(([, cells]) => Object.keys(cells as object).length !== keys.length)) return undefined;
  return keys.map((key) =>
    Object.fromEntries(columns.map(([name, cells]) => [name, Reflect.get(cells as object, key)])),
  );
}

/** The key of an object's one list of rows, unless it has none or several. */
function keyOfRows(value: unknown): string | undefined {
  const lists = Object.entries(value ?? {}).filter(
    ([, item]) => Array.isArray(item) && item.length > 0 && item.every(isObject),
  );
  return lists.length === 1 ? lists[0][0] : undefined;
}

/** The rows of an object that holds a whole table, as { "data": [rows] } does. */
export function wrappedRows(value: unknown): unknown[] | undefined {
  const key = keyOfRows(value);
  if (key === undefined) return transposed(value);
  const names: unknown = Reflect.get(value as object, "columns");
  const named = (row: unknown): unknown =>
    Array.isArray(names) && Array.isArray(row) ? Object.fromEntries(row.map((cell, i) => [names[i], cell])) : row;
  return (Reflect.get(value as object, key) as unknown[]).map(named);
}

function deliver(value: unknown, line: number, sink: Sink<KeyedRow>): void {
  if (isObject(value)) sink.row(keyedRow(value, line));
  else sink.skip(line, "bad JSON", value === undefined ? "the row is not valid JSON" : "the row is not a JSON object");
}

function jsonLines(sink: Sink<KeyedRow>): Parser {
  return {
    line(text, line) {
      const row = text.trim();
      if (row !== "" && !/^(#|\/\/)/.test(row))
        deliver(tryJson(row.endsWith(",") ? row.slice(0, -1) : row), line, sink);
    },
  };
}

/** Finds where each row starts and ends, so that an array of any length is read in bounded memory. */
class JsonRows implements Parser {
  readonly unbroken = true;
  private lineNumber = 1;
  private afterReturn = false;
  private inArray = false;
  private inString = false;
  private escaped = false;
  private inComment = false;
  /** The depth within the present row, or 0 between rows. */
  private depth = 0;
  private start = 0;
  private text = "";
  private rows = 0;
  /** A first object that stands outside any array. If nothing follows, it may be a wrapper: { "data": [rows] }. */
  private lone: [value: unknown, line: number] | undefined = undefined;

  constructor(
    private readonly sink: Sink<KeyedRow>,
    private readonly onWrapper: (key: string | undefined) => void,
  ) {}

  line(piece: string): void {
    let from = 0;
    for (let i = 0; i < piece.length; i++) {
      const unit = piece[i];
      if (unit === "\r" || (unit === "\n" && !this.afterReturn)) this.lineNumber++;
      this.afterReturn = unit === "\r" && i + 1 < piece.length;
      if (this.inComment) {
        this.inComment = unit !== "\n" && unit !== "\r";
      } else if (this.inString) {
        this.inString = this.escaped || unit !== '"';
        this.escaped = !this.escaped && unit === "\\";
      } else if (this.depth === 0) {
        from = i;
        this.between(unit);
      } else if (unit === '"') {
        this.inString = true;
      } else if (unit === "{" || unit === "[") {
        if (++this.depth > limits.jsonDepth)
          throw pastLimit(this.lineNumber, "the JSON nests too deep", limits.jsonDepth, "Flatten it.");
      } else if ((unit === "}" || unit === "]") && --this.depth === 0) {
        this.finish(this.text + piece.slice(from, i + 1));
      }
    }
    if (this.depth > 0) this.text += piece.slice(from);
    this.requireLength(this.text);
  }

  private requireLength(text: string): void {
    if (text.length <= limits.lineLength) return;
    throw pastLimit(
      this.start,
      "a JSON row has too many characters",
      limits.lineLength,
      "Save the rows as a bare array or as JSON Lines.",
    );
  }

  private between(unit: string): void {
    if (unit === "{" || (unit === "[" && this.inArray)) {
      this.depth = 1;
      this.start = this.lineNumber;
    } else if (unit === (this.inArray ? "]" : "[")) {
      this.inArray = !this.inArray;
    } else if ("#/`\x1a".includes(unit)) {
      this.inComment = true;
    } else if (!/[\s,]/.test(unit)) {
      throw invalidFile(
        `Line ${this.lineNumber}: found ${JSON.stringify(unit)} where a JSON row should start. Each row must be an object or an array.`,
      );
    }
  }

  private finish(text: string): void {
    this.requireLength(text);
    this.text = "";
    if (this.lone) deliver(...this.lone, this.sink);
    this.lone = this.rows++ === 0 && !this.inArray ? [tryJson(text), this.start] : undefined;
    if (!this.lone) deliver(tryJson(text), this.start, this.sink);
  }

  end(): void {
    if (this.depth > 0 || this.inArray)
      throw invalidFile(
        `Line ${this.depth > 0 ? this.start : this.lineNumber}: the JSON is cut short, or a bracket or quote is never closed.`,
      );
    if (!this.lone) return;
    const [value, line] = this.lone;
    this.onWrapper(keyOfRows(value));
    for (const row of wrappedRows(value) ?? [value]) deliver(row, line, this.sink);
  }
}

export async function openJson(bytes: Bytes, format: "json" | "jsonl", log: ReadLog): Promise<RawTable> {
  let place = "";
  const onWrapper = (key: string | undefined): void => {
    if (key !== undefined) place = `, with its rows under ${JSON.stringify(key)}`;
  };
  const make = (sink: Sink<KeyedRow>): Parser => (format === "json" ? new JsonRows(sink, onWrapper) : jsonLines(sink));
  const rows = await readSample(bytes, make, ({ values }) => sizeOfCells([...values.values()]));
  const columns = new KeyedColumns(rows);
  if (columns.names.length === 0) throw invalidFile("The file holds no valid JSON object with values in it.");
  log.note(format === "json" ? `JSON${place}.` : "JSON Lines.");
  return {
    format,
    names: columns.names,
    sample: rows.map((row) => columns.layOut(row)),
    read: (sink) => readAll(bytes, make({ row: (row) => sink.row(columns.layOut(row)), skip: sink.skip }), log),
  };
}
