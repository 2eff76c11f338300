// The checksums that Parquet's pages and Zstandard's frames may carry.

/**
 * Entry 256 k + b is the remainder of the byte b with k zero bytes after it. Its 16 KiB lie at the end of the first
 * page, before all vectors: as static data they would be part of the binary.
 */
const REMAINDERS: usize = 65536 - 4 * 256 * 16;

function fillRemainders(): void {
  for (let entry: u32 = 0; entry < 256 * 16; entry++) {
    let crc = entry < 256 ? entry : load<u32>(REMAINDERS + 4 * (entry - 256));
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    store<u32>(REMAINDERS + 4 * entry, crc);
  }
}

/** The remainder of four bytes with some zero bytes after them. */
// @ts-expect-error: decorator
function remainderOf(word: u32, zeros: usize): u32 {
  const table = REMAINDERS + 1024 * zeros;
  return (
    load<u32>(table + 4 * (word & 0xff), 3072) ^
    load<u32>(table + 4 * ((word >> 8) & 0xff), 2048) ^
    load<u32>(table + 4 * ((word >> 16) & 0xff), 1024) ^
    load<u32>(table + 4 * (word >> 24))
  );
}

export function crc32(bytes: usize, size: usize, before: i32): i32 {
  if (load<u32>(REMAINDERS, 4) === 0) fillRemainders();
  const end = bytes + size;
  let crc = <u32>~before;
  let at = bytes;
  for (; at + 16 <= end; at += 16)
    crc =
      inline.always(remainderOf(load<u32>(at, 4), 8)) ^
      inline.always(remainderOf(load<u32>(at, 8), 4)) ^
      inline.always(remainderOf(load<u32>(at, 12), 0)) ^
      inline.always(remainderOf(load<u32>(at) ^ crc, 12));
  for (; at < end; at++) crc = (crc >> 8) ^ load<u32>(REMAINDERS + 4 * ((crc ^ load<u8>(at)) & 0xff));
  return ~crc;
}

const PRIME_1: u64 = ((<u64>0x9e3779b1) << 32) | 0x85ebca87;
const PRIME_2: u64 = ((<u64>0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = ((<u64>0x165667b1) << 32) | 0x9e3779f9;
const PRIME_4: u64 = ((<u64>0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = ((<u64>0x27d4eb2f) << 32) | 0x165667c5;

function mixed(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * PRIME_2, 31) * PRIME_1;
}

function merged(hash: u64, lane: u64): u64 {
  return (hash ^ mixed(0, lane)) * PRIME_1 + PRIME_4;
}

export function xxh64(bytes: usize, size: usize): i32 {
  const end = bytes + size;
  let at = bytes;
  let hash = PRIME_5;
  if (size >= 32) {
    let a = PRIME_1 + PRIME_2;
    let b = PRIME_2;
    let c: u64 = 0;
    let d = 0 - PRIME_1;
    for (; at + 32 <= end; at += 32) {
      a = mixed(a, load<u64>(at));
      b = mixed(b, load<u64>(at, 8));
      c = mixed(c, load<u64>(at, 16));
      d = mixed(d, load<u64>(at, 24));
    }
    hash = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
    hash = merged(merged(merged(merged(hash, a), b), c), d);
  }
  hash += size;
  for (; at + 8 <= end; at += 8) hash = rotl<u64>(hash ^ mixed(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4) hash = rotl<u64>(hash ^ (<u64>load<u32>(at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (<u64>load<u8>(at) * PRIME_5), 11) * PRIME_1;
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return <i32>(hash ^ (hash >> 32));
}
