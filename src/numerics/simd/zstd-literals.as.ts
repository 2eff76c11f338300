// The Huffman streams of Zstandard, where nearly all the time goes for float64 values.
import { bitsIn, CODE_BITS } from "./zstd-tables.as";

/** The 56 or more bits below a position, at the top of a word. Its lowest bit is set, to count how far it is shifted. */
function bitsBelow(start: usize, position: i32): u64 {
  return (load<u64>(start + (position >> 3) - 7) << (8 - (position & 7))) | 1;
}

/** Writes the byte of the code at the top of a word, and shifts the code out. */
function decodeOne(to: usize, word: u64, codes: usize): u64 {
  const entry = <u32>load<u16>(codes + 2 * <usize>(word >> (64 - CODE_BITS)));
  store<u8>(to, entry >> 8);
  return word << entry;
}

/** Whether `count` codes take the bits from `position` down to just `end`. */
function decodeRest(to: usize, count: i32, codes: usize, start: usize, position: i32, end: i32): bool {
  let left = position;
  for (let i = 0; i < count; i++) {
    if (left < end) return false;
    left -= <i32>ctz(decodeOne(to + i, bitsBelow(start, left), codes));
  }
  return left === end;
}

export function decodeStream(to: usize, count: i32, codes: usize, start: usize, size: i32): bool {
  return decodeRest(to, count, codes, start, bitsIn(start, size), 0);
}

/** Where the bits of the stream in the bytes [from, to) end; below 0 if it has none. */
function endOf(start: usize, from: i32, to: i32): i32 {
  const bits = bitsIn(start + from, to - from);
  return bits < 0 ? -1 : 8 * from + bits;
}

/** Four streams, which are decoded side by side so that the processor need not wait for any. */
export function decodeStreams(to: usize, count: i32, codes: usize, start: usize, size: i32): bool {
  const second = 6 + <i32>load<u16>(start);
  const third = second + <i32>load<u16>(start, 2);
  const fourth = third + <i32>load<u16>(start, 4);
  const each = (count + 3) >> 2;
  const last = count - 3 * each;
  if (fourth >= size || last < 0) return false;
  let a = endOf(start, 6, second);
  let b = endOf(start, second, third);
  let c = endOf(start, third, fourth);
  let d = endOf(start, fourth, size);
  let done = 0;
  // Five codes fit a word.
  for (; done + 5 <= last && (a | b | c | d) >= 0; done += 5) {
    let wordA = inline.always(bitsBelow(start, a));
    let wordB = inline.always(bitsBelow(start, b));
    let wordC = inline.always(bitsBelow(start, c));
    let wordD = inline.always(bitsBelow(start, d));
    for (let at = to + done, end = at + 5; at < end; at++) {
      wordA = inline.always(decodeOne(at, wordA, codes));
      wordB = inline.always(decodeOne(at + each, wordB, codes));
      wordC = inline.always(decodeOne(at + 2 * each, wordC, codes));
      wordD = inline.always(decodeOne(at + 3 * each, wordD, codes));
    }
    a -= <i32>ctz(wordA);
    b -= <i32>ctz(wordB);
    c -= <i32>ctz(wordC);
    d -= <i32>ctz(wordD);
  }
  return (
    decodeRest(to + done, each - done, codes, start, a, 8 * 6) &&
    decodeRest(to + each + done, each - done, codes, start, b, 8 * second) &&
    decodeRest(to + 2 * each + done, each - done, codes, start, c, 8 * third) &&
    decodeRest(to + 3 * each + done, last - done, codes, start, d, 8 * fourth)
  );
}
