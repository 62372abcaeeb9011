import type { Bytes } from "./bytes.js";
import { cellReader, misfit } from "./cells.js";
import { inferSchema, matchSchema } from "./columns.js";
import type { RawTable } from "./lines.js";
import { invalidFile, ReadLog } from "./log.js";
import { openSource } from "./open.js";
import { checkOptions, type Source, type TableOptions } from "./options.js";
import { Reading } from "./reading.js";
import type { Cell, Column, Schema } from "./schema.js";

/** One cell for each column, and the line of the file on which the row starts. */
export interface TableRow {
  readonly cells: Cell[];
  readonly line: number;
}

/** `raw` has the cells as the file has them, and may be reused for the next row. */
type Visit = (cells: Cell[], line: number, raw: readonly unknown[]) => void;

/** Reads cells of a column, and logs those that do not fit it as missing. */
export function loggedReader(column: Column, log: ReadLog): (raw: unknown, line: number) => Cell {
  const read = cellReader(column);
  return (raw, line) => {
    const cell = read(raw);
    if (cell === undefined) log.badCell(line, misfit(column, raw));
    return cell ?? null;
  };
}

/** A file as named columns and typed cells. Make one with `openTable`. */
export class TableFile extends Reading<TableRow, Visit> {
  /** @hidden */
  constructor(
    private readonly raw: RawTable,
    /** The columns of this file, in the order of each row's cells. */
    readonly columns: readonly Column[],
    schema: Schema,
    log: ReadLog,
    bytes: Bytes,
  ) {
    super(schema, log, bytes);
  }

  protected run(visit: Visit): AsyncIterable<void> {
    const { log } = this;
    const readers = this.columns.map((column) => loggedReader(column, log));
    return this.raw.read({
      row: ({ cells, line, extra }) => {
        if (extra) log.note(`${log.unit} ${line} has keys that the first rows lack; they are left out.`, "late keys");
        visit(
          readers.map((read, i) => read(cells[i], line)),
          line,
          cells,
        );
      },
      skip: (line, reason, detail) => log.skip(line, reason, detail),
    });
  }

  protected gatherer(items: TableRow[]): Visit {
    return (cells, line) => items.push({ cells, line });
  }
}

/**
 * Opens a CSV, TSV, JSON, ARFF or Parquet file as a plain table, with no target. It reads only the first rows, from
 * which it settles the columns.
 *
 * @example
 * ```js
 * import { openTable } from "freshet-ml/io";
 * const table = await openTable("day;price\n31.01.2024;1,50 €\n");
 * table.columns.map((column) => column.type); // "date", "number"
 * for await (const { cells, line } of table) console.log(line, cells[1]); // 2 1.5
 * ```
 */
export async function openTable(source: Source, options: TableOptions = {}): Promise<TableFile> {
  checkOptions("openTable", options);
  const log = new ReadLog(options);
  return openSource(source, options, log, (raw, bytes) => {
    if (!raw || raw.format === "vw")
      throw invalidFile(`A table is needed, but this is ${raw ? "Vowpal Wabbit" : "LIBSVM"} text. Save it as CSV.`);
    const schema = options.schema ?? inferSchema(raw, options, log, false);
    return new TableFile(
      raw,
      options.schema ? matchSchema(raw, schema, options, log) : schema.columns,
      schema,
      log,
      bytes,
    );
  });
}
