import { getInt, setInt } from "./access";

/** Continues the CRC-32 of gzip and PNG over n more bytes, starting from 0. `table` has room for 256 int32. */
export function crc32(previous: i32, bytes: usize, n: i32, table: usize): i32 {
  for (let entry = 0; entry < 256; entry++) {
    let bits = <u32>entry;
    for (let round = 0; round < 8; round++) bits = (bits >>> 1) ^ (bits & 1 ? 0xedb88320 : 0);
    setInt(table, entry, bits);
  }
  let crc = ~previous;
  for (const end = bytes + n; bytes < end; bytes++) crc = getInt(table, (crc ^ load<u8>(bytes)) & 255) ^ (crc >>> 8);
  return ~crc;
}
