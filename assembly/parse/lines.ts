// The common, well-formed lines of LIBSVM files and of tables of numbers. Each scanner returns where the next line
// starts, or 0 for a line that it leaves to the slower reader, which knows every spelling and names every fault.
import { at, getInt, set, setInt } from "../math/access";
import { byteAt, digitAt, POINT, scanNumber } from "./number";

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const NINE = 57;
const COLON = 58;
const QUESTION_MARK = 63;
const NA: u16 = 0x414e;
/** "qid:", read as one little-endian word. */
const QID: u32 = 0x3a646971;
/** How "total" and "grand total" start. Such a row may be no example. */
const TOTA: u32 = 0x61746f74;
const GRAN: u32 = 0x6e617267;

// @inline
function endsLine(byte: i32): bool {
  return byte === LF || byte === CR;
}

// @inline
function skipBlanks(start: usize): usize {
  let p = start;
  while (byteAt(p) === SPACE || byteAt(p) === TAB) p++;
  return p;
}

/** Where the line after the one at `start` begins. */
export function nextLine(start: usize): usize {
  let p = start;
  while (!endsLine(byteAt(p))) p++;
  return p + (byteAt(p) === CR && byteAt(p + 1) === LF ? 2 : 1);
}

/**
 * Reads `label [qid:n] index:value ... [# comment]` with ascending indices below `limit`. `head` gets the label as a
 * float64, and then the number of entries and the width as int32.
 */
export function scanSparseLine(start: usize, limit: i32, head: usize, values: usize, indices: usize): usize {
  let p = scanNumber(skipBlanks(start), POINT, head);
  let count = 0;
  let last = -1;
  while (p !== 0) {
    const from = skipBlanks(p);
    if (digitAt(from) >= 10) {
      if (endsLine(byteAt(from)) || byteAt(from) === HASH) {
        setInt(head, 2, count);
        setInt(head, 3, last + 1);
        return nextLine(from);
      }
      if (from === p || load<u32>(from) !== QID) return 0;
      p = scanNumber(from + 4, POINT, at(values, count));
      continue;
    }
    let index = 0;
    for (p = from; digitAt(p) < 10; p++) index = index * 10 + <i32>digitAt(p);
    if (byteAt(p) !== COLON || p - from > 9 || index <= last || index >= limit) return 0;
    last = index;
    setInt(indices, count, index);
    p = scanNumber(p + 1, POINT, at(values, count++));
  }
  return 0;
}

// @inline
function endsCell(byte: i32, delimiter: i32): bool {
  return byte === delimiter || endsLine(byte) || (delimiter === SPACE && byte === TAB);
}

/** Passes over an unquoted cell. `span`, unless 0, gets its start, its end and a hash of its bytes. */
function scanWord(start: usize, delimiter: i32, span: usize): usize {
  const opening = load<u32>(start) | 0x20202020;
  if (opening === TOTA || opening === GRAN) return 0;
  let p = start;
  let hash = 0;
  for (; !endsCell(byteAt(p), delimiter); p++) {
    if (byteAt(p) === QUOTE || byteAt(p) === HASH) return 0;
    hash = hash * 31 + byteAt(p);
  }
  if (span === 0) return p;
  setInt(span, 0, <i32>start);
  setInt(span, 1, <i32>p);
  setInt(span, 2, hash & 0x3fffffff);
  return p;
}

/**
 * Reads a line of `columns` cells. `places` holds for each column where in `values` its number goes (NaN if the cell
 * is empty, ? or NA), or -1 to pass over it, or -2 for the one word that `span` is to describe. A fourth int32 of
 * `span` says whether any number was missing.
 */
export function scanNumberLine(
  start: usize,
  delimiter: i32,
  point: i32,
  columns: i32,
  places: usize,
  values: usize,
  span: usize,
): usize {
  let p = start;
  let found = false;
  setInt(span, 3, 0);
  for (let column = 0; column < columns; column++) {
    if (delimiter === SPACE) {
      p = skipBlanks(p);
      if (endsLine(byteAt(p))) return 0;
    } else {
      if (column > 0 && byteAt(p++) !== delimiter) return 0;
      while (byteAt(p) === SPACE) p++;
    }
    const place = getInt(places, column);
    if (place < 0) {
      p = scanWord(p, delimiter, place === -2 ? span : 0);
    } else if (byteAt(p) > NINE || endsCell(byteAt(p), delimiter)) {
      // Anything else that starts with a letter fails below, for want of a delimiter.
      p += byteAt(p) === QUESTION_MARK && delimiter !== QUESTION_MARK ? 1 : load<u16>(p) === NA ? 2 : 0;
      set(values, place, NaN);
      setInt(span, 3, 1);
    } else {
      p = scanNumber(p, point, at(values, place));
      found = true;
    }
    if (p === 0) return 0;
    if (delimiter !== SPACE) while (byteAt(p) === SPACE) p++;
    else if (!endsCell(byteAt(p), delimiter)) return 0;
  }
  while (byteAt(p) === delimiter || byteAt(p) === SPACE) p++;
  return found && endsLine(byteAt(p)) ? nextLine(p) : 0;
}
