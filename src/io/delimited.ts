// CSV, TSV and tables set apart by spaces.
import { describe } from "../errors.js";
import type { Bytes } from "./bytes.js";
import { extent, findLayout, type Layout } from "./layout.js";
import { type Parser, type RawRow, type RawTable, readAll, readSample, type Sink, sizeOfCells } from "./lines.js";
import { counted, invalidFile, type ReadLog } from "./log.js";
import { looksLikeNumber } from "./numbers.js";
import type { ExampleOptions } from "./options.js";
import { distinctNames, featureColumns, looseName } from "./schema.js";
import { type Cells, Splitter, sniffDelimiter } from "./split.js";

const DELIMITERS: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  " ": "spaces",
  "|": "bars",
};

const TOTAL = /^(?:grand )?totals?:?$/i;

/** Passes on the rows of data, and drops titles, headers, comments and totals. */
class Body implements Sink<Cells> {
  private above: number;
  /** A row that is a title if a header follows it, or a total if nothing does. */
  private held: Cells | undefined = undefined;
  private totals = 0;
  private readonly header: readonly string[];
  private readonly width: number;

  constructor(
    { titles, header, names }: Layout,
    private readonly sink: Sink,
    private readonly log?: ReadLog,
  ) {
    this.above = titles + (header ? 1 : 0);
    this.header = header?.slice(0, extent(header)).map(looseName) ?? [];
    this.width = names.length;
  }

  get busy(): boolean {
    return this.above > 0 || this.held !== undefined;
  }

  row(row: Cells): void {
    const { cells, line } = row;
    if (this.above > 0) {
      this.above--;
    } else if (this.repeatsHeader(cells)) {
      this.held = undefined;
      this.log?.note(
        `Line ${line} repeats the header; such lines, and titles above them, are passed over.`,
        "repeated header",
      );
    } else {
      this.flush();
      const total = TOTAL.test(cells[0]) && ++this.totals === 1;
      if (total || (this.header.length > 1 && extent(cells) === 1)) this.held = row;
      else this.deliver(row);
    }
  }

  skip(line: number, reason: string, detail: string): void {
    this.flush();
    this.sink.skip(line, reason, detail);
  }

  end(): void {
    const { held } = this;
    if (
      held &&
      TOTAL.test(held.cells[0]) &&
      this.totals === 1 &&
      held.cells.slice(1).every((cell) => cell === "" || looksLikeNumber(cell)) &&
      this.width > 1
    ) {
      this.sink.skip(held.line, "totals", "the last row holds totals");
    } else this.flush();
  }

  private flush(): void {
    const { held } = this;
    this.held = undefined;
    if (held) this.deliver(held);
  }

  private repeatsHeader(cells: readonly string[]): boolean {
    const { header } = this;
    const last = header.length - 1;
    if (last < 0 || cells[last]?.length !== header[last].length) return false;
    return header.every((name, i) => looseName(cells[i]) === name);
  }

  private deliver(row: Cells): void {
    const { cells, line } = row;
    if (cells.length === this.width || (cells.length > this.width && extent(cells) <= this.width)) this.sink.row(row);
    else if (cells[0].startsWith("#"))
      this.log?.note(`Line ${line} starts with "#"; such lines are passed over as comments.`, "comment");
    else
      this.sink.skip(
        line,
        "too many or too few cells",
        `there are ${counted(cells.length, "cell")} where the table has ${this.width}`.replace("are 1 ", "is 1 "),
      );
  }
}

function chooseDelimiter(lines: readonly string[], { delimiter, schema, name = "" }: ExampleOptions): string {
  if (delimiter) return delimiter;
  const usual = schema?.delimiter ?? (/\.(tsv|tab)(\.gz)?$/i.test(name) ? "\t" : ",");
  const features = schema ? featureColumns(schema) : [];
  const lone = features.length === 1 && looseName(lines[0] ?? "") === looseName(features[0].name);
  return lone ? usual : (sniffDelimiter(lines) ?? usual);
}

export async function openDelimited(
  bytes: Bytes,
  lines: readonly string[],
  options: ExampleOptions,
  log: ReadLog,
): Promise<RawTable> {
  const delimiter = chooseDelimiter(lines, options);
  const rows = await readSample<Cells>(
    bytes,
    (sink) => new Splitter(delimiter, sink),
    ({ cells }) => sizeOfCells(cells),
  );
  if (rows.length === 0) throw invalidFile("The file has no rows that can be read.");
  const layout = findLayout(rows, options);
  const { titles, header, names } = layout;
  const start = header ? `a header on line ${rows[titles].line}` : "no header (if the first row is one, pass --header)";
  log.note(
    `A table of ${counted(names.length, "column")} set apart by ${DELIMITERS[delimiter] ?? describe(delimiter)}, with ${start}.`,
  );
  if (titles > 0)
    log.note(`Passed over ${counted(titles, "line")} above the table, from ${describe(rows[0].cells[0])}.`);
  const sample: RawRow[] = [];
  const first = new Body(layout, { row: (row) => sample.push(row), skip: () => {} });
  for (const row of rows) first.row(row);
  first.end();
  return {
    format: "csv",
    names: distinctNames(names),
    sample,
    delimiter,
    unnamed: !header,
    read(sink, scanner) {
      const body = new Body(layout, sink, log);
      const splitter = new Splitter(delimiter, body);
      const parser: Parser = {
        line: (text, line) => splitter.line(text, line),
        end() {
          splitter.end();
          body.end();
        },
        get busy() {
          return splitter.quoting || body.busy;
        },
        get quoting() {
          return splitter.quoting;
        },
      };
      return readAll(bytes, parser, log, scanner);
    },
  };
}
