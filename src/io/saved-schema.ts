// A schema travels in a saved model, and stays with it through `load`, `clone` and `save`.
import { decodeSnapshot } from "../core/format.js";
import type { Model } from "../core/model.js";
import { damaged } from "../core/snapshot.js";
import { isSchema, type Schema } from "./schema.js";

/**
 * Gives a model the schema of the file that it learnt, and saves it. `load` opens the bytes as usual.
 *
 * @example
 * ```js
 * import { LogisticRegression } from "freshet-ml";
 * import { openExamples, savedSchema, saveWithSchema } from "freshet-ml/io";
 * const { schema } = await openExamples("1 1:0.5\n-1 2:3\n");
 * savedSchema(saveWithSchema(new LogisticRegression(), schema)).format; // "libsvm"
 * ```
 */
export function saveWithSchema(model: Model, schema: Schema | undefined): Uint8Array<ArrayBuffer> {
  model.fileSchema = schema ?? model.fileSchema;
  return model.save();
}

/** The schema of a model or of its saved bytes, if it has one. */
export function savedSchema(model: Model | Uint8Array | ArrayBuffer): Schema | undefined {
  const schema =
    "save" in model ? model.fileSchema : Reflect.get(decodeSnapshot(model, new Map()).tree as object, "schema");
  if (schema === undefined || isSchema(schema)) return schema;
  throw damaged("its schema is not a list of columns");
}
