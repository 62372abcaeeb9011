import type { Model } from "./model.js";
import type { Schema } from "./options.js";

/** What a model class declares about itself, as its static `spec`. */
export interface Spec {
  /** The exported name of the class, which saved models hold. */
  readonly name: string;
  /**
   * "binary", "multiclass" or "regression" for a learner with `learn(row, y)`; those words after "batch-" for one that
   * only has `fit`; another word for the rest.
   */
  readonly task: string;
  /** One sentence. */
  readonly summary: string;
  /** Authors and title. */
  readonly citation?: string;
  readonly options: Schema;
  /** The classes of the models that it builds itself, which `restore` must know. */
  readonly uses?: readonly ModelClass[];
}

/** A class that can be catalogued, created by name and loaded. */
export interface ModelClass<M extends Model = Model> {
  readonly spec: Spec;
  /** The options that the class has from its base class. */
  readonly sharedOptions: Schema;
  new (options?: never): M;
}

/** All the options of a class. */
export function schemaOf(type: ModelClass): Schema {
  return { ...type.spec.options, ...type.sharedOptions };
}
