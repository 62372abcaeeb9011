import { call } from "../wasm/memory.js";
import type { Block, SparseRow } from "./data.js";
import type { Label } from "./labels.js";
import { option } from "./options.js";
import type { Row } from "./row.js";
import type { Spec } from "./spec.js";
import { type AnyTransformer, Transformer } from "./transformer.js";

/** The option that holds the transformers of a chain or a pipeline. */
export const stagesOption = option<readonly AnyTransformer[]>(
  [],
  "an array of distinct transformers",
  (value) =>
    Array.isArray(value) &&
    value.every((stage) => stage instanceof Transformer) &&
    new Set(value).size === value.length,
  "The transformers, in order. They are used as they are, not copied.",
);

/** Admits a row to each stage in turn, and returns the shape of what the last would give. */
export function admitThrough(stages: readonly AnyTransformer[], row: Row, learning: boolean): Row {
  let shape = row;
  for (let i = 0; i < stages.length; i++) {
    if (learning) stages[i].admitToLearn(shape);
    else stages[i].admit(shape);
    shape = stages[i].outputShape(shape);
  }
  return shape;
}

/** Transforms an admitted row by each stage in turn. */
export function transformThrough(stages: readonly AnyTransformer[], row: Row): Row {
  let result = row;
  for (let i = 0; i < stages.length; i++) result = stages[i].transformRow(result);
  return result;
}

/** The names of the columns after each stage in turn. */
export function namesThrough(stages: readonly AnyTransformer[], names: readonly string[]): readonly string[] {
  return stages.reduce((result, stage) => stage.outputNames(result), names);
}

/** Fits each stage that is not frozen on the output of the one before, and then runs `last`. It all happens or none. */
export function fitThrough(
  stages: readonly AnyTransformer[],
  X: Block,
  y: ArrayLike<Label> | undefined,
  last: (X: Block) => void,
): void {
  const [stage, ...rest] = stages;
  if (!stage) {
    last(X);
    return;
  }
  stage.atomically(() => fitThrough(rest, stage.fitAndTransform(X, y), y, last));
}

const options = { stages: stagesOption };

/**
 * Transformers in a row, as one. `pipeline` makes one when it is given no learner.
 *
 * @example
 * ```js
 * import { Normalizer, pipeline, StandardScaler } from "freshet-ml";
 * const prepare = pipeline(new StandardScaler(), new Normalizer());
 * prepare.learnMany([[1, 10], [3, 30]]);
 * prepare.transform([3, 30]); // 0.707, 0.707
 * ```
 */
export class Chain extends Transformer<typeof options, Float64Array | SparseRow> {
  static readonly spec: Spec = { name: "Chain", task: "composite", summary: "Transformers in a row, as one.", options };

  readonly state = {};
  protected override readonly intake = "raw";

  get stages(): readonly AnyTransformer[] {
    return this.options.stages;
  }

  override get isReady(): boolean {
    return this.stages.every((stage) => stage.isReady);
  }

  override get isFrozen(): boolean {
    return this.stages.every((stage) => stage.isFrozen);
  }

  override freeze(): this {
    for (const stage of this.stages) stage.freeze();
    return super.freeze();
  }

  override admit(row: Row): void {
    admitThrough(this.stages, row, false);
  }

  override admitToLearn(row: Row): void {
    admitThrough(this.stages, row, true);
  }

  override admitTarget(y: unknown): void {
    for (const stage of this.stages) stage.admitTarget(y);
  }

  outputShape(row: Row): Row {
    return this.stages.reduce((shape, stage) => stage.outputShape(shape), row);
  }

  override outputNames(names: readonly string[]): readonly string[] {
    return namesThrough(this.stages, names);
  }

  override learnRow(row: Row, y: Label | undefined): void {
    let result = row;
    for (const stage of this.stages) result = stage.learnAndTransform(result, y);
  }

  protected apply(row: Row): Row {
    return transformThrough(this.stages, row);
  }

  override fit(X: Block, y?: ArrayLike<Label>): this {
    call(() => fitThrough(this.stages, X, y, () => {}));
    return this;
  }
}
