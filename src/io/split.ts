// Lines into cells. udsv unquotes them. It takes every row to be whole and counts no lines, so the rows are framed here.
import { initParser, type Parser as Unquoter } from "udsv";
import { limits, pastLimit, requireColumns } from "./limits.js";
import type { Parser, Sink } from "./lines.js";

/** A row of trimmed cells. */
export interface Cells {
  readonly cells: string[];
  readonly line: number;
}

/** How a line leaves a row: whole, inside quotes, or with text after a closing quote. */
type Ending = "whole" | "open" | "stray";

/** Splits lines at a delimiter. A space stands for any run of blanks. */
export class Splitter implements Parser {
  quoting = false;
  /** The lines of the row so far. */
  private lines: string[] = [];
  private first = 0;
  private length = 0;
  private count = 0;
  private unquoter: { count: number; parser: Unquoter } | undefined = undefined;

  constructor(
    private readonly delimiter: string,
    private readonly sink: Sink<Cells>,
  ) {}

  line(text: string, line: number): void {
    if (this.delimiter === " ") {
      const words = text.match(/"(?:[^"]|""){0,4096}"(?!\S)|\S+/g) ?? [];
      this.deliver(
        words.map((word) => (/^".*"$/.test(word) ? word.slice(1, -1).replaceAll('""', '"') : word)),
        line,
      );
      return;
    }
    if (!this.quoting && !text.includes('"')) {
      this.deliver(text.split(this.delimiter, limits.columns + 1), line);
      return;
    }
    if (!this.quoting) {
      this.lines = [];
      this.first = line;
      this.length = 0;
      this.count = 1;
    }
    const ending = this.frame(text, this.quoting);
    this.lines.push(text);
    this.length += text.length + 1;
    this.quoting = ending === "open";
    if (this.length > limits.lineLength) {
      throw pastLimit(this.first, "a quoted cell has too many characters", limits.lineLength, "Close its quote.");
    }
    if (ending === "whole") this.deliver(this.unquote(this.lines.join("\n")), this.first);
    else if (ending === "stray" && this.lines.length === 1) this.deliver(text.split(this.delimiter), line);
    else if (ending === "stray") this.recover(false);
  }

  end(): void {
    if (this.quoting) this.recover(true);
  }

  /** A quote that never closed costs its own line, and the lines that it swallowed are read again, each by itself. */
  private recover(atEnd: boolean): void {
    const { lines, first } = this;
    this.quoting = false;
    for (const [i, text] of lines.entries()) {
      this.line(text, first + i);
      if (!this.quoting || (i === lines.length - 1 && !atEnd)) continue;
      this.quoting = false;
      // Most files with tabs quote nothing, so there the quote is part of the text.
      if (this.delimiter === "\t") this.deliver(text.split("\t"), first + i);
      else this.sink.skip(first + i, "an unclosed quote", "a quote is never closed");
    }
  }

  /** Counts the cells of a line, and finds how it ends. */
  private frame(text: string, inside: boolean): Ending {
    let at = 0;
    for (let quoted = inside; ; quoted = false) {
      while (!quoted && text[at] === " ") at++;
      if (quoted || text[at] === '"') {
        at = text.indexOf('"', quoted ? at : at + 1);
        while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
        if (at < 0) return "open";
        do at++;
        while (text[at] === " ");
        if (at < text.length && text[at] !== this.delimiter) return "stray";
      }
      at = text.indexOf(this.delimiter, at) + 1;
      if (at === 0) return "whole";
      this.count++;
    }
  }

  private unquote(row: string): string[] {
    const { count, delimiter: col } = this;
    requireColumns(count, this.first);
    if (this.unquoter?.count !== count) {
      const cols = new Array(count + 1).fill({ name: "", type: "s", repl: {} });
      const schema = { skip: 0, col, row: "\n", encl: '"', esc: '"', trim: true, cols };
      this.unquoter = { count, parser: initParser(schema) };
    }
    // udsv drops a row whose only cell is unquoted or whose last is empty, so it is given one more.
    const [cells] = this.unquoter.parser.stringArrs<string[]>(`${row}${col}.\n`);
    cells.pop();
    return cells;
  }

  private deliver(cells: string[], line: number): void {
    requireColumns(cells.length, line);
    let blank = true;
    for (let i = 0; i < cells.length; i++) {
      cells[i] = cells[i].trim();
      blank &&= cells[i] === "";
    }
    if (!blank) this.sink.row({ cells, line });
  }
}

/** The commonest of some counts, and its share of them. A tie goes to the larger. */
export function commonest(counts: readonly number[]): [count: number, share: number] {
  const tally = new Map<number, number>();
  for (const count of counts) tally.set(count, (tally.get(count) ?? 0) + 1);
  const [count, times] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return [count, times / Math.max(counts.length, 1)];
}

/** The delimiter that cuts the first lines into rows of the most regular length, if any does. */
export function sniffDelimiter(lines: readonly string[]): string | undefined {
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? "");
  if (declared) return declared[1];
  const regularity = (delimiter: string): number => {
    const counts: number[] = [];
    const splitter = new Splitter(delimiter, { row: ({ cells }) => counts.push(cells.length), skip: () => {} });
    for (const [i, text] of lines.entries())
      if (!text.startsWith("#") || lines.length < 3) splitter.line(text.slice(0, limits.columns - 1), i + 1);
    const [, share] = commonest(counts.filter((count) => count > 1));
    return (share * counts.filter((count) => count > 1).length) / Math.max(counts.length, 1);
  };
  // The rarer a sign is in ordinary text, the earlier it stands, and so wins a tie.
  const candidates = ["\t", ";", "|", ","].map((delimiter) => ({ delimiter, share: regularity(delimiter) }));
  const [best] = candidates.sort((a, b) => b.share - a.share);
  // Numbers that are set apart by spaces may have decimal commas, or one tab before a closing name.
  const spaced =
    lines.filter((text) => /^\s*[-+]?[\d.]+(,\d+)? +[-+]?[\d.]+(,\d+)?(\s|$)/.test(text)).length > lines.length / 2;
  if (best.share >= 0.4 && !(spaced && regularity(" ") >= best.share)) return best.delimiter;
  return regularity(" ") >= 0.6 ? " " : best.share > 0.2 ? best.delimiter : undefined;
}
