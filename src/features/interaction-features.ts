import { MAX_WIDTH, type SparseRow } from "../core/data.js";
import { flag, integer, list, optional, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import { MAX_MAGNITUDE, type Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { Transformer } from "../core/transformer.js";
import { copy, heap, readInt, scratch, scratchBytes, writeInt } from "../wasm/memory.js";
import { core, sketch } from "../wasm/modules.js";

const column = integer(0, 0, MAX_WIDTH - 1, "");

const options = {
  components: integer(4096, 1, 1 << 24, "The number of buckets into which the products are hashed."),
  left: optional(list([], column, "The columns on one side of each product, from 0. By default all.")),
  right: optional(list([], column, "The columns on the other side. By default all.")),
  squares: flag(true, "Also multiply a column that is on both sides by itself."),
  inputs: flag(true, "Keep the row's own entries, in the columns after the buckets."),
  seed: seed(),
};

/**
 * The products of chosen columns, two at a time, hashed into a sparse row, like Vowpal Wabbit's `-q`. Each unordered
 * pair counts once. A row costs at most the square of its non-zeros. Only the seed is saved.
 *
 * Weinberger, Dasgupta, Langford, Smola and Attenberg, "Feature Hashing for Large Scale Multitask Learning".
 *
 * @example
 * ```js
 * import { InteractionFeatures, LogisticRegression, pipeline } from "freshet-ml";
 * const model = pipeline(new InteractionFeatures({ left: [0], right: [1, 2] }), new LogisticRegression());
 * model.learn([1, -1, 0.5], true);
 * ```
 */
export class InteractionFeatures extends Transformer<typeof options, SparseRow> {
  static readonly spec: Spec = {
    name: "InteractionFeatures",
    task: "transformer",
    summary: "Hashed products of chosen columns, two at a time.",
    citation: 'Weinberger et al., "Feature Hashing for Large Scale Multitask Learning"',
    options,
  };

  readonly state = {};
  protected override readonly intake = "unbounded";
  private readonly key = new Random(this.options.seed);
  private readonly left = this.options.left && new Set(this.options.left);
  private readonly right = this.options.right && new Set(this.options.right);

  private shaped(row: Row, values: number, indices: number, count: number): Row {
    const { components, inputs } = this.options;
    return this.output.setSparse(values, indices, count, components + (inputs ? row.width : 0), row.exact || !inputs);
  }

  outputShape(row: Row): Row {
    // Any pointer but 0 marks a sparse row, and a shape's entries are never read.
    return this.shaped(row, 0, 4, 0);
  }

  protected apply(row: Row): Row {
    const { components, squares, inputs } = this.options;
    const { count } = row;
    const room = count + Math.min(components, count * count);
    const values = scratch(room);
    const indices = scratchBytes(4 * room);
    const sides = scratchBytes(count);
    for (let i = 0; i < count; i++) {
      const column = row.indices ? readInt(row.indices, i) : i;
      heap.u8[sides + i] = Number(this.left?.has(column) ?? true) + 2 * Number(this.right?.has(column) ?? true);
      writeInt(indices, i, components + column);
    }
    copy(values, row.values, count);
    const slots = scratchBytes(4 * components);
    const kept = inputs ? count : 0;
    const key = this.key.ptr;
    const used = sketch.hashPairs(
      values,
      indices,
      kept,
      slots,
      components,
      key,
      sides,
      +squares,
      row.values,
      row.indices,
      count,
    );
    core.clamp(values, used, -MAX_MAGNITUDE, MAX_MAGNITUDE);
    return this.shaped(row, values, indices, used);
  }
}
