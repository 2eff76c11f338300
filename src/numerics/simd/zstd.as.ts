// The compressed blocks of Zstandard (RFC 8878, section 3.1.1.3). As in unpack.as.ts, no byte is trusted.
import { copyApart, copyBack } from "./unpack.as";
import { decodeStream, decodeStreams } from "./zstd-literals.as";
import {
  ACCURACY,
  bitsLeft,
  buildStates,
  CODE_BITS,
  openStream,
  readCodes,
  readStates,
  SHARES,
  stateAfter,
  takeBits,
  valueAt,
} from "./zstd-tables.as";

const MOST_LITERALS: i32 = 131072;

// What a frame's blocks hand on to each other, by its place in their state.
const TABLE_BYTES: usize = ACCURACY + 8;
const LENGTHS: usize = 0;
const OFFSETS: usize = TABLE_BYTES;
const MATCHES: usize = 2 * TABLE_BYTES;
const SPARE_TABLE: usize = 3 * TABLE_BYTES;
const RECENT_OFFSETS: usize = 4 * TABLE_BYTES;
const CODES: usize = RECENT_OFFSETS + 16;
const LITERALS: usize = CODES + (2 << CODE_BITS);

// The format's own tables: the extra bits of each symbol, and the shares that hold unless a block has others.
const LENGTH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const OFFSET_BITS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
const MATCH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
  3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const LENGTH_SHARES = memory.data<i8>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const OFFSET_SHARES = memory.data<i8>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, 0, 0, 0,
]);
const MATCH_SHARES = memory.data<i8>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

export function zstdStateBytes(): usize {
  return LITERALS + MOST_LITERALS;
}

export function zstdStart(state: usize): void {
  for (let table = LENGTHS; table <= MATCHES; table += TABLE_BYTES) store<i32>(state + table + ACCURACY, -1);
  store<v128>(state + RECENT_OFFSETS, i32x4(1, 4, 8, 0));
  store<u16>(state + CODES, 0);
}

/** Where the block's literals lie, and their count. */
let literals: usize = 0;
let literalCount: i32 = 0;

/** Returns the bytes of the block's first section, or −1. */
function readLiterals(state: usize, at: usize, size: i32): i32 {
  const head = load<u64>(at);
  const kind = <i32>head & 3;
  const form = (<i32>head >> 2) & 3;
  literals = state + LITERALS;
  if (kind < 2) {
    // As they are, or one byte repeated.
    const headSize = form === 3 ? 3 : form === 1 ? 2 : 1;
    literalCount = (<i32>head & ((1 << (8 * headSize)) - 1)) >> (headSize === 1 ? 3 : 4);
    const used = headSize + (kind === 0 ? literalCount : 1);
    if (literalCount > MOST_LITERALS || used > size) return -1;
    if (kind === 0) literals = at + headSize;
    else memory.fill(literals, load<u8>(at + headSize), literalCount);
    return used;
  }
  const bits = form < 2 ? 10 : 6 + 4 * form;
  literalCount = <i32>(head >> 4) & ((1 << bits) - 1);
  let from = (4 + 2 * bits) >> 3;
  const to = from + (<i32>(head >> (4 + bits)) & ((1 << bits) - 1));
  if (literalCount > MOST_LITERALS || to > size) return -1;
  // Kind 3 has the codes of an earlier block.
  const used = kind === 2 ? readCodes(state + CODES, state + SPARE_TABLE, at + from, to - from) : 0;
  if (used < 0 || load<u16>(state + CODES) === 0) return -1;
  from += used;
  if (form === 0) return decodeStream(literals, literalCount, state + CODES, at + from, to - from) ? to : -1;
  return decodeStreams(literals, literalCount, state + CODES, at + from, to - from) ? to : -1;
}

/** Sets the table at a place of the state: to the usual one, one symbol, a described one, or as it was. Returns the bytes read, or −1. */
function readTable(state: usize, place: usize, mode: i32, at: usize, size: i32): i32 {
  const table = state + place;
  const symbols = place === LENGTHS ? 36 : place === OFFSETS ? 32 : 53;
  const extraBits = place === LENGTHS ? LENGTH_BITS : place === OFFSETS ? OFFSET_BITS : MATCH_BITS;
  const usual = place === LENGTHS ? LENGTH_SHARES : place === OFFSETS ? OFFSET_SHARES : MATCH_SHARES;
  const least = place === LENGTHS ? 0 : place === OFFSETS ? 1 : 3;
  const accuracy = place === OFFSETS ? 5 : 6;
  if (mode === 3) return load<i32>(table + ACCURACY) < 0 ? -1 : 0;
  if (mode === 2) return readStates(table, at, size, accuracy + 3, symbols, extraBits, least);
  const only: i32 = load<u8>(at);
  if (mode === 1 && (size < 1 || only >= symbols)) return -1;
  for (let symbol = 0; symbol < symbols; symbol++)
    store<i16>(SHARES + 2 * symbol, mode === 0 ? <i32>load<i8>(usual + symbol) : <i32>(symbol === only));
  buildStates(table, mode === 0 ? accuracy : 0, symbols, extraBits, least);
  return mode;
}

/** An offset value up to 3 names a recent offset. The one that is used becomes the most recent. */
function offsetOf(recent: usize, value: u32, hasLiterals: bool): u32 {
  const rank: u32 = value > 3 ? 4 : value - <u32>hasLiterals;
  const latest = load<u32>(recent);
  if (rank === 0) return latest;
  const offset = rank === 4 ? value - 3 : rank === 3 ? latest - 1 : load<u32>(recent + 4 * rank);
  if (rank > 1) store<u32>(recent, load<u32>(recent, 4), 8);
  store<u32>(recent, latest, 4);
  store<u32>(recent, offset);
  return offset;
}

/** Each sequence copies some literals and then repeats earlier output. Returns where the output ends, or −1. */
function runSequences(state: usize, out: usize, from: usize, size: usize, count: i32): i32 {
  let done = from;
  let lengthState = takeBits(load<i32>(state + LENGTHS + ACCURACY));
  let offsetState = takeBits(load<i32>(state + OFFSETS + ACCURACY));
  let matchState = takeBits(load<i32>(state + MATCHES + ACCURACY));
  for (let left = count; left > 0; left--) {
    const offsetValue = inline.always(valueAt(state + OFFSETS, offsetState));
    const match = <usize>inline.always(valueAt(state + MATCHES, matchState));
    const length = <usize>inline.always(valueAt(state + LENGTHS, lengthState));
    const back = <usize>inline.always(offsetOf(state + RECENT_OFFSETS, offsetValue, length > 0));
    if (bitsLeft < 0 || length > <usize>literalCount || length + match > size - done || back - 1 >= done + length)
      return -1;
    inline.always(copyApart(out + done, literals, length));
    inline.always(copyBack(out + done + length, back, match));
    literals += length;
    literalCount -= <i32>length;
    done += length + match;
    if (left === 1) break;
    lengthState = inline.always(stateAfter(state + LENGTHS, lengthState));
    matchState = inline.always(stateAfter(state + MATCHES, matchState));
    offsetState = inline.always(stateAfter(state + OFFSETS, offsetState));
  }
  return bitsLeft === 0 ? <i32>done : -1;
}

export function zstdBlock(state: usize, out: usize, from: usize, size: usize, packed: usize, packedSize: i32): i32 {
  let at = readLiterals(state, packed, packedSize);
  if (at < 0) return -1;
  let count: i32 = load<u8>(packed + at++);
  if (count === 255) {
    count = 0x7f00 + <i32>load<u16>(packed + at);
    at += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + <i32>load<u8>(packed + at++);
  let done = <i32>from;
  if (count > 0) {
    const modes: i32 = load<u8>(packed + at++);
    for (let k = 0; k < 3; k++) {
      const used = readTable(state, k * TABLE_BYTES, (modes >> (6 - 2 * k)) & 3, packed + at, packedSize - at);
      if (used < 0 || modes & 3) return -1;
      at += used;
    }
    openStream(packed + at, packedSize - at);
    done = runSequences(state, out, from, size, count);
  } else if (at !== packedSize) return -1;
  if (done < 0 || literalCount > <i32>size - done) return -1;
  copyApart(out + done, literals, literalCount);
  return done + literalCount;
}
