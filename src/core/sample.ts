import { located } from "../errors.js";
import { requireMemory, scratch } from "../wasm/memory.js";
import { core } from "../wasm/modules.js";
import { type Block, blockLength } from "./data.js";
import { Row, stageAt } from "./row.js";

/** All the rows of a block in scratch memory at once, for a method that is fitted rather than updated. */
export class Sample {
  readonly rows: Row[] = [];
  /** The width of the model, to which all rows conform. */
  width = 0;
  /** A pointer to one float64 a row: what a learner's `update` would be given. 0 without targets. */
  targets = 0;
  /** A pointer to one float64 a row, or 0 if all are 1. */
  weights = 0;
  private packed = 0;

  constructor(block: Block) {
    const count = blockLength(block);
    try {
      while (this.rows.length < count) this.rows.push(stageAt(block, this.rows.length, new Row()));
    } catch (error) {
      throw located(error, `Row ${this.rows.length}`);
    }
  }

  get count(): number {
    return this.rows.length;
  }

  /** A pointer to the rows as one row-major matrix of `count` by `width`. Ask before any loop that releases scratch. */
  dense(): number {
    if (this.packed) return this.packed;
    const { count, width } = this;
    requireMemory(8 * count * width, `A sample of ${count} rows by ${width} columns`, "Fit on fewer rows.");
    this.packed = scratch(count * width);
    for (const [i, row] of this.rows.entries()) {
      core.foldRow(this.packed + 8 * i * width, width, row.values, row.indices, row.count);
    }
    return this.packed;
  }
}
