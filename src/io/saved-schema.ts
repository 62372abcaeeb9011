// A schema travels in a saved model as one more key of its description, which `load` passes over.
import { decodeSnapshot, encodeSnapshot } from "../core/format.js";
import type { Model } from "../core/model.js";
import { capture, damaged, type Tree } from "../core/snapshot.js";
import { isSchema, type Schema } from "./schema.js";

/**
 * Like `model.save()`, with the schema of the file that the model learnt. `load` opens the bytes as usual.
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
  const snapshot = capture(model);
  return encodeSnapshot({ ...snapshot, tree: { ...(snapshot.tree as object), schema } as unknown as Tree });
}

/** The schema in a saved model, if it was saved with one. */
export function savedSchema(bytes: Uint8Array | ArrayBuffer): Schema | undefined {
  const { schema } = decodeSnapshot(bytes, new Map()).tree as { schema?: unknown };
  if (schema === undefined || isSchema(schema)) return schema;
  throw damaged("its schema is not a list of columns");
}
