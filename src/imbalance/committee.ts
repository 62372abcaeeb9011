import { Classifier } from "../core/classifier.js";
import { option } from "../core/options.js";
import { Part } from "../core/part.js";
import { Pipeline } from "../core/pipeline.js";
import { Row } from "../core/row.js";
import type { AnyClassifier } from "../core/wrapping.js";
import { read, scratch, write } from "../wasm/memory.js";
import { Forest, SortedRows } from "./forest.js";
import type { RowBuffer } from "./row-buffer.js";

export const memberOption = option<AnyClassifier | undefined>(
  undefined,
  "a classifier",
  (value) => value instanceof Classifier || (value instanceof Pipeline && value.isClassifier),
  "The untrained classifier to fit for each member. By default a pruned C4.5 tree, which is much the fastest.",
);

/** The members of a chunk ensemble, in groups of equal size that each see some of the columns. */
export class Committee extends Part {
  /** Members are trees in `forest`, or else copies of the template in `models`, trained on `true` for the rare class. */
  readonly state = { forest: new Forest(), models: [] as AnyClassifier[], groups: [] as number[][] };

  constructor(private readonly template: AnyClassifier | undefined) {
    super();
  }

  get isFitted(): boolean {
    return this.state.forest.count + this.state.models.length > 0;
  }

  /**
   * Replaces all members. `draw` fills in how often each row of the pool counts for one member, negated for the common
   * class, and never more than twice the pool in all.
   */
  fit(pool: RowBuffer, members: number, draw: (draws: Int32Array, member: number) => void): void {
    const { state, template } = this;
    const sorted = template ? undefined : new SortedRows(pool.row(0), pool.count, pool.state.width, 2 * pool.count);
    const draws = new Int32Array(pool.count);
    state.forest.clear();
    state.models = [];
    for (const columns of state.groups) {
      for (let member = 0; member < members; member++) {
        draw(draws.fill(0), member);
        if (sorted) state.forest.grow(sorted, draws, columns);
        else if (template) state.models.push(fitted(template, pool, draws, columns));
      }
    }
  }

  /** Writes each group's mean probability that a dense row is of the rare class. */
  probabilities(out: number, x: number): void {
    const { forest, models, groups } = this.state;
    if (!this.template) {
      forest.average(out, groups.length, x);
      return;
    }
    const members = models.length / groups.length;
    for (const [group, columns] of groups.entries()) {
      const row = new Row().setDense(scratch(columns.length), columns.length);
      for (const [i, column] of columns.entries()) write(row.values, i, read(x, column));
      let total = 0;
      for (const model of models.slice(group * members, (group + 1) * members)) {
        const { classes, probabilities } = model.forecast(row, true);
        total += probabilities[classes.indexOf(true)] ?? 0;
      }
      write(out, group, total / members);
    }
  }
}

/** A copy of the template, fitted to the drawn rows. The classes are spread evenly, as an online learner needs. */
function fitted(template: AnyClassifier, pool: RowBuffer, draws: Int32Array, columns: number[]): AnyClassifier {
  const placed = [1, -1].flatMap((sign) => {
    const rows = [...draws.keys()].flatMap((i) => new Array<number>(Math.max(sign * draws[i], 0)).fill(i));
    return rows.map((i, turn) => ({ i, place: (turn + 0.5) / rows.length }));
  });
  placed.sort((a, b) => a.place - b.place);
  const X = placed.map(({ i }) => columns.map((column) => read(pool.row(i), column)));
  return template.clone().fit(
    X,
    placed.map(({ i }) => draws[i] > 0),
  );
}
