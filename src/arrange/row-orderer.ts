import { type Block, isList } from "../core/data.js";
import { Model } from "../core/model.js";
import { DataError } from "../errors.js";
import { call } from "../wasm/memory.js";
import { arrange } from "../wasm/modules.js";
import { notFitted, type Points, stagePoints } from "./points.js";

/** A method that puts the rows of a table in an order in which neighbours are alike. To order columns, transpose. */
export abstract class RowOrderer<S extends object = object> extends Model<S> {
  abstract override readonly state: { order: Int32Array };

  /** Fills `state` from rows that it may overwrite. */
  protected abstract arrange(points: Points): void;

  /** Orders the rows. A refused block changes nothing. */
  fit(X: Block): this {
    call(() => this.arrange(stagePoints(this.name, X)));
    return this;
  }

  /** The indices of the rows, from first to last. */
  order(): Int32Array {
    if (this.state.order.length === 0) throw notFitted(this.name);
    return this.state.order.slice();
  }
}

/**
 * The sum of the Euclidean distances between neighbouring rows, when they stand in `order`, or else as they are.
 *
 * @example
 * ```js
 * import { pathLength } from "freshet-ml";
 * pathLength([[0], [5], [1]], [0, 2, 1]); // 5
 * ```
 */
export function pathLength(X: Block, order?: ArrayLike<number>): number {
  return call(() => {
    const { values, count, width } = stagePoints("pathLength", X);
    const isRow = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < count;
    if (order !== undefined && !(isList(order) && Array.from(order).every(isRow))) {
      throw new DataError("INVALID_ROW", `An order must be an array of whole numbers from 0 to ${count - 1}.`);
    }
    const row = (place: number): number => values + 8 * width * (order ? order[place] : place);
    let total = 0;
    for (let i = 1; i < (order?.length ?? count); i++) total += arrange.distance(row(i - 1), row(i), width, 0);
    return total;
  });
}
