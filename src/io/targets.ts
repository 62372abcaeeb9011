import type { Label } from "../core/labels.js";
import { describe } from "../errors.js";
import { type CellReader, cellReader, misfit } from "./cells.js";
import { limits, pastLimit } from "./limits.js";
import type { ReadLog } from "./log.js";
import type { ExampleOptions } from "./options.js";
import type { Column, Task } from "./schema.js";

const MAX_WEIGHT = 1e15;

export function isWeight(weight: unknown): weight is number {
  return typeof weight === "number" && weight >= 0 && weight <= MAX_WEIGHT;
}

/** Reads a file's targets, and watches its classes: how many there are, and whether they come in blocks. */
export class Targets {
  private readonly reader: CellReader;
  private readonly classes = new Map<Label, { count: number }>();
  private last: Label | undefined = undefined;
  private rows = 0;
  private runs = 0;

  constructor(
    private readonly column: Column,
    private readonly task: Task | undefined,
    private readonly options: ExampleOptions,
    private readonly log: ReadLog,
  ) {
    this.reader = cellReader(column);
  }

  /** The target in a cell; `undefined` in an unlabelled row that is kept, and `null` in a row that is skipped. */
  read(raw: unknown, line: number): Label | undefined | null {
    const cell = this.reader(raw);
    if (cell !== null && cell !== undefined) return cell instanceof Date ? cell.toISOString() : cell;
    if (this.options.unlabelled) return undefined;
    if (cell === null) this.log.skip(line, "no target", `the target ${describe(this.column.name)} is missing`);
    else this.log.skip(line, "a bad target", misfit(this.column, raw));
    return null;
  }

  /** Takes note of the target of a row that is delivered. */
  count(y: Label | undefined, line: number): void {
    if (this.task !== "classify" || y === undefined || this.options.unlabelled) return;
    this.rows++;
    if (y !== this.last) this.runs++;
    this.last = y;
    const known = this.classes.get(y);
    if (known) known.count++;
    else this.add(y, line);
  }

  private add(y: Label, line: number): void {
    const remedy = "If the target is a quantity, pass --task regress; otherwise check --target.";
    if (this.classes.size === limits.classes)
      throw pastLimit(line, "there are too many classes", limits.classes, remedy);
    this.classes.set(y, { count: 1 });
    if (typeof y === "number" && !this.options.task && this.classes.size > (Number.isInteger(y) ? 100 : 2)) {
      this.log.note(`${this.log.unit} ${line}: the target ${y} is taken as one more class. ${remedy}`, "many classes");
    }
  }

  /** Whether the classes so far change far less often than they would in a random order. */
  get sorted(): boolean {
    const { rows, runs, classes } = this;
    const alike = [...classes.values()].reduce((sum, { count }) => sum + count * count, 0) / rows;
    // A random order has about rows - alike changes of class.
    const rarity = (rows - alike) / (runs - 1);
    return classes.size > 1 && runs <= 11 * classes.size && rarity >= (runs <= 4 * classes.size ? 4 : 6);
  }
}
