// The columns of a file: from the options, an earlier schema, the file's own declarations and its first rows, in that order.
import { describe, UsageError } from "../errors.js";
import { cellReader } from "./cells.js";
import {
  type Context,
  dateColumn,
  inferColumn,
  inferTask,
  numberColumn,
  presentCells,
  shownDecimal,
  spotIdentifier,
} from "./infer.js";
import type { RawTable } from "./lines.js";
import { counted, invalidFile, type ReadLog } from "./log.js";
import { decimalEvidence } from "./numbers.js";
import type { ExampleOptions } from "./options.js";
import {
  type Column,
  featureColumns,
  findColumn,
  isUsed,
  listNames,
  looseName,
  type Schema,
  type Task,
} from "./schema.js";

type Head = Omit<RawTable, "read">;

const OVERRIDES = [
  ["numeric", "number"],
  ["text", "text"],
  ["categorical", "category"],
  ["ignore", "ignored"],
] as const;

/** The first cells of each column, and what else their types depend on. */
function survey(table: Head, options: ExampleOptions, log: ReadLog): [unknown[][], Context] {
  const cells = table.names.map((_, i) => presentCells(table.sample.map((row) => row.cells[i])));
  const marks = cells.map((column) => shownDecimal(decimalEvidence(column.slice(0, 200))));
  const count = (mark: string): number => marks.filter((shown) => shown === mark).length;
  const decimal = table.format === "csv" ? shownDecimal({ points: count("."), commas: count(",") }) : undefined;
  return [cells, { options, log, delimiter: table.delimiter, decimal }];
}

function columnOfType(name: string, type: Column["type"], cells: readonly unknown[], context: Context): Column {
  if (type === "number") return numberColumn(name, cells, context);
  return type === "date" ? dateColumn(name, cells, context) : { name, type };
}

function forcedTypes(names: readonly string[], options: ExampleOptions): Map<number, Column["type"]> {
  // A flag may list several columns with commas, unless a column has that very name.
  const each = (list: readonly string[] = []): string[] =>
    list.flatMap((item) => (names.some((name) => looseName(name) === looseName(item)) ? [item] : item.split(",")));
  return new Map(
    OVERRIDES.flatMap(([flag, type]) =>
      each(options[flag]).map((name) => [findColumn(names, name, flag), type] as const),
    ),
  );
}

function settleTarget(name: string, cells: readonly unknown[], context: Context, task?: Task): [Column, Task] {
  const column =
    task === "regress" && cells.length === 0 ? numberColumn(name, cells, context) : inferColumn(name, cells, context);
  if (column.type === "number") {
    const targets = cells.map(cellReader(column)).filter((cell) => typeof cell === "number");
    return [column, task ?? inferTask(targets)];
  }
  if (task === "regress") {
    const word = cells.find((cell) => typeof cellReader({ name, type: "number" })(cell) !== "number");
    throw invalidFile(
      `The target ${describe(name)} holds ${describe(word)}, so it cannot be regressed. Name a column of numbers with --target.`,
    );
  }
  if (cells.length >= 50 && new Set(cells).size > 0.9 * cells.length && !task) {
    const remedy = "Name the column to predict with --target, or insist with --task classify.";
    throw invalidFile(`The target ${describe(name)} is not a number and differs in nearly every row. ${remedy}`);
  }
  return [column.type === "boolean" || column.type === "any" ? column : { name, type: "category" }, "classify"];
}

function noteTypes(schema: Schema, log: ReadLog): void {
  const features = featureColumns(schema);
  const kinds = {
    number: "Numbers",
    category: "Categories",
    boolean: "Booleans",
    date: "Dates",
    text: "Free text",
    any: "Empty so far",
  };
  const parts = Object.entries(kinds).flatMap(([kind, title]) => {
    const names = features.filter(({ type }) => type === kind).map(({ name }) => name);
    return names.length > 0 ? [`${title}: ${listNames(names, 6)}.`] : [];
  });
  if (parts.length > 0) log.note(parts.join(" "));
  const identifiers = schema.columns.filter(({ type }) => type === "identifier").map(({ name }) => name);
  if (identifiers.length > 0)
    log.note(`Ignored as identifiers: ${listNames(identifiers)}. To use one, pass --categorical or --numeric.`);
}

/** Settles every column of a new file. With `labelled`, one of them is the target. */
export function inferSchema(table: Head, options: ExampleOptions, log: ReadLog, labelled: boolean): Schema {
  const { names, declared = [], format, delimiter } = table;
  const [cells, context] = survey(table, options, log);
  const forced = forcedTypes(names, options);
  const weight = options.weight === undefined ? -1 : findColumn(names, options.weight, "weight");
  const last = names.findLastIndex((_, i) => i !== weight && forced.get(i) !== "ignored");
  const target = !labelled ? -1 : !options.target ? last : findColumn(names, options.target, "target");
  if (labelled && (target < 0 || target === weight || forced.get(target) === "ignored")) {
    throw new UsageError(
      "INVALID_OPTION",
      "The target cannot be ignored or be the weight. Name another with --target.",
    );
  }
  let task = options.task;
  const guesses: Column[] = [];
  const columns = names.map((name, i): Column => {
    const type = i === weight ? "number" : (forced.get(i) ?? declared[i]);
    if (i === target) {
      const [column, found] = settleTarget(
        name,
        cells[i],
        context,
        task ?? (type === "category" ? "classify" : undefined),
      );
      task = found;
      return forced.get(i) === "category" && task === "classify" ? { name, type: "category" } : column;
    }
    if (type) return columnOfType(name, type, cells[i], context);
    guesses[i] = inferColumn(name, cells[i], context);
    return labelled ? spotIdentifier(guesses[i], cells[i]) : guesses[i];
  });
  const schema: Schema = {
    format,
    columns,
    ...(delimiter && { delimiter }),
    ...(labelled && { target: names[target], task }),
    ...(weight >= 0 && { weight: names[weight] }),
  };
  // With nothing else to learn from, what looked like an identifier is the data.
  if (featureColumns(schema).length === 0) {
    for (const [i, { name, type }] of columns.entries())
      if (type === "identifier") columns[i] = guesses[i].type === "number" ? guesses[i] : { name, type: "text" };
  }
  noteTypes(schema, log);
  return schema;
}

/** Which saved column each column of a file without a header is. */
function byPosition(count: number, schema: Schema): readonly Column[] {
  const { columns, target, weight } = schema;
  const unlabelled = columns.filter(({ name }) => name !== target);
  const found = [columns, unlabelled, unlabelled.filter(({ name }) => name !== weight), featureColumns(schema)].find(
    ({ length }) => length === count,
  );
  if (found) return found;
  const expected = listNames(columns.map(({ name }) => name));
  throw invalidFile(
    `The file has no header and ${counted(count, "column")}, but the model was trained on ${columns.length}: ${expected}. Add a header.`,
  );
}

/** The columns of a second file, with the names and types that they had in the first. */
export function matchSchema(table: Head, schema: Schema, options: ExampleOptions, log: ReadLog): Column[] {
  const { names } = table;
  const exact = new Map(schema.columns.map((column) => [column.name, column]));
  const present = new Set(names);
  const loose = new Map(
    schema.columns.filter(({ name }) => !present.has(name)).map((column) => [looseName(column.name), column]),
  );
  const claim = (name: string): Column | undefined => {
    const column = exact.get(name) ?? loose.get(looseName(name));
    if (!exact.has(name)) loose.delete(looseName(name));
    return column;
  };
  const saved = table.unnamed ? byPosition(names.length, schema) : names.map(claim);
  const [cells, context] = survey(table, options, log);
  // Keys of JSON may have come late in the first file, and so be known to the model but not to the schema.
  const keyed = schema.format.startsWith("json");
  const columns = saved.map((column, i): Column => {
    if (!column) return { name: names[i], type: keyed ? "any" : "ignored" };
    if (column.type === "number")
      return numberColumn(
        column.name,
        cells[i],
        context,
        table.delimiter === schema.delimiter ? column.decimal : undefined,
      );
    return column.type === "date" ? dateColumn(column.name, cells[i], context, column.dateOrder) : column;
  });
  const found = new Set(saved);
  const features = featureColumns(schema);
  const absent = features.filter((column) => !found.has(column)).map(({ name }) => name);
  const unknown = columns.filter((column, i) => !saved[i] && !isUsed(column)).map(({ name }) => name);
  if (absent.length > 0 && absent.length === features.length) {
    throw invalidFile(`The file has none of the model's columns (${listNames(absent)}). It has ${listNames(names)}.`);
  }
  if (absent.length > 0 && options.strict && !keyed)
    throw invalidFile(`The file lacks the model's columns ${listNames(absent)}. Add them, or leave out --strict.`);
  if (absent.length > 0) log.note(`The file lacks ${listNames(absent)}, read as missing in every row.`);
  if (unknown.length > 0) log.note(`Ignored, as the model was not trained on them: ${listNames(unknown)}.`);
  return columns;
}
