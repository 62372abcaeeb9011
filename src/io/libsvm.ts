// LIBSVM and SVMlight: label [qid:n] index:value ... [# comment]. An index is used as it is written, so files that count
// from 0 and from 1 need not be told apart.
import { MAX_WIDTH, SparseRow, sparse } from "../core/data.js";
import { Row } from "../core/row.js";
import { describe } from "../errors.js";
import { heap, scratch, scratchBytes } from "../wasm/memory.js";
import { parse } from "../wasm/modules.js";
import type { Bytes } from "./bytes.js";
import { limits, pastLimit } from "./limits.js";
import { type Parser, type RawRow, readSample, type Scanner, type Sink } from "./lines.js";
import { parsePlain } from "./numbers.js";

export interface SparseLine {
  /** The label alone, as it is written. */
  readonly cells: readonly [string | undefined];
  readonly x: SparseRow;
  readonly line: number;
}

/** Reads any line, and names what is wrong with a bad one. */
export function sparseLines(sink: Sink<SparseLine>): Parser {
  return {
    line(text, line) {
      const words = text.split("#", 1)[0].match(/\S+/g);
      if (!words) return;
      const label = words[0].includes(":") ? undefined : words.shift();
      const indices: number[] = [];
      const values: number[] = [];
      let ascending = true;
      for (const [i, word] of words.entries()) {
        if (word.startsWith("qid:")) continue;
        const colon = word.indexOf(":");
        const index = /^\d+:/.test(word) ? Number(word.slice(0, colon)) : Number.NaN;
        const value = parsePlain(word.slice(colon + 1));
        if (Number.isNaN(index + value))
          return sink.skip(line, "a bad entry", `entry ${i + 1}, ${describe(word)}, is not index:number`);
        if (index > limits.sparseIndex)
          throw pastLimit(
            line,
            `the index of ${describe(word)} is too large`,
            limits.sparseIndex,
            "Hash or renumber the features.",
          );
        ascending &&= index > (indices.at(-1) ?? -1);
        indices.push(index);
        values.push(value);
      }
      if (!ascending && new Set(indices).size < indices.length)
        return sink.skip(line, "a bad entry", "an index appears twice");
      sink.row({ cells: [label], x: sparse(indices, values), line });
    },
  };
}

/** Reads ordinary lines in the module, and hands each on as a staged row that points into the module's output. */
export class SparseScanner implements Scanner {
  private readonly row = new Row();
  private head = 0;
  private values = 0;
  private indices = 0;

  /** Rows are at least `width` wide, so that a model which cannot grow starts with room for the usual columns. */
  constructor(
    private readonly width: number,
    private readonly deliver: (x: Row, label: number, line: number) => void,
  ) {}

  prepare(length: number): void {
    // An entry takes at least four bytes.
    const most = (length >> 2) + 2;
    this.head = scratch(2);
    this.values = scratch(most);
    this.indices = scratchBytes(4 * most);
  }

  scan(start: number, line: number): number {
    const { head, values, indices } = this;
    const next = parse.scanSparseLine(start, MAX_WIDTH, head, values, indices);
    if (next === 0) return 0;
    const { i32, f64 } = heap;
    const width = Math.max(this.width, i32[(head >> 2) + 3]);
    this.deliver(this.row.setSparse(values, indices, i32[(head >> 2) + 2], width), f64[head >> 3], line);
    return next;
  }

  /** A row from the slower reader, at the width that the scanner would have given it. */
  widen({ indices, values, width }: SparseRow): SparseRow {
    return new SparseRow(indices, values, Math.max(this.width, width));
  }
}

/** A row's label, as its one cell, and its size. */
export interface SparseOutline extends RawRow {
  readonly width: number;
  readonly entries: number;
}

export function readSparseSample(bytes: Bytes): Promise<SparseOutline[]> {
  const parser = ({ row, skip }: Sink<SparseOutline>): Parser =>
    sparseLines({ row: ({ cells, line, x }) => row({ cells, line, width: x.width, entries: x.values.length }), skip });
  const scanner = (row: Sink<SparseOutline>["row"]): Scanner =>
    new SparseScanner(0, (x, label, line) => row({ cells: [label], line, width: x.width, entries: x.count }));
  return readSample(bytes, parser, ({ entries }) => 16 * entries, scanner);
}
