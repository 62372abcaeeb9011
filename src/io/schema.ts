// What is settled about a file from its first rows. It is plain JSON, and is saved with a model.
import { describe, UsageError } from "../errors.js";

/** "csv" stands for every table with a delimiter, tabs and spaces included. */
export type Format = "csv" | "jsonl" | "json" | "libsvm" | "arff" | "vw" | "parquet";
export type Task = "classify" | "regress";
export type Decimal = "." | ",";
/** The order of the numbers in a date; "time" is a time of day alone, and "serial" a spreadsheet's count of days. */
export type DateOrder = "dmy" | "mdy" | "ymd" | "time" | "serial";

export interface Column {
  readonly name: string;
  /**
   * "any" had no value in the first rows, so each cell is a number if it reads as one. An "identifier" or an "ignored"
   * column is no feature.
   */
  readonly type: "number" | "boolean" | "date" | "category" | "text" | "any" | "identifier" | "ignored";
  /** A number's decimal mark. */
  readonly decimal?: Decimal;
  readonly dateOrder?: DateOrder;
  /** The values that a boolean takes for no and yes, where the file does not say false and true. */
  readonly spelling?: readonly [no: string, yes: string];
}

export interface Schema {
  readonly format: Format;
  /** Every column, in the file's order. */
  readonly columns: readonly Column[];
  readonly delimiter?: string;
  readonly target?: string;
  readonly task?: Task;
  readonly weight?: string;
  /** In a LIBSVM file, one more than the largest index of the first rows. */
  readonly width?: number;
}

/** A cell as its column's type has it; `null` if it is missing or bad. */
export type Cell = number | string | boolean | Date | null;

/** Whether a column gives features, unless it is the target or the weight. */
export function isUsed({ type }: Column): boolean {
  return type !== "identifier" && type !== "ignored";
}

/** The columns that become features. */
export function featureColumns({ columns, target, weight }: Schema): Column[] {
  return columns.filter((column) => isUsed(column) && column.name !== target && column.name !== weight);
}

/** A name without the differences that people overlook: letter case, and the kind of space between its words. */
export function looseName(name: string): string {
  return name
    .normalize("NFC")
    .trim()
    .toLowerCase()
    .replace(/[\s_-]+/g, " ");
}

/** Some names, for a message. */
export function listNames(names: readonly string[], most = 12): string {
  const shown = names.slice(0, most).map(describe).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** The index of the column that a user means, by its name in any letter case or by its position from 1. */
export function findColumn(names: readonly string[], wanted: string, flag: string): number {
  if (names.includes(wanted)) return names.indexOf(wanted);
  const loose = names.map(looseName).indexOf(looseName(wanted));
  if (loose >= 0) return loose;
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= names.length) return Number(wanted) - 1;
  throw new UsageError(
    "INVALID_OPTION",
    `--${flag}: there is no column ${describe(wanted)}. The columns are ${listNames(names, 40)}.`,
  );
}

/** Gives each column a name of its own: a blank one is called after its position, and a repeated one is numbered. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((given, i) => {
    let name = given.normalize("NFC").replace(/\s+/g, " ").trim() || `column${i + 1}`;
    while (taken.has(name)) name = `${name}_${i + 1}`;
    taken.add(name);
    return name;
  });
}

export function isSchema(value: unknown): value is Schema {
  const { format, columns } = (value ?? {}) as Partial<Schema>;
  const isColumn = (column?: Column): boolean => typeof column?.name === "string" && typeof column.type === "string";
  return typeof format === "string" && Array.isArray(columns) && columns.length > 0 && columns.every(isColumn);
}
