import { isList } from "../core/data.js";
import { describe, LimitError } from "../errors.js";

/** How deep objects and arrays may nest in a record. */
export const MAX_DEPTH = 64;
/** The most values in one record. */
export const MAX_VALUES = 1_000_000;

/**
 * Calls `visit` with each value inside a record, under its keys joined by dots. An array's items go by position,
 * except that its strings are a set of tags: `{ tags: ["new"] }` gives `tags.new` the value `true`.
 */
export function forEachLeaf(record: object, visit: (key: string, value: unknown) => void): void {
  let count = 0;
  const walk = (key: string, value: unknown, depth: number): void => {
    if (depth > MAX_DEPTH || ++count > MAX_VALUES) {
      const limit = depth > MAX_DEPTH ? `nests more than ${MAX_DEPTH} deep` : `has over ${MAX_VALUES} values`;
      throw new LimitError("TOO_LARGE", `The record ${limit}, at ${describe(key)}. Pass only the part to learn from.`);
    }
    if (typeof value !== "object") {
      visit(key, value);
    } else if (isList(value)) {
      for (let i = 0; i < value.length; i++) {
        const item = value[i];
        if (typeof item === "string") walk(`${key}.${item}`, true, depth + 1);
        else walk(`${key}.${i}`, item, depth + 1);
      }
    } else if (Object.prototype.toString.call(value) === "[object Object]") {
      for (const [inner, item] of Object.entries(value as object)) walk(`${key}.${inner}`, item, depth + 1);
    } else {
      visit(key, value);
    }
  };
  for (const key in record) walk(key, Reflect.get(record, key), 1);
}
