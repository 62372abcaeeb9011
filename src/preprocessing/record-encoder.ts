import type { SparseRow } from "../core/data.js";
import { closeSparseLane, LANE_ENTRIES, sparseLane } from "../core/lane.js";
import { integer, list, option } from "../core/options.js";
import type { Row } from "../core/row.js";
import type { Spec } from "../core/spec.js";
import { Transformer } from "../core/transformer.js";
import { DataError } from "../errors.js";
import { heap, scratch, scratchBytes, write, writeInt } from "../wasm/memory.js";
import { hashText, mergeEntries, mostNgrams, USUAL_NGRAMS, writeNgrams } from "./ngrams.js";
import { RecordReader } from "./record-reader.js";

const keyName = option("", "a string", (value) => typeof value === "string", "");

/** What a user may know of the keys, and the encoder would otherwise guess. */
export const keyOptions = {
  text: list([], keyName, "Keys that hold free text. Any other key does from its first string of three words or more."),
  categorical: list([], keyName, "Keys whose values are categories, even if they are numbers or sentences."),
};

const options = {
  maxColumns: integer(16384, 1, 1 << 22, "The most columns that get a name of their own. Later ones are hashed."),
  maxCategories: integer(1024, 1, 1 << 22, "The most categories of one key that get a column of their own."),
  hashedColumns: integer(1 << 16, 1, 1 << 24, "The number of columns that hashed values and text share."),
  ...keyOptions,
};

/** A longer key or category is hashed rather than kept, which bounds the memory of each column. */
const MAX_NAME = 256;

/** The columns of one key: that of its numbers, or -1, and that of each category. */
interface Field {
  column: number;
  categories: Map<string, number>;
  /** Whether its strings are free text, apart from the categories that it had before. */
  text: boolean;
}

/** Three words, or a dozen characters of a script that is written without spaces. */
const PROSE = /\S\s+\S+\s+\S|[\u0e00-\u0eff\u3000-\u9fff]{12}/;

/**
 * Turns a plain object into a sparse row. A number gets a column, and each string or boolean an indicator; `null`,
 * `undefined`, the empty string and an absent key give no entry, which after `StandardScaler` stands for the mean. New
 * keys and categories may come at any time, in any order. Past its limits it hashes, so its memory is bounded.
 *
 * Nested objects and arrays are flattened to keys such as `user.age` and `scores.0`; the strings of an array are a set
 * of tags. A `Date` or an ISO 8601 string gives the sine and cosine of its place in the day, the week and the year, in
 * UTC. Free text gives hashed n-grams, as in `TextHasher`.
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
  private readonly textKeys = new Set(this.options.text);
  private readonly categoricalKeys = new Set(this.options.categorical);
  private readonly reader = new RecordReader(new Set([...this.textKeys, ...this.categoricalKeys]));
  private lastRow: Row | undefined = undefined;
  private lastSerial = -1;
  /** The field of each of the reader's keys. */
  private fields: (Field | undefined)[] = [];
  /** The column of each one's numbers, or -1, and how many have none. */
  private columns = new Int32Array(0);
  private lacking = 0;
  /** Those columns are below this. */
  private numberWidth = 0;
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

  private hasRead(row: Row): boolean {
    return row === this.lastRow && row.serial === this.lastSerial;
  }

  override admit(row: Row): void {
    if (row.record && this.hasRead(row)) return;
    if (!row.record)
      throw new DataError("INVALID_ROW", "RecordEncoder takes plain objects. For rows of numbers, leave it out.");
    this.lastRow = undefined;
    this.reader.read(row.record);
    this.lastRow = row;
    this.lastSerial = row.serial;
    if (this.reader.keys !== this.fieldKeys) this.findFields();
  }

  private findFields(): void {
    this.fieldKeys = this.reader.keys;
    this.fields = this.fieldKeys.map((key) => this.state.fields.get(key));
    this.columns = new Int32Array(this.fields.map((field) => field?.column ?? -1));
    this.lacking = this.columns.filter((column) => column < 0).length;
    this.numberWidth = this.columns.reduce((width, column) => Math.max(width, column + 1), 0);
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

  /** Whether a string that is no known category makes its key one of free text. */
  private startsText(key: string, value: string): boolean {
    return this.textKeys.has(key) || (PROSE.test(value.slice(0, MAX_NAME)) && !this.categoricalKeys.has(key));
  }

  protected override update(row: Row): void {
    this.admit(row);
    if (this.lacking === 0 && this.reader.strings === 0) return;
    const { state, fields, columns } = this;
    const { keys, numbers, categories } = this.reader;
    for (let i = 0; i < keys.length; i++) {
      const category = categories[i];
      const known =
        category === undefined
          ? Number.isNaN(numbers[i]) || columns[i] >= 0
          : fields[i]?.text || fields[i]?.categories.has(category);
      if (known) continue;
      const isText = category !== undefined && this.startsText(keys[i], category);
      if (isText ? !this.hasRoomForText(keys[i], fields[i]) : !this.hasRoom(keys[i], fields[i], category)) continue;
      const field = fields[i] ?? { column: -1, categories: new Map(), text: false };
      fields[i] = field;
      state.fields.set(keys[i], field);
      if (isText) {
        field.text = true;
      } else if (category !== undefined) {
        field.categories.set(category, state.columns++);
      } else {
        field.column = columns[i] = state.columns++;
        this.lacking--;
        this.numberWidth = state.columns;
      }
    }
  }

  private hasRoomForText(key: string, field: Field | undefined): boolean {
    return field !== undefined || (this.state.fields.size < this.options.maxColumns && key.length <= MAX_NAME);
  }

  protected apply(row: Row): Row {
    this.admit(row);
    const { fields } = this;
    const { numbers, categories, strings } = this.reader;
    let room = numbers.length;
    for (let i = 0; strings > 0 && i < numbers.length; i++)
      if (fields[i]?.text) room += mostNgrams(categories[i] ?? "", USUAL_NGRAMS);
    const output = this.output.setSparse(scratch(room), scratchBytes(4 * room), 0, this.state.columns);
    this.writeNamed(output);
    return output.count < numbers.length ? this.addHashed(output) : output;
  }

  /** Writes the entries that have a column of their own, numbers first, and sets `numbers` and `count`. */
  private writeNamed(output: Row): void {
    const { columns, fields } = this;
    const { numbers, categories, strings } = this.reader;
    const { f64, i32 } = heap;
    const firstValue = output.values >> 3;
    const firstIndex = output.indices >> 2;
    let count = 0;
    // Beyond about 20 values, `set` makes up for its fixed cost.
    if (numbers.length > 20 && this.lacking === 0 && this.reader.allNumbers) {
      f64.set(numbers, firstValue);
      i32.set(columns, firstIndex);
      count = numbers.length;
    } else {
      for (let i = 0; i < numbers.length; i++) {
        const column = columns[i];
        const value = numbers[i];
        if (column < 0 || Number.isNaN(value)) continue;
        f64[firstValue + count] = value;
        i32[firstIndex + count++] = column;
      }
    }
    output.numbers = count;
    for (let i = 0; strings > 0 && i < numbers.length; i++) {
      const category = categories[i];
      const column = category === undefined ? undefined : fields[i]?.categories.get(category);
      if (column === undefined) continue;
      f64[firstValue + count] = 1;
      i32[firstIndex + count++] = column;
    }
    output.count = count;
  }

  /**
   * Admits a record, and says whether it has only numbers, each with a column.
   * @hidden
   */
  hasKnownNumbers(row: Row): boolean {
    this.admit(row);
    return this.lacking === 0 && this.reader.allNumbers;
  }

  /**
   * Encodes a record into the lane, if each of its values has a column and those of numbers are below `numberWidth`.
   * @hidden
   */
  encodeKnown(row: Row, numberWidth: number): boolean {
    if (this.copyNumbers(row)) return this.numberWidth <= numberWidth;
    this.admit(row);
    const { numbers, missing } = this.reader;
    if (numbers.length > LANE_ENTRIES || this.numberWidth > numberWidth) return false;
    this.writeNamed(sparseLane);
    closeSparseLane();
    return sparseLane.count + missing === numbers.length;
  }

  /** Reads a record that is yet unread straight into the lane, if it has only numbers, under the keys of the last. */
  private copyNumbers(row: Row): boolean {
    const { reader, columns } = this;
    const { length } = columns;
    if (!row.record || this.hasRead(row) || this.lacking > 0 || reader.keys !== this.fieldKeys) return false;
    if (length > LANE_ENTRIES || !reader.copyNumbers(row.record, heap.f64, sparseLane.values >> 3)) return false;
    const { i32 } = heap;
    const first = sparseLane.indices >> 2;
    for (let i = 0; i < length; i++) i32[first + i] = columns[i];
    sparseLane.numbers = sparseLane.count = length;
    closeSparseLane();
    return true;
  }

  /** Appends free text, and the values for which there is no room, in the columns after `maxColumns`. */
  private addHashed(output: Row): Row {
    const { keys, numbers, categories } = this.reader;
    const { maxColumns, hashedColumns } = this.options;
    const values = output.values + 8 * output.count;
    const indices = output.indices + 4 * output.count;
    let count = 0;
    let sources = 0;
    for (let i = 0; i < keys.length; i++) {
      const field = this.fields[i];
      const category = categories[i];
      if (category === undefined ? this.columns[i] >= 0 || Number.isNaN(numbers[i]) : field?.categories.has(category))
        continue;
      if (category !== undefined && field?.text) {
        count += writeNgrams(values + 8 * count, indices + 4 * count, keys[i], category, hashedColumns, USUAL_NGRAMS);
      } else if (this.hasRoom(keys[i], field, category)) {
        continue;
      } else {
        // A hashed number shares its column and cannot be scaled by it, so it is squashed into (-1, 1).
        write(values, count, category === undefined ? numbers[i] / (1 + Math.abs(numbers[i])) : 1);
        writeInt(indices, count++, (hashText(category ?? "", hashText(keys[i])) >>> 0) % hashedColumns);
      }
      sources++;
    }
    if (sources === 0) return output;
    if (sources > 1) count = mergeEntries(values, indices, count);
    for (let i = 0; i < count; i++) heap.i32[(indices >> 2) + i] += maxColumns;
    output.count += count;
    output.width = maxColumns + hashedColumns;
    return output;
  }
}
