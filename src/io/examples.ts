import type { DataRecord, Input, SparseRow } from "../core/data.js";
import type { Label } from "../core/labels.js";
import { Row } from "../core/row.js";
import { describe, UsageError } from "../errors.js";
import type { Bytes } from "./bytes.js";
import { inferSchema, matchSchema } from "./columns.js";
import { readSparseSample, type SparseLine, type SparseOutline, SparseScanner, sparseLines } from "./libsvm.js";
import { type RawRow, type RawTable, readAll } from "./lines.js";
import { invalidFile, ReadLog } from "./log.js";
import { NumberScanner } from "./number-scanner.js";
import { openSource } from "./open.js";
import { checkOptions, type ExampleOptions, type Source } from "./options.js";
import { Reading } from "./reading.js";
import { type Cell, type Column, featureColumns, isUsed, listNames, type Schema, type Task } from "./schema.js";
import { loggedReader } from "./table.js";
import { isWeight, Targets } from "./targets.js";

/** A record, or a sparse row if the file is LIBSVM; its target, absent only with `unlabelled`; and its weight. */
export type Example = [x: DataRecord | SparseRow, y: Label | undefined, weight: number];

/** Any model takes `x`, but only until the visit returns. To hold on to it, copy it with `keep`. */
export type ExampleVisitor = (x: Input, y: Label | undefined, weight: number, line: number) => void;

/** A lasting copy of the `x` that a visitor is given. */
export function keep(x: Input): DataRecord | SparseRow {
  if (x instanceof Row) return x.copyOut() as SparseRow;
  return Object.getPrototypeOf(x) === Object.prototype ? { ...x } : (x as SparseRow);
}

/** A file as examples to learn or predict. Make one with `openExamples`. */
export abstract class ExampleFile extends Reading<Example, ExampleVisitor> {
  protected abstract readonly targets: Targets;
  /** The distinct targets of the first rows, if the task is to classify. Later rows may bring more. */
  classes: Label[] = [];

  get task(): Task {
    return this.schema.task ?? "classify";
  }

  /** Whether rows are records, which need a `RecordEncoder`, rather than sparse rows. */
  get records(): boolean {
    return this.schema.format !== "libsvm";
  }

  /** Whether the rows so far came in blocks of one class, from which an online model learns badly. */
  get sorted(): boolean {
    return this.targets.sorted;
  }

  protected gatherer(items: Example[]): ExampleVisitor {
    return (x, y, weight) => items.push([keep(x), y, weight]);
  }

  protected findClasses(column: Column, cells: readonly unknown[]): void {
    if (this.task !== "classify") return;
    const quiet = new Targets(column, undefined, { unlabelled: true }, this.log);
    this.classes = [...new Set(cells.map((cell) => quiet.read(cell, 0)))].filter((y) => y !== undefined && y !== null);
  }
}

class RecordFile extends ExampleFile {
  protected readonly targets: Targets;
  private readonly columns: readonly Column[];
  private readonly target: number;
  private readonly weight: number;

  constructor(
    private readonly raw: RawTable,
    private readonly options: ExampleOptions,
    log: ReadLog,
    bytes: Bytes,
  ) {
    super(options.schema ?? inferSchema(raw, options, log, options.target !== false), log, bytes);
    const { schema } = this;
    this.columns = options.schema ? matchSchema(raw, schema, options, log) : schema.columns;
    this.target = this.columns.findIndex(({ name }) => name === schema.target);
    this.weight = this.columns.findIndex(({ name }) => name === schema.weight);
    if (this.target < 0 && !options.unlabelled) {
      throw invalidFile(
        `The file lacks the target ${describe(schema.target)}. Its columns are ${listNames(raw.names)}.`,
      );
    }
    const mayBeAlone = options.series || options.schema;
    if (!mayBeAlone && featureColumns(schema).length === 0 && !raw.sample.some(({ extra }) => extra)) {
      throw invalidFile(
        `There is no column to learn from besides the target ${describe(schema.target)}. If the columns were not told apart, pass --delimiter or --format. To forecast it from its past, pass --lags.`,
      );
    }
    const column = this.columns[this.target] ?? { name: "", type: "any" };
    this.targets = new Targets(column, schema.task, options, log);
    this.findClasses(
      column,
      raw.sample.map(({ cells }) => cells[this.target]),
    );
  }

  protected run(visit: ExampleVisitor): AsyncIterable<void> {
    const { raw, columns, target, targets, log } = this;
    const unlabelled = this.options.unlabelled === true;
    const features = columns.flatMap((column, i) =>
      isUsed(column) && i !== target && i !== this.weight
        ? [{ name: column.name, i, read: loggedReader(column, log) }]
        : [],
    );
    const blank: Record<string, unknown> = Object.fromEntries(features.map(({ name }) => [name, null]));
    const readWeight = this.weight < 0 ? undefined : loggedReader(columns[this.weight], new ReadLog({}));
    const row = ({ cells, line, extra, weight: own = 1 }: RawRow): void => {
      const y = targets.read(cells[target], line);
      if (y === null) return;
      const weight = unlabelled ? 1 : readWeight ? readWeight(cells[this.weight], line) : own;
      if (!isWeight(weight)) {
        log.skip(
          line,
          "a bad weight",
          `the weight ${describe(readWeight ? cells[this.weight] : own)} is not a number of 0 or more`,
        );
        return;
      }
      const x = extra ? { ...extra, ...blank } : { ...blank };
      for (const { name, i, read } of features) x[name] = read(cells[i], line);
      targets.count(y, line);
      visit(x, y, weight, line);
    };
    const scanned = (x: DataRecord, cell: Cell | undefined, weight: number, line: number): boolean => {
      const y = (cell ?? undefined) as Label | undefined;
      if (!unlabelled && (y === undefined || !isWeight(weight))) return false;
      targets.count(y, line);
      visit(x, y, unlabelled ? 1 : weight, line);
      return true;
    };
    const fast = raw.delimiter !== undefined && NumberScanner.suits(columns, target);
    const scanner = fast ? new NumberScanner(columns, raw.delimiter, target, this.weight, scanned) : undefined;
    return raw.read({ row, skip: (line, reason, detail) => log.skip(line, reason, detail) }, scanner);
  }
}

class SparseFile extends ExampleFile {
  protected readonly targets: Targets;

  constructor(
    sample: readonly SparseOutline[],
    options: ExampleOptions,
    log: ReadLog,
    private readonly source: Bytes,
  ) {
    super(options.schema ?? SparseFile.infer(sample, options, log), log, source);
    this.targets = new Targets(this.schema.columns[0], this.schema.task, options, log);
    this.findClasses(
      this.schema.columns[0],
      sample.map(({ cells }) => cells[0]),
    );
  }

  private static infer(sample: readonly SparseOutline[], options: ExampleOptions, log: ReadLog): Schema {
    const flag = (["ignore", "categorical", "text", "numeric", "weight"] as const).find(
      (name) => options[name]?.length,
    );
    if (flag) throw new UsageError("INVALID_OPTION", `--${flag} names columns of a table, but this file is LIBSVM.`);
    const several = sample.find(({ cells }) => /^\d+(,\d+)+$/.test(String(cells[0])));
    if (several)
      throw invalidFile(
        `Line ${several.line} has several labels, ${describe(several.cells[0])}. A model learns one: keep one on each line.`,
      );
    const width = sample.reduce((most, row) => Math.max(most, row.width), 0);
    log.note(`LIBSVM, with indices up to ${Math.max(width - 1, 0)} in the first rows.`);
    return {
      ...inferSchema({ format: "libsvm", names: ["label"], sample }, { ...options, decimal: "." }, log, true),
      width,
    };
  }

  protected run(visit: ExampleVisitor): AsyncIterable<void> {
    const { targets, log, schema } = this;
    const deliver = (x: Input, y: Label | undefined, line: number): void => {
      targets.count(y, line);
      visit(x, y, 1, line);
    };
    const scanner = new SparseScanner(schema.width ?? 0, deliver);
    const row = ({ cells, x, line }: SparseLine): void => {
      const y = targets.read(cells[0], line);
      if (y !== null) deliver(scanner.widen(x), y, line);
    };
    const parser = sparseLines({ row, skip: (line, reason, detail) => log.skip(line, reason, detail) });
    return readAll(this.source, parser, log, schema.columns[0].type === "number" ? scanner : undefined);
  }
}

/**
 * Opens a file of any format as examples. It reads only the first rows, from which it settles the columns, the target
 * and the task; the rest streams through in bounded memory.
 *
 * @example
 * ```js
 * import { evaluate, LogisticRegression, pipeline, RecordEncoder } from "freshet-ml";
 * import { openExamples } from "freshet-ml/io";
 * const examples = await openExamples("size,colour,sold\n3,red,yes\n5,blue,no\n4,red,yes\n");
 * const report = await evaluate(pipeline(new RecordEncoder(), new LogisticRegression()), examples);
 * report.rows; // 3
 * ```
 */
export async function openExamples(source: Source, given: ExampleOptions = {}): Promise<ExampleFile> {
  checkOptions("openExamples", given);
  const options = given.target === false ? { ...given, unlabelled: true } : given;
  const log = new ReadLog(options);
  return openSource<ExampleFile>(source, options, log, async (raw, bytes) => {
    const { schema } = options;
    if (schema && (schema.format === "libsvm") !== !raw) {
      throw invalidFile(
        `The model was trained on ${raw ? "LIBSVM rows" : "named columns"}, but this file is ${raw?.format ?? "LIBSVM"}. Give it a file of the same kind.`,
      );
    }
    if (raw) return new RecordFile(raw, options, log, bytes);
    return new SparseFile(await readSparseSample(bytes), options, log, bytes);
  });
}
