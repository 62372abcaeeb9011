import { at, getInt, setInt } from "./access";

/** Bits that order as the number does, with -0 before 0. */
// @inline
function sortKey(bits: i64): u64 {
  return <u64>(bits ^ ((bits >> 63) | ((<i64>1) << 63)));
}

/** Sorts float64 values upwards, by radix. `spare` is scratch for as many, and `counts` for 2,048 int32. */
export function sortNumbers(values: usize, count: i32, spare: usize, counts: usize): void {
  let from = values;
  let to = spare;
  // Six passes of 11 bits, an even number, so the result ends in `values`.
  for (let shift: u64 = 0; shift < 64; shift += 11) {
    memory.fill(counts, 0, 8192);
    for (let i = 0; i < count; i++) {
      const digit = <i32>(sortKey(load<i64>(at(from, i))) >> shift) & 2047;
      setInt(counts, digit, getInt(counts, digit) + 1);
    }
    for (let digit = 0, start = 0; digit < 2048; digit++) {
      const size = getInt(counts, digit);
      setInt(counts, digit, start);
      start += size;
    }
    for (let i = 0; i < count; i++) {
      const bits = load<i64>(at(from, i));
      const digit = <i32>(sortKey(bits) >> shift) & 2047;
      store<i64>(at(to, getInt(counts, digit)), bits);
      setInt(counts, digit, getInt(counts, digit) + 1);
    }
    const filled = to;
    to = from;
    from = filled;
  }
}
