// The fast path for a table whose features are all numbers.
import type { DataRecord } from "../core/data.js";
import { NumberRecord } from "../preprocessing/number-record.js";
import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { parse } from "../wasm/modules.js";
import { type CellReader, cellReader } from "./cells.js";
import { decode } from "./encoding.js";
import { limits } from "./limits.js";
import type { Scanner } from "./lines.js";
import { type Cell, type Column, isUsed } from "./schema.js";

const SKIPPED = -1;
const WORD = -2;

/** Takes a row, or returns false to leave it to the slower reader, which says what is wrong with it. */
type Deliver = (x: DataRecord, target: Cell | undefined, weight: number, line: number) => boolean;

export class NumberScanner implements Scanner {
  private readonly record: NumberRecord;
  /** For each column, its place in the module's output: the features by name, then the target and the weight. */
  private readonly places: Int32Array;
  private readonly delimiter: number;
  private readonly point: number;
  /** Reads the target, if it is a word. */
  private readonly readWord: CellReader | undefined;
  /** The targets so far, by the hash of their bytes. */
  private readonly words = new Map<number, { bytes: Uint8Array; cell: Cell | undefined }>();
  private placesAt = 0;
  private valuesAt = 0;
  private spanAt = 0;
  private output = new Float64Array(0);

  /** Whether it can read these columns. `target` is an index, or -1. */
  static suits(columns: readonly Column[], target: number): boolean {
    const numbers = columns.filter((column, i) => isUsed(column) && (i !== target || column.type === "number"));
    return (
      numbers.length > 0 && numbers.every(({ type, decimal }) => type === "number" && decimal === numbers[0].decimal)
    );
  }

  constructor(
    columns: readonly Column[],
    delimiter: string,
    target: number,
    weight: number,
    private readonly deliver: Deliver,
  ) {
    const keys = columns
      .filter((column, i) => isUsed(column) && i !== target && i !== weight)
      .map(({ name }) => name)
      .sort();
    const placeOf = new Map(keys.map((key, place) => [key, place]));
    this.record = new NumberRecord(keys);
    this.places = Int32Array.from(columns, ({ name }) => placeOf.get(name) ?? SKIPPED);
    this.readWord = target >= 0 && columns[target].type !== "number" ? cellReader(columns[target]) : undefined;
    if (target >= 0) this.places[target] = this.readWord ? WORD : keys.length;
    if (weight >= 0) this.places[weight] = keys.length + 1;
    this.delimiter = delimiter.charCodeAt(0);
    const decimal = columns.find(({ type }) => type === "number")?.decimal ?? ".";
    // A decimal comma between commas is quoted, and so left to the slower reader.
    this.point = decimal === delimiter ? -1 : decimal.charCodeAt(0);
  }

  prepare(): void {
    const count = this.record.keys.length;
    this.placesAt = scratchBytes(4 * this.places.length);
    this.valuesAt = scratch(count + 2);
    this.spanAt = scratchBytes(16);
    heap.i32.set(this.places, this.placesAt >> 2);
    heap.f64.set([Number.NaN, 1], (this.valuesAt >> 3) + count);
    this.output = new Float64Array(0);
  }

  scan(start: number, line: number): number {
    const { record, valuesAt } = this;
    const next = parse.scanNumberLine(
      start,
      this.delimiter,
      this.point,
      this.places.length,
      this.placesAt,
      valuesAt,
      this.spanAt,
    );
    if (next === 0) return 0;
    const { f64 } = heap;
    const end = (valuesAt >> 3) + record.values.length;
    // A view is emptied when the memory grows.
    if (this.output.length === 0) this.output = f64.subarray(valuesAt >> 3, end);
    record.values.set(this.output);
    record.complete = heap.i32[(this.spanAt >> 2) + 3] === 0;
    const target = this.readWord ? this.word(this.readWord) : Number.isNaN(f64[end]) ? null : f64[end];
    return this.deliver(record.view, target, f64[end + 1], line) ? next : 0;
  }

  private word(read: CellReader): Cell | undefined {
    const { i32, u8 } = heap;
    const span = this.spanAt >> 2;
    const start = i32[span];
    const length = i32[span + 1] - start;
    const known = this.words.get(i32[span + 2]);
    if (known?.bytes.length === length) {
      let same = 0;
      while (same < length && known.bytes[same] === u8[start + same]) same++;
      if (same === length) return known.cell;
    }
    const bytes = u8.slice(start, start + length);
    const cell = read(decode(bytes));
    if (this.words.size < limits.classes && length <= 256) this.words.set(i32[span + 2], { bytes, cell });
    return cell;
  }
}
