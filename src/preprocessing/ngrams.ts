// Text as hashed n-grams, for `TextHasher` and `RecordEncoder` alike. All of it is part of the saved format.
import { heap, release, scratchBytes, scratchMark } from "../wasm/memory.js";
import { text as kernels } from "../wasm/modules.js";

/** Only the start of a longer text is read, which bounds the cost of a row. */
const MAX_TEXT = 65536;

export interface Ngrams {
  /** The longest run of words. */
  readonly words: number;
  /** The shortest and the longest run of characters. */
  readonly minCharacters: number;
  readonly maxCharacters: number;
}

export const USUAL_NGRAMS: Ngrams = { words: 2, minCharacters: 3, maxCharacters: 4 };

/** FNV-1a over UTF-16 units. */
export function hashText(text: string, start = 0x811c9dc5): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** The most entries that `writeNgrams` gives for a text. Putting it in lower case can double its length. */
export function mostNgrams(text: string, { words, minCharacters, maxCharacters }: Ngrams): number {
  return (Math.min(2 * text.length, MAX_TEXT) + 2) * (words + Math.max(maxCharacters - minCharacters + 1, 0));
}

/** Adds up the entries that share an index, and returns how many are left. */
export function mergeEntries(values: number, indices: number, count: number): number {
  const slots = 2 << (32 - Math.clz32(count));
  return kernels.mergeEntries(values, indices, count, scratchBytes(4 * slots), slots);
}

/**
 * Writes the distinct buckets of a text's n-grams, with equal values that make a row of length 1, and returns how many
 * there are. Letter case and the kind of space do not matter. The same text under another `key` gets other buckets.
 */
export function writeNgrams(
  values: number,
  indices: number,
  key: string,
  text: string,
  buckets: number,
  ngrams: Ngrams,
): number {
  const plain = text.slice(0, MAX_TEXT).toLowerCase().slice(0, MAX_TEXT).replace(/\s+/g, " ").trim();
  if (plain === "") return 0;
  const mark = scratchMark();
  const padded = ` ${plain} `;
  const { length } = padded;
  const units = scratchBytes(2 * length);
  const words = scratchBytes(4 * length);
  const view = new Uint16Array(heap.u8.buffer, units, length);
  for (let i = 0; i < length; i++) view[i] = padded.charCodeAt(i);
  const seed = hashText(key);
  let found = kernels.hashWords(indices, units, length, seed, buckets, ngrams.words, words);
  found += kernels.hashCharacters(
    indices + 4 * found,
    units,
    length,
    seed,
    buckets,
    ngrams.minCharacters,
    ngrams.maxCharacters,
  );
  const count = mergeEntries(values, indices, found);
  heap.f64.fill(1 / Math.sqrt(count), values >> 3, (values >> 3) + count);
  release(mark);
  return count;
}
