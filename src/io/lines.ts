// Feeds a stream to a parser a line at a time, and defines what every format's parser gives.
import { call, heap, scratchBytes } from "../wasm/memory.js";
import { parse } from "../wasm/modules.js";
import { type Bytes, concat } from "./bytes.js";
import { decode } from "./encoding.js";
import { limits, pastLimit } from "./limits.js";
import type { ReadLog } from "./log.js";
import type { Column, Format } from "./schema.js";

const LF = 10;
const CR = 13;

const endsLine = (byte: number): boolean => byte === LF || byte === CR;
const isAscii = (byte: number): boolean => byte < 128;

/** Types are settled from this many rows, or from fewer if they are long. */
export const LOOK_AHEAD = { rows: 5000, characters: 524288, leastRows: 200, mostCharacters: 8 * 1048576 } as const;

/** A row before its cells have types. */
export interface RawRow {
  readonly cells: readonly unknown[];
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** Values under keys that are not among the columns. */
  readonly extra?: Record<string, unknown>;
  /** A weight that the format itself gives. */
  readonly weight?: number;
}

/** Where a parser puts what it finds. */
export interface Sink<R = RawRow> {
  row(row: R): void;
  skip(line: number, reason: string, detail: string): void;
}

export interface Parser {
  /** Takes one line without its end, or any piece of text if the parser is `unbroken`. */
  line(text: string, line: number): void;
  end?(): void;
  /** Whether it holds a row that the next line may continue. */
  readonly busy?: boolean;
  /** Whether the next line is inside a quoted cell. */
  readonly quoting?: boolean;
  /** Whether it takes pieces that are cut between any characters, and counts the lines by itself. */
  readonly unbroken?: boolean;
}

/** Reads ordinary lines in the module, ahead of the parser. */
export interface Scanner {
  /** Takes scratch for lines of up to `length` bytes. */
  prepare(length: number): void;
  /** Reads and delivers the line at `start`, and returns the start of the next; or returns 0 and does nothing. */
  scan(start: number, line: number): number;
}

/** A file of any tabular format, opened. */
export interface RawTable {
  readonly format: Format;
  readonly names: readonly string[];
  /** The first rows. `read` gives them again. */
  readonly sample: readonly RawRow[];
  readonly delimiter?: string;
  /** The types that the file itself declares. */
  readonly declared?: readonly (Column["type"] | undefined)[];
  /** Whether the file has no names of its own for its columns. */
  readonly unnamed?: boolean;
  /** Gives every row to the sink, and yields after each chunk. */
  read(sink: Sink, scanner?: Scanner): AsyncIterable<void>;
}

/** The Ctrl-Z with which old DOS tools end a file, or the fence around data that was copied from Markdown. */
export function isPadding(line: string): boolean {
  return line.length < 12 && (line === "\x1a" || /^```\w*$/.test(line));
}

/** Cuts a stream into pieces that end where a line does, and counts the lines. */
class Feeder {
  line = 0;
  private carried: Uint8Array[] = [];
  private carriedLength = 0;
  private afterReturn = false;

  constructor(
    private readonly parser: Parser,
    private readonly log?: ReadLog,
    private readonly scanner?: Scanner,
  ) {}

  push(given: Uint8Array): void {
    if (given.length === 0) return;
    const chunk = this.afterReturn && given[0] === LF ? given.subarray(1) : given;
    this.afterReturn = given[given.length - 1] === CR;
    const isCut = this.parser.unbroken ? isAscii : endsLine;
    const cut = chunk.findLastIndex(isCut) + 1;
    const firstEnd = cut === 0 ? chunk.length : chunk.findIndex(isCut);
    if (this.carriedLength + firstEnd > limits.lineLength) {
      throw pastLimit(
        this.line + 1,
        "the line has too many bytes",
        limits.lineLength,
        "Is this a text file with a row on each line?",
      );
    }
    if (cut > 0) {
      const parts = [...this.carried, chunk.subarray(0, cut)];
      const length = this.carriedLength + cut;
      this.carried = [];
      this.carriedLength = 0;
      if (this.scanner) this.scan(parts, length, this.scanner);
      else this.split(parts.length === 1 ? parts[0] : concat(parts));
    }
    if (cut === chunk.length) return;
    this.carried.push(new Uint8Array(chunk.subarray(cut)));
    this.carriedLength += chunk.length - cut;
  }

  end(): void {
    if (this.carriedLength > 0) this.push(Uint8Array.of(LF));
    this.parser.end?.();
  }

  private split(bytes: Uint8Array): void {
    const text = decode(bytes, this.log);
    if (this.parser.unbroken) {
      this.parser.line(text, 0);
      return;
    }
    const lines = text.includes("\r") ? text.split(/\r\n?|\n/) : text.split("\n");
    for (let i = 0; i < lines.length - 1; i++) {
      // Files that were joined have a byte-order mark midway.
      const line = lines[i].charCodeAt(0) === 0xfeff ? lines[i].replace(/^\ufeff+/, "") : lines[i];
      this.parser.line(isPadding(line) && !this.parser.quoting ? "" : line, ++this.line);
    }
  }

  private scan(parts: readonly Uint8Array[], length: number, scanner: Scanner): void {
    const { parser } = this;
    call(() => {
      const start = scratchBytes(length + 4);
      let end = start;
      for (const part of parts) {
        heap.u8.set(part, end);
        end += part.length;
      }
      heap.u8.fill(0, end, end + 4);
      scanner.prepare(length);
      for (let at = start; at < end; ) {
        let next = parser.busy ? 0 : scanner.scan(at, this.line + 1);
        if (next === 0) {
          next = parse.nextLine(at);
          this.split(heap.u8.subarray(at, next));
        } else {
          this.line++;
        }
        at = next;
      }
    });
  }
}

/** Reads the whole stream, and yields after each step. */
export async function* readAll(bytes: Bytes, parser: Parser, log: ReadLog, scanner?: Scanner): AsyncGenerator<void> {
  const feeder = new Feeder(parser, log, scanner);
  // The steps grow while they stay short, so that a slow visitor still lets the program breathe.
  let step = 1024;
  for await (const chunk of bytes.take()) {
    for (let start = 0; start < chunk.length; ) {
      bytes.checkSignal();
      const began = performance.now();
      feeder.push(chunk.subarray(start, start + step));
      start += step;
      step = performance.now() - began < 25 ? Math.min(2 * step, 262144) : Math.max(step >> 1, 256);
      yield;
    }
  }
  feeder.end();
  yield;
}

/** The first rows of a stream, which stays unread. They do not depend on where its chunks are cut. */
export async function readSample<R>(
  bytes: Bytes,
  make: (sink: Sink<R>) => Parser,
  sizeOf: (row: R) => number,
  scan?: (row: (found: R) => void) => Scanner,
): Promise<R[]> {
  const rows: R[] = [];
  let size = 0;
  const enough = (): boolean =>
    rows.length >= LOOK_AHEAD.rows ||
    size >= (rows.length >= LOOK_AHEAD.leastRows ? LOOK_AHEAD.characters : LOOK_AHEAD.mostCharacters);
  const row = (found: R): void => {
    if (enough()) return;
    rows.push(found);
    size += sizeOf(found);
  };
  const feeder = new Feeder(make({ row, skip: () => {} }), undefined, scan?.(row));
  let read = 0;
  for await (const chunk of bytes.peek()) {
    // Small steps keep the parser from running far past the last row that is wanted.
    for (let start = 0; start < chunk.length; start += 16384) {
      const piece = chunk.subarray(start, start + 16384);
      feeder.push(piece);
      read += piece.length;
      if (enough() || read > 2 * limits.lineLength) return rows;
    }
  }
  if (bytes.ended) feeder.end();
  return rows;
}

/** About how many characters some cells took. */
export function sizeOfCells(cells: readonly unknown[]): number {
  return cells.reduce<number>((size, cell) => size + (typeof cell === "string" ? cell.length + 2 : 8), 0);
}
