// The JSON bodies of /predict and /learn: one item, or an array of them.
import { type Input, sparse } from "../core/data.js";
import { isLabel, type Label } from "../core/labels.js";
import { describe, located } from "../errors.js";
import { type CellReader, cellReader } from "../io/cells.js";
import { recordReader } from "../io/records.js";
import type { Schema } from "../io/schema.js";
import { badMessage } from "./http.js";

const MAX_ID = 256;
const FIELDS = { predict: ["x", "id"], learn: ["x", "id", "y", "weight"] };

export type Route = keyof typeof FIELDS;

/** One row of a request. The model checks `x`, `y` and `weight`. */
export interface Item {
  readonly x?: unknown;
  readonly id?: string | number;
  readonly y: Label;
  readonly weight?: number;
}

export type Body = Item | Item[];

/** Maps each item of a body. In a batch, an error names the row. */
export function mapItems<T>(body: Body, visit: (item: Item) => T): T[] {
  if (!Array.isArray(body)) return [visit(body)];
  return body.map((item, index) => {
    try {
      return visit(item);
    } catch (error) {
      throw located(error, `Row ${index}`);
    }
  });
}

function checkItem(route: Route, item: Item): void {
  const form = route === "predict" ? '{"x": ROW}' : '{"x": ROW, "y": LABEL} or {"id": ID, "y": LABEL}';
  if (typeof item !== "object" || item === null || Array.isArray(item)) {
    throw badMessage(`/${route} takes ${form}, or an array of those, not ${describe(item)}.`);
  }
  for (const key in item) {
    if (!FIELDS[route].includes(key)) throw badMessage(`The field ${describe(key)} is unknown. Send ${form}.`);
  }
  const { x, id } = item;
  if (route === "predict" ? x === undefined : (x === undefined) === (id === undefined)) {
    throw badMessage(`/${route} takes ${form}, but "x" is ${x === undefined ? "missing" : 'there beside "id"'}.`);
  }
  if (id !== undefined && !Number.isSafeInteger(id) && !(typeof id === "string" && id.length <= MAX_ID)) {
    throw badMessage(`An id is a whole number or a string of up to ${MAX_ID} characters, not ${describe(id)}.`);
  }
}

export function parseBody(route: Route, text: string): Body {
  let body: Body;
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw badMessage(`The body is not JSON (${(error as Error).message}).`);
  }
  mapItems(body, (item) => checkItem(route, item));
  return body;
}

/** Reads rows and targets. For a model that learnt a file, it gives cells the types that they had there. */
export class ItemReader {
  private readonly readRecord: ((record: object) => Input) | undefined;
  private readonly readTarget: CellReader | undefined;

  constructor(schema: Schema | undefined) {
    const target = schema?.columns.find(({ name }) => name === schema.target);
    this.readRecord = schema && schema.format !== "libsvm" ? recordReader(schema) : undefined;
    this.readTarget = target && cellReader(target);
  }

  /** A sparse row is `{ indices, values }`. */
  row(x: unknown): Input {
    if (typeof x !== "object" || x === null || Array.isArray(x)) return x as Input;
    if (this.readRecord) return this.readRecord(x);
    const { indices, values, width } = x as { indices?: unknown; values: number[]; width?: number };
    return Array.isArray(indices) ? sparse(indices, values, width) : x;
  }

  /** A target that does not fit its column is passed on, for the model to refuse. */
  target(y: Label): Label {
    const cell = isLabel(y) ? this.readTarget?.(y) : undefined;
    return isLabel(cell) ? cell : y;
  }
}
