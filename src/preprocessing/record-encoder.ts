import type { SparseRow } from "../core/data.js";
import { integer } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { Transformer } from "../core/transformer.js";
import { DataError } from "../errors.js";
import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { RecordReader } from "./record-reader.js";

const options = {
  maxColumns: integer(16384, 1, 1 << 22, "The most columns that get a name of their own. Later ones are hashed."),
  maxCategories: integer(1024, 1, 1 << 22, "The most categories of one key that get a column of their own."),
  hashedColumns: integer(1 << 16, 1, 1 << 24, "The number of columns that hashed values share."),
};

/** A longer key or category is hashed rather than kept, which bounds the memory of each column. */
const MAX_NAME = 256;

/** The columns of one key: that of its numbers, or -1, and that of each category. */
interface Field {
  column: number;
  categories: Map<string, number>;
}

/** FNV-1a over UTF-16 units. It is part of the saved format. */
function hashText(text: string, start: number): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * Turns a plain object into a sparse row. A number gets a column, and each string or boolean an indicator; `null`,
 * `undefined`, the empty string and an absent key give no entry, which after `StandardScaler` stands for the mean. New
 * keys and categories may come at any time, in any order. Past its limits it hashes, so its memory is bounded.
 *
 * @example
 * ```js
 * import { RecordEncoder } from "freshet-ml";
 * const encoder = new RecordEncoder();
 * encoder.learn({ amount: 12.5, country: "FR" });
 * encoder.transform({ country: "FR", amount: 3 }).values; // 3, 1
 * encoder.featureNames(); // "amount", "country=FR"
 * ```
 */
export class RecordEncoder extends Transformer<typeof options, SparseRow> {
  static readonly spec: Spec = {
    name: "RecordEncoder",
    task: "encoder",
    summary: "Turns a plain object into a sparse row, in bounded memory.",
    options,
  };

  readonly state = { fields: new Map<string, Field>(), columns: 0 };
  protected override readonly intake = "raw";
  private readonly reader = new RecordReader();
  private lastRow: Row | undefined = undefined;
  private lastSerial = -1;
  /** The field of each of the reader's keys. */
  private fields: (Field | undefined)[] = [];
  private fieldKeys: readonly string[] | undefined = undefined;

  override restored(): void {
    this.fieldKeys = undefined;
    this.lastRow = undefined;
  }

  /** The name of each column that has one: a key, or `key=category`. */
  featureNames(): string[] {
    const names = new Array<string>(this.state.columns);
    for (const [key, { column, categories }] of this.state.fields) {
      if (column >= 0) names[column] = key;
      for (const [category, index] of categories) names[index] = `${key}=${category}`;
    }
    return names;
  }

  override outputNames(): string[] {
    return this.featureNames();
  }

  override admit(row: Row): void {
    if (row === this.lastRow && row.serial === this.lastSerial && row.record) return;
    if (!row.record)
      throw new DataError("INVALID_ROW", "RecordEncoder takes plain objects. For rows of numbers, leave it out.");
    this.lastRow = undefined;
    this.reader.read(row.record);
    this.lastRow = row;
    this.lastSerial = row.serial;
    if (this.reader.keys === this.fieldKeys) return;
    this.fieldKeys = this.reader.keys;
    this.fields = this.fieldKeys.map((key) => this.state.fields.get(key));
  }

  outputShape(row: Row): Row {
    return this.output.setSparse(
      0,
      -1,
      0,
      Math.min(this.state.columns + this.reader.keys.length, this.options.maxColumns),
      false,
      row.count,
    );
  }

  protected override passesGuard(): boolean {
    return true;
  }

  /** Whether a key, or one of its categories, that has no column yet could get one. */
  private hasRoom(key: string, field: Field | undefined, category: string | undefined): boolean {
    if (this.state.columns >= this.options.maxColumns || key.length > MAX_NAME) return false;
    return (
      category === undefined ||
      (category.length <= MAX_NAME && (field?.categories.size ?? 0) < this.options.maxCategories)
    );
  }

  protected override update(row: Row): void {
    this.admit(row);
    const { state, fields } = this;
    const { keys, numbers, categories } = this.reader;
    for (let i = 0; i < keys.length; i++) {
      const category = categories[i];
      const known =
        category === undefined
          ? Number.isNaN(numbers[i]) || (fields[i]?.column ?? -1) >= 0
          : fields[i]?.categories.has(category);
      if (known || !this.hasRoom(keys[i], fields[i], category)) continue;
      const field = fields[i] ?? { column: -1, categories: new Map() };
      fields[i] = field;
      state.fields.set(keys[i], field);
      if (category === undefined) field.column = state.columns++;
      else field.categories.set(category, state.columns++);
    }
  }

  protected apply(row: Row): Row {
    this.admit(row);
    const { fields } = this;
    const { keys, numbers, categories } = this.reader;
    const values = scratch(keys.length);
    const indices = scratchBytes(4 * keys.length);
    const { f64, i32 } = heap;
    let count = 0;
    for (let i = 0; i < keys.length; i++) {
      const column = fields[i]?.column ?? -1;
      if (column < 0 || Number.isNaN(numbers[i])) continue;
      f64[(values >> 3) + count] = numbers[i];
      i32[(indices >> 2) + count++] = column;
    }
    const numberCount = count;
    let hashed: Map<number, number> | undefined;
    for (let i = 0; i < keys.length && numberCount < keys.length; i++) {
      const category = categories[i];
      const column = category === undefined ? (fields[i]?.column ?? -1) : (fields[i]?.categories.get(category) ?? -1);
      if (category === undefined && (column >= 0 || Number.isNaN(numbers[i]))) continue;
      if (column >= 0) {
        f64[(values >> 3) + count] = 1;
        i32[(indices >> 2) + count++] = column;
      } else if (!this.hasRoom(keys[i], fields[i], category)) {
        // A hashed number shares its column and cannot be scaled by it, so it is squashed into (-1, 1).
        const value = category === undefined ? numbers[i] / (1 + Math.abs(numbers[i])) : 1;
        const bucket = (hashText(category ?? "", hashText(keys[i], 0x811c9dc5)) >>> 0) % this.options.hashedColumns;
        hashed ??= new Map();
        hashed.set(bucket, (hashed.get(bucket) ?? 0) + value);
      }
    }
    if (!hashed) return this.output.setSparse(values, indices, count, this.state.columns, false, numberCount);
    const { maxColumns, hashedColumns } = this.options;
    for (const [bucket, value] of hashed) {
      f64[(values >> 3) + count] = value;
      i32[(indices >> 2) + count++] = maxColumns + bucket;
    }
    return this.output.setSparse(values, indices, count, maxColumns + hashedColumns, false, numberCount);
  }
}
