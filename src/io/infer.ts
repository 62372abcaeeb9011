// The type of a column, from its first cells.
import { describe } from "../errors.js";
import { isMissing, isNoValue, parseBoolean, trimmed } from "./cells.js";
import { DATE_ORDERS, fitDates, isSerial, looksLikeDate } from "./dates.js";
import type { ReadLog } from "./log.js";
import { type DecimalEvidence, decimalEvidence, isPlain, parseNumber } from "./numbers.js";
import type { TableOptions } from "./options.js";
import type { Column, DateOrder, Decimal, Task } from "./schema.js";

const ID_NAME = /(?:^|[\s_.-])(?:id|uuid|guid)$|^id[\s_.-]/i;
const DATE_NAME = /(?:^|[^a-z])(?:date|datum)(?:$|[^a-z])|^day$/i;
const COUNTER_NAME = /^(?:#|index|idx|row|rownames?|row ?(?:no|num|number)|no\.?|nr\.?|key|unnamed: 0|column1)$/i;

/** What a column's type depends on, besides its cells. */
export interface Context {
  readonly options: TableOptions;
  readonly log: ReadLog;
  readonly delimiter?: string | undefined;
  /** The decimal mark that the file's other columns show. */
  readonly decimal?: Decimal | undefined;
}

/** The cells of a column that are not missing. */
export function presentCells(cells: readonly unknown[]): unknown[] {
  return cells.map(trimmed).filter((cell) => !isMissing(cell));
}

export function shownDecimal({ points, commas }: Omit<DecimalEvidence, "doubtful">): Decimal | undefined {
  return points === commas ? undefined : points > commas ? "." : ",";
}

/** The decimal mark of a column, and a warning if nothing settles it. */
function chooseDecimal(name: string, cells: readonly unknown[], context: Context, saved?: Decimal): [Decimal, string?] {
  const evidence = decimalEvidence(cells);
  const settled = context.options.decimal ?? shownDecimal(evidence) ?? context.decimal ?? saved;
  const { doubtful } = evidence;
  if (settled || !doubtful) return [settled ?? "."];
  const european = context.delimiter === ";";
  if (!european && doubtful.includes(".")) return ["."];
  const decimal = european && doubtful.includes(",") ? "," : ".";
  const reading = `${describe(doubtful)} is read as ${parseNumber(doubtful, decimal)}`;
  return [
    decimal,
    `Column ${describe(name)} is ambiguous: ${reading}. Settle it with --decimal point or --decimal comma.`,
  ];
}

export function numberColumn(name: string, cells: readonly unknown[], context: Context, saved?: Decimal): Column {
  const [decimal, warning] = chooseDecimal(name, cells, context, saved);
  if (warning) context.log.note(warning);
  if (decimal === ",") context.log.note("Numbers have a decimal comma.");
  return { name, type: "number", decimal };
}

/** The order that reads the most dates, with a warning if another reads as many but differently. */
export function dateColumn(name: string, cells: readonly unknown[], context: Context, saved?: DateOrder): Column {
  const { options, log } = context;
  const texts = [...new Set(cells.filter((cell) => !(cell instanceof Date)).map(String))];
  if (texts.length > 0 && texts.every(isSerial)) {
    log.note(`Column ${describe(name)} is read as a spreadsheet's dates. If it is a quantity, pass --numeric.`);
    return { name, type: "date", dateOrder: "serial" };
  }
  const orders: readonly DateOrder[] = options.dateOrder ? [options.dateOrder, "time"] : DATE_ORDERS;
  const fits = orders.map((order) => fitDates(texts, order));
  const most = Math.max(...fits.map(({ count }) => count));
  const tied = fits.filter(({ count }) => count === most);
  const ties = (order: DateOrder | undefined): boolean => tied.some((fit) => fit.order === order);
  if (ties(saved) || (saved && texts.length === 0)) return { name, type: "date", dateOrder: saved };
  // Dates that start with the year or name the month read alike in any order, and so say nothing about other dates.
  if (ties("ymd") && tied.every(({ times }) => times.every((time, i) => Object.is(time, tied[0].times[i])))) {
    return { name, type: "date", dateOrder: "ymd" };
  }
  const european = context.delimiter === ";" || context.decimal === "," || /^\d+\./.test(texts[0] ?? "");
  const rank = (order: DateOrder): number => (order === "dmy" && european ? -1 : DATE_ORDERS.indexOf(order));
  const [{ order }] = tied.sort(
    (a, b) =>
      Number(a.order === "time") - Number(b.order === "time") || a.travel - b.travel || rank(a.order) - rank(b.order),
  );
  const words = order === "dmy" ? "day first" : order === "mdy" ? "month first" : "year first";
  if ((ties("dmy") && ties("mdy")) || (order === "ymd" && tied.length > 1)) {
    const remedy = "Settle it with --date-order dmy (day first) or --date-order mdy (month first).";
    log.note(
      `Column ${describe(name)} is ambiguous: dates such as ${describe(texts.at(-1))} are read ${words}. ${remedy}`,
    );
  } else if (order !== "time") {
    log.note(`Dates in column ${describe(name)} are ${words}.`);
  }
  return { name, type: "date", dateOrder: order };
}

/** Yes and no keep the file's letter case, so that a model's labels and categories read as the file's do. */
function booleanColumn(name: string, first: unknown): Column {
  if (typeof first !== "string" || !/^[yn]/i.test(first)) return { name, type: "boolean" };
  const spelling = /^[a-z]/.test(first)
    ? (["no", "yes"] as const)
    : /[a-z]/.test(first)
      ? (["No", "Yes"] as const)
      : (["NO", "YES"] as const);
  return { name, type: "boolean", spelling };
}

/** Whether the cells that do not fit a type are few enough to be faults. */
function mostlyFit(cells: readonly unknown[], fits: (cell: unknown) => boolean): boolean {
  const misfits: unknown[] = [];
  const allowed = Math.max(cells.length / 10, cells.length > 2 ? 1 : 0);
  for (const cell of cells) if (!fits(cell) && misfits.push(cell) > allowed) return false;
  // In a scale such as 0, 1, 2, 3+ the odd one out is a category like the others.
  return misfits.length < 3 * new Set(misfits).size || misfits.length === 0 || new Set(cells).size > 12;
}

function wordColumn(name: string, cells: readonly unknown[]): Column {
  const distinct = new Set(cells).size;
  const share = distinct / cells.length;
  const texts = cells.slice(0, 500).map(String);
  const words = texts.reduce((sum, text) => sum + text.split(/\s+|(?=[\u3040-\u9fff])/, 50).length, 0) / texts.length;
  if ((words >= 3 && (share > 0.3 || distinct > 200)) || words >= 8 || (words >= 1.5 && share > 0.5 && distinct > 20))
    return { name, type: "text" };
  return { name, type: "category" };
}

/** The type that the present cells of a column suggest. */
export function inferColumn(name: string, cells: readonly unknown[], context: Context): Column {
  if (cells.length === 0) return { name, type: "any", decimal: context.options.decimal ?? context.decimal ?? "." };
  const isBoolean = (cell: unknown): boolean => parseBoolean(cell) !== undefined;
  if (cells.length < 20 ? cells.every(isBoolean) : mostlyFit(cells, isBoolean))
    return booleanColumn(name, cells.find(isBoolean));
  const plain = cells.every(isPlain);
  const values = plain ? cells : cells.filter((cell) => !isNoValue(cell));
  if (values.length === 0) return { name, type: "category" };
  if (DATE_NAME.test(name) && values.every((cell) => isSerial(String(cell)))) return dateColumn(name, values, context);
  const compact = /date|day/i.test(name) && values.every((cell) => /^(?:19|20)\d\d[01]\d[0-3]\d$/.test(String(cell)));
  const isNumber = (cell: unknown): boolean =>
    typeof cell === "string"
      ? !Number.isNaN(parseNumber(cell, ".")) ||
        !Number.isNaN(parseNumber(cell, ",")) ||
        /^[-+]?inf(?:inity)?$|^#.*[!?]$/i.test(cell)
      : typeof cell === "number" || typeof cell === "bigint";
  if (!compact && (plain || mostlyFit(values, isNumber))) return numberColumn(name, values, context);
  const isDate = (cell: unknown): boolean => cell instanceof Date || looksLikeDate(String(cell));
  return mostlyFit(values.slice(0, 500), isDate) ? dateColumn(name, values, context) : wordColumn(name, cells);
}

/** A feature that names its row is an identifier. One that names something which recurs, such as a user, is a category. */
export function spotIdentifier(column: Column, cells: readonly unknown[]): Column {
  const { name, type } = column;
  const named = ID_NAME.test(name) || /[a-z]I[dD]$/.test(name);
  if (type === "number" ? !named && !COUNTER_NAME.test(name) : type !== "category") return column;
  const unique = cells.length > 2 && new Set(cells).size >= 0.95 * cells.length;
  if (type === "category") return unique && (named || cells.length >= 20) ? { name, type: "identifier" } : column;
  if (!cells.every((cell) => /^\d+(?:\.0+)?$/.test(String(cell)))) return column;
  if (named) return { name, type: unique ? "identifier" : "category" };
  return unique && cells.every((cell, i) => i === 0 || Number(cell) > Number(cells[i - 1])) && Number(cells[0]) <= 1
    ? { name, type: "identifier" }
    : column;
}

/** Numbers are classes if they are two, or a few whole ones that recur, or up to 100 in a row that are about as common. */
export function inferTask(targets: readonly number[]): Task {
  const counts = new Map<number, number>();
  for (const target of targets) counts.set(target, (counts.get(target) ?? 0) + 1);
  const { size } = counts;
  const whole = targets.every(Number.isInteger);
  if (size <= 2 && (whole || targets.length >= 10)) return "classify";
  if (!whole || size > 100) return "regress";
  const inRow = Math.max(...counts.keys()) - Math.min(...counts.keys()) < size;
  if (size <= 20) return 2 * size <= targets.length || (inRow && size < targets.length) ? "classify" : "regress";
  const even = Math.min(...counts.values()) >= Math.max(10, targets.length / size / 2);
  return inRow && even && (counts.has(0) || counts.has(1)) ? "classify" : "regress";
}
