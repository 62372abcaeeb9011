// freshet-ml/io: one streaming reader for the files that people have.
export { csvLine } from "./csv-writer.js";
export { type Example, type ExampleFile, type ExampleVisitor, keep, openExamples } from "./examples.js";
export { limits } from "./limits.js";
export type { ReadLog } from "./log.js";
export type { ExampleOptions, Source, TableOptions } from "./options.js";
export { recordReader } from "./records.js";
export { savedSchema, saveWithSchema } from "./saved-schema.js";
export { type Cell, type Column, type Format, featureColumns, type Schema, type Task } from "./schema.js";
export { Shuffler } from "./shuffle.js";
export { openTable, type TableFile, type TableRow } from "./table.js";
