// Weka's ARFF, dense and sparse.
import { describe } from "../errors.js";
import type { Bytes } from "./bytes.js";
import { requireColumns } from "./limits.js";
import { type Parser, type RawRow, type RawTable, readAll, readSample, type Sink, sizeOfCells } from "./lines.js";
import { counted, invalidFile, type ReadLog } from "./log.js";
import { parsePlain } from "./numbers.js";
import { type Column, distinctNames } from "./schema.js";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** A word of a line. Braces and commas that stand outside quotes are `signs`. */
interface Token {
  readonly text: string;
  readonly sign: boolean;
}

/** The tokens before any comment, or `undefined` if a quote is never closed. */
function tokenize(line: string): Token[] | undefined {
  const tokens: Token[] = [];
  const next = /[{},%'"]|[^\s{},%]+/g;
  for (let match = next.exec(line); match && match[0] !== "%"; match = next.exec(line)) {
    const [text] = match;
    if (text !== "'" && text !== '"') {
      tokens.push({ text, sign: "{},".includes(text) });
      continue;
    }
    let end = next.lastIndex;
    while (end < line.length && line[end] !== text) end += line[end] === "\\" ? 2 : 1;
    if (end >= line.length) return undefined;
    tokens.push({
      text: line.slice(next.lastIndex, end).replace(/\\(.)/g, (_, unit) => ESCAPES[unit] ?? unit),
      sign: false,
    });
    next.lastIndex = end + 1;
  }
  return tokens;
}

function isSign(token: Token | undefined, text: string): boolean {
  return token?.sign === true && token.text === text;
}

/** The cells of a dense row. Blanks part them only in a row that has no commas. */
function denseCells(tokens: readonly Token[]): string[] {
  if (!tokens.some((token) => isSign(token, ","))) return tokens.map(({ text }) => text);
  const cells = [""];
  for (const token of tokens) {
    if (isSign(token, ",")) cells.push("");
    else cells[cells.length - 1] += cells.at(-1) === "" ? token.text : ` ${token.text}`;
  }
  return cells;
}

class Arff implements Parser {
  readonly names: string[] = [];
  readonly types: (Column["type"] | undefined)[] = [];
  /** What a sparse row means by leaving a column out: 0, or the first of its nominal values. */
  private readonly zeros: string[] = [];
  inData = false;

  constructor(private readonly sink: Sink) {}

  line(text: string, line: number): void {
    const tokens = tokenize(text);
    if (tokens?.length === 0) return;
    if (!this.inData) this.declare(tokens ?? [], text, line);
    else if (tokens) this.row(tokens, line);
    else this.sink.skip(line, "an unclosed quote", "a quote is never closed");
  }

  private declare([keyword, name, type, first]: Token[], text: string, line: number): void {
    const word = keyword?.text.toLowerCase();
    this.inData = word === "@data";
    // KEEL's files are ARFF with @inputs and @outputs.
    if (this.inData || /^\s*@(relation|inputs?|outputs?)\b/i.test(text)) return;
    const kind = type?.text.toLowerCase().replace(/\[.*/, "");
    if (word !== "@attribute" || !/^(\{|numeric|real|integer|string|date)$/.test(kind ?? "")) {
      throw invalidFile(
        `Line ${line}: ${describe(text)} is neither @data nor an @attribute that is numeric, nominal, a string or a date.`,
      );
    }
    this.names.push(name.text);
    requireColumns(this.names.length, line);
    this.types.push(kind === "{" ? "category" : kind === "date" ? "date" : kind === "string" ? undefined : "number");
    this.zeros.push(kind === "{" ? (first?.text ?? "") : kind === "string" || kind === "date" ? "" : "0");
  }

  private row(tokens: Token[], line: number): void {
    let weight: number | undefined;
    if (tokens.length > 3 && isSign(tokens.at(-3), "{") && isSign(tokens.at(-1), "}")) {
      weight = parsePlain(tokens.splice(-3)[1].text);
      if (isSign(tokens.at(-1), ",")) tokens.pop();
    }
    const cells = isSign(tokens[0], "{") ? this.sparseCells(tokens) : denseCells(tokens);
    const width = this.names.length;
    if (!cells)
      this.sink.skip(
        line,
        "a bad entry",
        `a sparse row must be {index value, ...}, with indices from 0 to ${width - 1}`,
      );
    else if (cells.length === width) this.sink.row({ cells, line, weight });
    else
      this.sink.skip(
        line,
        "too many or too few cells",
        `the row has ${counted(cells.length, "cell")} where ${width} are declared`,
      );
  }

  private sparseCells(tokens: readonly Token[]): string[] | undefined {
    const words = tokens.slice(1, -1).filter((token) => !isSign(token, ","));
    if (!isSign(tokens.at(-1), "}") || words.length % 2 !== 0) return undefined;
    const cells = [...this.zeros];
    for (let i = 0; i < words.length; i += 2) {
      if (!/^\d+$/.test(words[i].text) || Number(words[i].text) >= cells.length) return undefined;
      cells[Number(words[i].text)] = words[i + 1].text;
    }
    return cells;
  }
}

export async function openArff(bytes: Bytes, log: ReadLog): Promise<RawTable> {
  const parsers: Arff[] = [];
  const make = (sink: Sink): Arff => parsers[parsers.push(new Arff(sink)) - 1];
  const sample = await readSample<RawRow>(bytes, make, ({ cells }) => sizeOfCells(cells));
  const [{ names, types, inData }] = parsers;
  if (!inData || names.length === 0) throw invalidFile("An ARFF file needs @attribute lines and then a @data line.");
  log.note(`ARFF with ${counted(names.length, "attribute")}.`);
  return {
    format: "arff",
    names: distinctNames(names),
    declared: types,
    sample,
    read: (sink) => readAll(bytes, make(sink), log),
  };
}
