import { DataError, FreshetError } from "../errors.js";
import type { TableOptions } from "./options.js";

/** How many faults of one kind are named. The rest are only counted. */
const NAMED = 5;

export function invalidFile(message: string, cause?: unknown): DataError {
  return new DataError("INVALID_FILE", message, { cause });
}

/** "1 row", "2 rows". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** What a reader inferred, and what it could not read. Its size does not grow with the file. */
export class ReadLog {
  /** Inferences and warnings, as sentences. */
  readonly notes: string[] = [];
  /** The number of rows skipped. */
  skipped = 0;
  /** That number for each reason. */
  readonly reasons: Record<string, number> = {};
  /** The number of cells that were read as missing because they did not fit their column. */
  badCells = 0;
  /** What "line" is called in this format. */
  unit = "Line";
  private readonly said = new Set<string>();

  constructor(private readonly options: TableOptions) {}

  /** Says something, unless something with this `key` was said. */
  note(note: string, key: string = note): void {
    if (this.said.has(key)) return;
    this.said.add(key);
    this.notes.push(note);
    this.options.onNote?.(note);
  }

  /** Skips a row. `reason` is one of a few fixed phrases, and `detail` is about this row. */
  skip(line: number, reason: string, detail: string): void {
    if (this.options.strict)
      throw invalidFile(`${this.unit} ${line}: ${detail}. Mend the row, or leave out --strict to skip it.`);
    this.skipped++;
    this.reasons[reason] = (this.reasons[reason] ?? 0) + 1;
    if (this.reasons[reason] <= NAMED) this.note(`${this.unit} ${line}: ${detail}; the row is skipped.`);
    this.options.onSkip?.(line, reason);
  }

  badCell(line: number, detail: string): void {
    if (this.options.strict)
      throw invalidFile(`${this.unit} ${line}: ${detail}. Mend the cell, or leave out --strict to read it as missing.`);
    if (++this.badCells <= NAMED) this.note(`${this.unit} ${line}: ${detail}; it is read as missing.`);
  }

  /** The counts of what was skipped or bad, as sentences; none for a clean file. */
  summary(): string[] {
    const reasons = Object.entries(this.reasons).map(([reason, count]) => `${count} with ${reason}`);
    return [
      ...(this.skipped > 0 ? [`Skipped ${counted(this.skipped, "row")}: ${reasons.join(", ")}.`] : []),
      ...(this.badCells > 0 ? [`Read ${counted(this.badCells, "bad cell")} as missing.`] : []),
    ];
  }
}

/** Names the line of the file in an error of the model, in place of the evaluator's count of rows. */
export function atLine(error: unknown, { unit }: { readonly unit: string }, line: number): unknown {
  if (error instanceof FreshetError) error.message = `${unit} ${line}: ${error.message.replace(/^Row \d+: /, "")}`;
  return error;
}
