// The bit streams and the decoding tables of Zstandard (RFC 8878, section 4). No byte that is read here is trusted.

/** The stream that is being read backward, and the bits that are left of it: below 0 once too many were taken. */
let stream: usize = 0;
export let bitsLeft: i32 = 0;

function highestBit(x: i32): i32 {
  return 31 - clz(x);
}

/** The bits of a stream before the 1 that marks its end; below 0 if there is no such mark. */
export function bitsIn(start: usize, size: i32): i32 {
  return size <= 0 || load<u8>(start + size - 1) === 0 ? -1 : 8 * (size - 1) + highestBit(load<u8>(start + size - 1));
}

export function openStream(start: usize, size: i32): void {
  stream = start;
  bitsLeft = bitsIn(start, size);
}

function bitsAt(start: usize, position: i32, count: i32): i32 {
  return <i32>((load<u64>(start + (position >> 3)) >> (position & 7)) & (((<u64>1) << count) - 1));
}

export function takeBits(count: i32): i32 {
  bitsLeft -= count;
  return inline.always(bitsAt(stream, bitsLeft, count));
}

// A table of states (FSE) has 8 bytes for each: the least next state (2), the bits to add to that (1), the bits to add
// to its value (1) and its least value (4). After the most states there can be comes its accuracy, or −1 if unset.
export const ACCURACY: usize = 8 * 512;

export function valueAt(table: usize, state: i32): u32 {
  return load<u32>(table + 8 * state, 4) + inline.always(takeBits(load<u8>(table + 8 * state, 3)));
}

export function stateAfter(table: usize, state: i32): i32 {
  return load<u16>(table + 8 * state) + inline.always(takeBits(load<u8>(table + 8 * state, 2)));
}

/** Each symbol's share of the states, as 16-bit integers. −1 is "less than one". */
export const SHARES = memory.data(2 * 64);
const LEAST_VALUES = memory.data(4 * 64);

/** From `SHARES`. The symbols' values follow each other from `least`, each with its byte of `extraBits`. */
export function buildStates(table: usize, accuracy: i32, symbols: i32, extraBits: usize, least: u32): void {
  const size = 1 << accuracy;
  let free = size;
  for (let symbol = 0, value = least; symbol < symbols; symbol++) {
    store<u32>(LEAST_VALUES + 4 * symbol, value);
    value += (<u32>1) << load<u8>(extraBits + symbol);
    if (load<i16>(SHARES + 2 * symbol) < 0) store<u32>(table + 8 * --free, symbol);
  }
  for (let symbol = 0, state = 0; symbol < symbols; symbol++)
    for (let left: i32 = load<i16>(SHARES + 2 * symbol); left > 0; left--) {
      store<u32>(table + 8 * state, symbol);
      do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (state >= free);
    }
  for (let entry = table; entry < table + 8 * size; entry += 8) {
    const symbol = load<u32>(entry);
    const turn = abs<i32>(load<i16>(SHARES + 2 * symbol));
    store<i16>(SHARES + 2 * symbol, turn + 1);
    const bits = accuracy - highestBit(turn);
    store<u16>(entry, (turn << bits) - size);
    store<u8>(entry, bits, 2);
    store<u8>(entry, load<u8>(extraBits + symbol), 3);
    store<u32>(entry, load<u32>(LEAST_VALUES + 4 * symbol), 4);
  }
  store<i32>(table + ACCURACY, accuracy);
}

/** Builds a table from its description. Returns the bytes of that, or −1. */
export function readStates(
  table: usize,
  at: usize,
  size: i32,
  mostAccuracy: i32,
  mostSymbols: i32,
  extraBits: usize,
  least: u32,
): i32 {
  const accuracy = 5 + bitsAt(at, 0, 4);
  if (accuracy > mostAccuracy) return -1;
  let position = 4;
  let symbols = 0;
  for (let left = 1 << accuracy; left > 0; ) {
    if (symbols >= mostSymbols || position > 8 * size) return -1;
    // A share plus one lies in 0..left + 1, and the small ones take a bit less.
    const bits = highestBit(left + 1);
    const small = (2 << bits) - 2 - left;
    let value = bitsAt(at, position, bits);
    position += bits;
    if (value >= small && bitsAt(at, position++, 1) === 1) value += (1 << bits) - small;
    store<i16>(SHARES + 2 * symbols++, value - 1);
    left -= abs(value - 1);
    for (let more = value === 1; more; position += 2) {
      const zeros = bitsAt(at, position, 2);
      if (symbols + zeros > mostSymbols) return -1;
      for (let k = 0; k < zeros; k++) store<i16>(SHARES + 2 * symbols++, 0);
      more = zeros === 3;
    }
  }
  if (position > 8 * size) return -1;
  buildStates(table, accuracy, symbols, extraBits, least);
  return (position + 7) >> 3;
}

/** The longest Huffman code. A table of codes has, for each value of so many bits, a code's length and its byte. */
export const CODE_BITS: i32 = 11;
const WEIGHTS = memory.data(260);
const NO_EXTRA_BITS = memory.data(16);

/** Two states take turns until the stream runs out. Returns the number of weights, or −1. */
function readPackedWeights(table: usize, at: usize, size: i32): i32 {
  const used = readStates(table, at, size, 6, CODE_BITS + 1, NO_EXTRA_BITS, 0);
  if (used < 0) return -1;
  openStream(at + used, size - used);
  let state = takeBits(load<i32>(table + ACCURACY));
  let other = takeBits(load<i32>(table + ACCURACY));
  for (let count = 0; bitsLeft >= 0 && count < 254; count++) {
    store<u8>(WEIGHTS + count, valueAt(table, state));
    store<u8>(WEIGHTS + count + 1, valueAt(table, other));
    const next = stateAfter(table, state);
    if (bitsLeft < 0) return count + 2;
    state = other;
    other = next;
  }
  return -1;
}

/** Builds a table of codes from its description, with room for a table of states. Returns the bytes read, or −1. */
export function readCodes(codes: usize, spare: usize, at: usize, size: i32): i32 {
  const head: i32 = load<u8>(at);
  const used = 1 + (head < 128 ? head : (head - 126) >> 1);
  if (used > size) return -1;
  const count = head < 128 ? readPackedWeights(spare, at + 1, head) : head - 127;
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (head >= 128) store<u8>(WEIGHTS + i, bitsAt(at + 1, 4 * (i ^ 1), 4));
    total += (1 << (<i32>load<u8>(WEIGHTS + i))) >> 1;
  }
  // The last weight brings the total to a power of two.
  const longest = highestBit(total) + 1;
  const rest = (1 << longest) - total;
  if (total === 0 || longest > CODE_BITS || popcnt(rest) !== 1) return -1;
  store<u8>(WEIGHTS + count, highestBit(rest) + 1);
  let entry = codes;
  for (let weight = 1; weight <= longest; weight++)
    for (let byte = 0; byte <= count; byte++) {
      if (<i32>load<u8>(WEIGHTS + byte) !== weight) continue;
      const length = longest + 1 - weight;
      for (const end = entry + (2 << (CODE_BITS - length)); entry < end; entry += 2)
        store<u16>(entry, (byte << 8) | length);
    }
  return used;
}
