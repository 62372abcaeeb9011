import type { DataRecord } from "../core/data.js";
import { DataError } from "../errors.js";
import { forEachLeaf } from "../preprocessing/flatten.js";
import { cellReader, misfit } from "./cells.js";
import { featureColumns, looseName, type Schema } from "./schema.js";

/**
 * Makes a function that reads one object, such as the body of a request, as a row of the schema's file was read.
 *
 * @example
 * ```js
 * import { openExamples, recordReader } from "freshet-ml/io";
 * const { schema } = await openExamples("price,sold\n$1.50,yes\n");
 * recordReader(schema)({ Price: "$2.00" }); // { price: 2 }
 * ```
 */
export function recordReader(schema: Schema): (record: object) => DataRecord {
  const features = new Set(featureColumns(schema));
  const readers = schema.columns.map((column) => ({ column, read: cellReader(column) }));
  const exact = new Map(readers.map((reader) => [reader.column.name, reader]));
  const loose = new Map(readers.map((reader) => [looseName(reader.column.name), reader]));
  return (record) => {
    const entries: [string, unknown][] = [];
    forEachLeaf(record, (key, raw) => {
      const known = exact.get(key) ?? loose.get(looseName(key));
      if (known && !features.has(known.column)) return;
      const cell = known ? known.read(raw) : raw;
      if (known && cell === undefined) throw new DataError("INVALID_ROW", `${misfit(known.column, raw)}.`);
      entries.push([known?.column.name ?? key, cell]);
    });
    return Object.fromEntries(entries);
  };
}
