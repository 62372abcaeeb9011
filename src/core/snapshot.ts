// Turns a model into a JSON tree and a list of binary blobs, and back. Special values are objects with a "$" key.
import { describe, FormatError, FreshetError, UsageError } from "../errors.js";
import { Store, Vector } from "../wasm/store.js";
import { Table } from "../wasm/table.js";
import { SparseRow } from "./data.js";
import type { Model } from "./model.js";
import { Part, PartList } from "./part.js";
import type { ModelClass } from "./spec.js";

type Tagged = { readonly $: string; readonly [key: string]: Tree };
export type Tree = null | boolean | number | string | readonly Tree[] | { readonly [key: string]: Tree };
type Fields = Record<string, unknown>;

/** A frozen copy of a value. */
export interface Snapshot {
  readonly tree: Tree;
  readonly blobs: Uint8Array[];
  /** The classes by which to rebuild its models. */
  readonly classes: Map<string, ModelClass>;
}

export function damaged(cause: string): FormatError {
  return new FormatError("DAMAGED_MODEL", `This is not a whole Freshet model: ${cause}. Save or copy it again.`);
}

// The class itself cannot be imported here, since it imports this file.
function isModel(value: object): value is Model {
  return value instanceof Part && "savedState" in value;
}

function bytesOf(array: Float64Array | Int32Array): Uint8Array {
  return new Uint8Array(array.slice().buffer);
}

/** Copies a model, or any value that state may hold. */
export function capture(root: unknown): Snapshot {
  const blobs: Uint8Array[] = [];
  const classes = new Map<string, ModelClass>();
  const blob = (bytes: Uint8Array): number => blobs.push(bytes) - 1;
  const fields = (object: object): Tree =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, walk(value)]));

  function walk(value: unknown): Tree {
    if (value === undefined) return { $: "undefined" };
    if (typeof value === "number") {
      if (Object.is(value, -0)) return { $: "number", text: "-0" };
      return Number.isFinite(value) ? value : { $: "number", text: String(value) };
    }
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Array.isArray(value)) return Array.from(value, walk);
    if (value instanceof Store) return { $: value instanceof Vector ? "vector" : "store", blob: blob(value.toBytes()) };
    if (value instanceof Table)
      return { $: "table", rows: value.rows, columns: value.columns, blob: blob(value.toBytes()) };
    if (value instanceof Float64Array) return { $: "float64", blob: blob(bytesOf(value)) };
    if (value instanceof Int32Array) return { $: "int32", blob: blob(bytesOf(value)) };
    if (value instanceof Map) return { $: "map", entries: Array.from(value, walk) };
    if (value instanceof SparseRow) return { $: "sparse", fields: fields(value) };
    if (typeof value === "object") {
      if (isModel(value)) {
        classes.set(value.name, value.type);
        const schema = value.fileSchema && { schema: value.fileSchema as Tree };
        return {
          $: "model",
          name: value.name,
          options: fields(value.options),
          state: fields(value.savedState()),
          ...schema,
        };
      }
      if (value instanceof Part) return { $: "part", state: fields(value.state) };
      const prototype = Object.getPrototypeOf(value);
      if (prototype === Object.prototype || prototype === null) {
        return "$" in value ? { $: "object", fields: fields(value) } : fields(value);
      }
    }
    throw new UsageError(
      "UNSUPPORTED",
      `A model that holds ${describe(value)} in its options or state cannot be saved or cloned.`,
    );
  }

  return { tree: walk(root), blobs, classes };
}

/** Rebuilds values from a snapshot. */
class Reader {
  constructor(private readonly snapshot: Snapshot) {}

  private blob(node: Tagged, unit: number): Uint8Array {
    const bytes = this.snapshot.blobs[node.blob as number];
    if (!bytes || bytes.length % unit !== 0) throw damaged("an array is missing or cut short");
    return bytes;
  }

  private fields(node: Tree, current?: unknown): Fields {
    const held = typeof current === "object" && current !== null ? (current as Fields) : {};
    const read = ([key, value]: [string, Tree]) => [
      key,
      this.value(value, Object.hasOwn(held, key) ? held[key] : undefined),
    ];
    return Object.fromEntries(Object.entries(node as Tagged).map(read));
  }

  /** Replaces the fields of `state`, which must be the saved ones and of the saved kinds. */
  private fill(state: object, node: Tree): void {
    const saved = this.fields(node, state);
    for (const key of new Set([...Object.keys(state), ...Object.keys(saved)])) {
      const before: unknown = Reflect.get(state, key);
      const inPlace =
        before instanceof Store || before instanceof Table || (before instanceof Part && !isModel(before));
      if (
        !Object.hasOwn(state, key) ||
        !Object.hasOwn(saved, key) ||
        (inPlace && saved[key] != null && saved[key] !== before)
      ) {
        throw damaged(`its state does not match at "${key}"`);
      }
    }
    Object.assign(state, saved);
  }

  fillModel(model: Model, node: Tree): Model {
    const { own, ...shared } = (node as Tagged).state as Tagged;
    const { own: _, ...parts } = model.savedState();
    this.fill(parts, shared);
    this.fill(model.state, own);
    model.restored();
    return model;
  }

  private model(node: Tagged): Model {
    const type = this.snapshot.classes.get(node.name as string);
    if (!type) {
      const remedy = "Pass that class to restore, or use load; a model from a later version needs that version.";
      throw new FormatError("UNKNOWN_MODEL", `The saved model holds a ${describe(node.name)}. ${remedy}`);
    }
    const model = new type(this.fields(node.options) as never);
    model.fileSchema = node.schema as object | undefined;
    return this.fillModel(model, node);
  }

  private part(node: Tagged, part: unknown): Part {
    if (!(part instanceof Part)) throw damaged("it holds a part that its model does not have");
    if (part instanceof PartList)
      part.state.items = Array.from((node.state as Tagged).items as Tree[], () => part.make());
    this.fill(part.state, node.state);
    part.restored();
    return part;
  }

  private store(node: Tagged, current: unknown): Store {
    const isVector = node.$ === "vector";
    const fits = current instanceof Store && current instanceof Vector === isVector;
    const store = fits ? current : isVector ? new Vector() : new Store();
    store.assign(this.blob(node, isVector ? 8 : 1));
    return store;
  }

  private table(node: Tagged, current: unknown): Table {
    const [rows, columns] = [node.rows as number, node.columns as number];
    const bytes = this.blob(node, 8);
    if (rows >>> 0 !== rows || columns >>> 0 !== columns || 8 * rows * columns !== bytes.length)
      throw damaged("a table has the wrong size");
    const table = current instanceof Table ? current : new Table();
    table.assign(rows, columns, bytes);
    return table;
  }

  /** The value of a node. Parts, stores and tables in `current` are refilled rather than replaced. */
  value(tree: Tree, current?: unknown): unknown {
    if (typeof tree !== "object" || tree === null) return tree;
    if (Array.isArray(tree))
      return tree.map((item, i) => this.value(item, Array.isArray(current) ? current[i] : undefined));
    const node = tree as Tagged;
    switch (node.$ as string | undefined) {
      case undefined:
        return this.fields(node, current);
      case "object":
        return this.fields(node.fields);
      case "undefined":
        return undefined;
      case "number":
        return Number(node.text);
      case "store":
      case "vector":
        return this.store(node, current);
      case "table":
        return this.table(node, current);
      case "float64":
        return new Float64Array(new Uint8Array(this.blob(node, 8)).buffer);
      case "int32":
        return new Int32Array(new Uint8Array(this.blob(node, 4)).buffer);
      case "map":
        return new Map(this.value(node.entries) as [unknown, unknown][]);
      case "sparse":
        return Object.assign(new SparseRow(new Int32Array(0), new Float64Array(0), 0), this.fields(node.fields));
      case "model":
        return this.model(node);
      case "part":
        return this.part(node, current);
      default:
        throw damaged(`it holds a value of the unknown kind ${describe(node.$)}`);
    }
  }
}

/** A new value like the one that was captured. */
export function revive(snapshot: Snapshot): unknown {
  try {
    return new Reader(snapshot).value(snapshot.tree);
  } catch (error) {
    if (error instanceof FreshetError && error.code !== "INVALID_OPTION") throw error;
    throw damaged(`its contents are malformed (${error instanceof Error ? error.message : error})`);
  }
}

/** Puts a model back into the state that a snapshot of it, or of one with the same options, holds. */
export function rewind(model: Model, snapshot: Snapshot): void {
  new Reader(snapshot).fillModel(model, snapshot.tree);
}
