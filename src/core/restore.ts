import { decodeSnapshot } from "./format.js";
import type { AnyLearner } from "./learner.js";
import type { Model } from "./model.js";
import { Pipeline } from "./pipeline.js";
import { revive } from "./snapshot.js";
import type { ModelClass } from "./spec.js";

type Instance<C> = C extends ModelClass<infer M> ? M : never;

/** One class gives its instance; several give a pipeline that ends in the last. */
type Restored<C extends readonly ModelClass[]> = C extends readonly [infer Only]
  ? Instance<Only>
  : C extends readonly [...unknown[], infer Last]
    ? Instance<Last> extends AnyLearner
      ? Pipeline<Instance<Last>>
      : Instance<Last>
    : Model;

/**
 * Reads a saved model that is made of the given classes. Unlike `load`, it brings no other model into a bundle.
 *
 * @example
 * ```js
 * import { LogisticRegression, pipeline, restore, StandardScaler } from "freshet-ml";
 * const bytes = pipeline(new StandardScaler(), new LogisticRegression()).save();
 * const model = restore(bytes, [StandardScaler, LogisticRegression]);
 * ```
 */
export function restore<const C extends readonly ModelClass[]>(
  bytes: Uint8Array | ArrayBuffer,
  classes: C,
): Restored<C> {
  const known = new Map<string, ModelClass>();
  const add = (type: ModelClass): void => {
    if (known.has(type.spec.name)) return;
    known.set(type.spec.name, type);
    type.spec.uses?.forEach(add);
  };
  [...classes, Pipeline].forEach(add);
  return revive(decodeSnapshot(bytes, known)) as Restored<C>;
}
