// The hashing trick for text: Weinberger et al., "Feature Hashing for Large Scale Multitask Learning".
// The hashes decide which weight belongs to which word, so they are part of the saved format.
import { add, get, getInt, set, setInt } from "../math/access";

const FNV_PRIME: u32 = 0x01000193;

// @inline
function unitAt(text: usize, index: i32): u32 {
  return <u32>load<u16>(text + ((<usize>index) << 1));
}

/** Letters and digits, taking as a letter whatever lies beyond ASCII and is not common punctuation. */
function isWordUnit(unit: u32): bool {
  if (unit < 128) return unit - 48 < 10 || (unit | 32) - 97 < 26;
  return unit >= 0xc0 && unit - 0x2000 >= 0x70 && unit - 0x3000 >= 0x40;
}

/** The finaliser of MurmurHash3, since the low bits of FNV-1a are weak. */
function bucketOf(hash: u32, buckets: i32): i32 {
  let mixed = (hash ^ (hash >>> 16)) * 0x85ebca6b;
  mixed = (mixed ^ (mixed >>> 13)) * 0xc2b2ae35;
  return <i32>((mixed ^ (mixed >>> 16)) % <u32>buckets);
}

/** Writes the bucket of each run of 1 to `longest` words of UTF-16 `text`, and returns how many. `words` is scratch. */
export function hashWords(
  out: usize,
  text: usize,
  length: i32,
  seed: i32,
  buckets: i32,
  longest: i32,
  words: usize,
): i32 {
  let count = 0;
  let found = 0;
  for (let i = 0; i < length; i++) {
    if (!isWordUnit(unitAt(text, i))) continue;
    let hash = <u32>seed;
    for (; i < length && isWordUnit(unitAt(text, i)); i++) hash = (hash ^ unitAt(text, i)) * FNV_PRIME;
    setInt(words, found++, hash);
    let run: u32 = 1;
    for (let n = 1; n <= min(longest, found); n++) {
      run = (rotl<u32>(run, 13) ^ <u32>getInt(words, found - n)) * FNV_PRIME;
      setInt(out, count++, bucketOf(run, buckets));
    }
  }
  return count;
}

/** Writes the bucket of each run of `shortest` to `longest` UTF-16 units, and returns how many. */
export function hashCharacters(
  out: usize,
  text: usize,
  length: i32,
  seed: i32,
  buckets: i32,
  shortest: i32,
  longest: i32,
): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    let hash = ~(<u32>seed);
    for (let n = 1; n <= min(longest, length - i); n++) {
      hash = (hash ^ unitAt(text, i + n - 1)) * FNV_PRIME;
      if (n >= shortest) setInt(out, count++, bucketOf(hash, buckets));
    }
  }
  return count;
}

/**
 * Makes the indices of a row distinct, in place and in order of first appearance, by adding up the values of each.
 * Returns how many are left. `table` is scratch for `slots` int32, a power of two above `count`.
 */
export function mergeEntries(values: usize, indices: usize, count: i32, table: usize, slots: i32): i32 {
  memory.fill(table, 255, (<usize>slots) << 2);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const index = getInt(indices, i);
    let slot = index & (slots - 1);
    while (getInt(table, slot) >= 0 && getInt(indices, getInt(table, slot)) !== index) slot = (slot + 1) & (slots - 1);
    if (getInt(table, slot) >= 0) {
      add(values, getInt(table, slot), get(values, i));
    } else {
      setInt(table, slot, kept);
      setInt(indices, kept, index);
      set(values, kept++, get(values, i));
    }
  }
  return kept;
}
