import { type DenseRow, isList } from "../core/data.js";
import { Model } from "../core/model.js";
import { number, type Option, type Resolved } from "../core/options.js";
import { Row, stage } from "../core/row.js";
import { DataError, describe } from "../errors.js";
import { call, copyOut } from "../wasm/memory.js";
import { Domain, type domainOptions } from "./domain.js";

/** The longest step, which keeps its product with any gradient finite. */
export const LONGEST_STEP = 1e100;

export function stepOption(value: number, description: string): Option<number> {
  return number(value, "a number above 0, up to 1e100", (n) => n > 0 && n <= LONGEST_STEP, description);
}

/** Plays points of a convex set against losses that may change: `ask` for a point, then `tell` how it did. */
export abstract class Optimizer<Feedback, S extends typeof domainOptions = typeof domainOptions> extends Model<S> {
  protected readonly domain: Domain = new Domain(this.name, this.options as Resolved<typeof domainOptions>);
  abstract override readonly state: { point: Float64Array; rounds: number };

  /** The number of times that it was told. */
  get rounds(): number {
    return this.state.rounds;
  }

  /** The point to play now. Asking changes nothing. */
  ask(): Float64Array {
    return this.state.point.slice();
  }

  /** Learns how the point of `ask` did. Refused feedback changes nothing. */
  abstract tell(feedback: Feedback): void;

  /** A checked copy of a gradient. */
  protected checked(gradient: DenseRow): Float64Array {
    const { dimensions } = this.domain;
    if (!isList(gradient) || gradient.length !== dimensions) {
      const problem = `A gradient must be an array of ${dimensions} numbers, one for each of the "dimensions"`;
      throw new DataError(isList(gradient) ? "WRONG_WIDTH" : "INVALID_ROW", `${problem}, not ${describe(gradient)}.`);
    }
    return call(() => copyOut(stage(gradient, new Row()).values, dimensions));
  }
}
