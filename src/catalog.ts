import { decodeSnapshot } from "./core/format.js";
import { Model } from "./core/model.js";
import type { Pipeline } from "./core/pipeline.js";
import { revive } from "./core/snapshot.js";
import { type ModelClass, schemaOf } from "./core/spec.js";
import { describe, UsageError } from "./errors.js";
import * as families from "./families.js";

/** One option of a catalogue entry. */
export interface CatalogOption {
  /** Absent if the option is unset by default. */
  default?: unknown;
  description: string;
  /** What it accepts, in words. */
  expected: string;
}

/** A model that `create` and `load` know. */
export interface CatalogEntry {
  /** The exported name of the class. */
  name: string;
  /** "binary", "multiclass" or "regression" for a learner with `learn(row, y)`; another word for the rest. */
  task: string;
  summary: string;
  citation?: string;
  options: Record<string, CatalogOption>;
}

/** A model as JSON: its name in the catalogue and its options, in which further models are written the same way. */
export interface ModelSpec {
  name: string;
  options?: Record<string, unknown>;
}

function isModelClass(value: unknown): value is ModelClass {
  return typeof value === "function" && value.prototype instanceof Model && Object.hasOwn(value, "spec");
}

const classes = new Map(
  (Object.values(families) as unknown[]).filter(isModelClass).map((type) => [type.spec.name, type]),
);

function entryOf(type: ModelClass): CatalogEntry {
  const { name, task, summary, citation } = type.spec;
  const options = Object.entries(schemaOf(type)).map(([key, { accepts: _, ...described }]) => [key, described]);
  return { name, task, summary, citation, options: Object.fromEntries(options) };
}

/** Every model, in order of name. */
export const catalog: readonly CatalogEntry[] = [...classes.values()]
  .map(entryOf)
  .sort((a, b) => (a.name < b.name ? -1 : 1));

function isSpec(value: unknown): value is ModelSpec {
  return (
    typeof value === "object" &&
    value !== null &&
    !(value instanceof Model) &&
    typeof Reflect.get(value, "name") === "string"
  );
}

function build(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(build);
  return isSpec(value) ? create(value.name, value.options) : value;
}

/**
 * Makes a model from its name in the catalogue. An option that holds a model may be written as `{ name, options }`.
 * The result is typed as a learner with every verb, unless you name its class as `M`.
 *
 * @example
 * ```js
 * import { create } from "freshet-ml";
 * const model = create("OneVsRest", { model: { name: "ArowClassifier", options: { covariance: "diagonal" } } });
 * ```
 */
export function create<M extends Model = Pipeline>(name: string, options?: Record<string, unknown>): M {
  const type = classes.get(name);
  if (!type) {
    const stem = String(name).toLowerCase().slice(0, 6);
    const near = catalog.map((entry) => entry.name).filter((known) => known.toLowerCase().includes(stem));
    const hint = near.length > 0 ? `Did you mean ${near.slice(0, 4).join(" or ")}?` : "The catalogue lists them all.";
    throw new UsageError("UNKNOWN_MODEL", `There is no model called ${describe(name)}. ${hint}`);
  }
  const isPlain =
    typeof options === "object" && options !== null && !Array.isArray(options) && !(options instanceof Model);
  const built = isPlain
    ? Object.fromEntries(Object.entries(options).map(([key, value]) => [key, build(value)]))
    : options;
  return new type(built as never) as M;
}

/**
 * Reads any saved model. The result is typed as a learner with every verb, unless you name its class as `M`.
 *
 * @example
 * ```js
 * import { LogisticRegression, load } from "freshet-ml";
 * const twin = load(new LogisticRegression().save());
 * ```
 */
export function load<M extends Model = Pipeline>(bytes: Uint8Array | ArrayBuffer): M {
  return revive(decodeSnapshot(bytes, classes)) as M;
}
