// Rows of delimited text whose numbers are plain. Here a usize is the address of bytes, unless a comment says otherwise.

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const QUOTE: u32 = 34;
const PLUS: u32 = 43;
const MINUS: u32 = 45;
const ZERO: u32 = 48;
const LETTER_E: u32 = 101;

/** A byte times this is that byte eight times over. */
const EACH_BYTE: u64 = ((<u64>0x01010101) << 32) | 0x01010101;
const EACH_PAIR: u64 = ((<u64>0x00010001) << 32) | 0x00010001;
const EACH_HALF: u64 = ((<u64>1) << 32) | 1;

/** The digits that 64 bits always hold, and those that a float64 does. */
const MOST_DIGITS: usize = 19;
const EXACT_DIGITS: usize = 15;
/** The table of `io/table/plain-rows.ts` reaches this far either way. 19 digits then stay below the limit of 1e100. */
const MOST_POWER: i32 = 80;

const WHOLE_TENS = memory.data<u64>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);
const EXACT_TENS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

function byteAt(at: usize): u32 {
  return <u32>load<u8>(at);
}

/** How many of the next eight bytes are digits, before the first that is not. */
function digitCount(at: usize): usize {
  const digits = load<u64>(at) ^ (EACH_BYTE * ZERO);
  return <usize>(ctz(((digits + EACH_BYTE * (0x80 - 10)) | digits) & (EACH_BYTE * 0x80)) >> 3);
}

/** `before`, with the next 1 to 8 digits appended. They are added up in pairs, then in fours, then all. */
function withDigits(before: u64, at: usize, count: usize): u64 {
  const digits = (load<u64>(at) & (EACH_BYTE * 15)) << (64 - 8 * <u64>count);
  const pairs = ((digits * (1 + 10 * 0x100)) >> 8) & (EACH_PAIR * 0xff);
  const fours = ((pairs * (1 + 100 * 0x10000)) >> 16) & (EACH_HALF * 0xffff);
  return before * load<u64>(WHOLE_TENS + 8 * count) + ((fours * (1 + ((<u64>10000) << 32))) >> 32);
}

/** The upper 64 bits of a · b. */
function upperProduct(a: u64, b: u64): u64 {
  const low = <u64>(<u32>a) * <u64>(<u32>b);
  const middle = (a >> 32) * <u64>(<u32>b) + (low >> 32);
  const other = <u64>(<u32>a) * (b >> 32) + <u64>(<u32>middle);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/**
 * The bits of digits · 10^power, correctly rounded, from the leading 128 bits of that power (Lemire, 2021). The product
 * falls short by less than 2 in its last place, so only a value that near to a tie is in doubt: it gives 0.
 */
function scaledBits(digits: u64, power: i32, powers: usize): u64 {
  const entry = powers + 16 * <usize>(power + MOST_POWER);
  const zeros = clz(digits);
  const leading = digits << zeros;
  const carried = inline.always(upperProduct(leading, load<u64>(entry, 8)));
  const low = leading * load<u64>(entry) + carried;
  const high = inline.always(upperProduct(leading, load<u64>(entry))) + <u64>(low < carried);
  const dropped = 10 + (high >> 63);
  const half = (<u64>1) << (dropped - 1);
  const rest = high & (2 * half - 1);
  if ((low === 0 && rest === half) || (~low < 2 && rest === half - 1)) return 0;
  // 217706 / 2^16 is the logarithm of 10 to base 2. The mantissa's leading bit adds 1 to the exponent.
  const exponent = <u64>(1075 + ((217706 * power) >> 16)) + dropped - zeros;
  return (exponent << 52) + (((high >> (dropped - 1)) + 1) >> 1);
}

/** The digits from the first that is not 0, where there are `count` in all. */
function significant(first: usize, count: usize, mark: u32): usize {
  let left = count;
  for (let at = first; byteAt(at) === ZERO || byteAt(at) === mark; at++) left -= <usize>(byteAt(at) === ZERO);
  return left;
}

/** Stores a number such as -12.5 or 1.25e-3 as a float64 at `out`, and returns where it ends; 0 if there is none. */
function readNumber(start: usize, mark: u32, powers: usize, out: usize): usize {
  const sign = <usize>(byteAt(start) === MINUS);
  const first = start + sign;
  let at = first;
  let digits: u64 = 0;
  let run: usize;
  do {
    run = inline.always(digitCount(at));
    if (run > 0) digits = inline.always(withDigits(digits, at, run));
    at += run;
  } while (run === 8);
  let count = at - first;
  let power: i32 = 0;
  if (byteAt(at) === mark) {
    const fraction = ++at;
    do {
      run = inline.always(digitCount(at));
      if (run > 0) digits = inline.always(withDigits(digits, at, run));
      at += run;
    } while (run === 8);
    count += at - fraction;
    power = <i32>(fraction - at);
  }
  if (count === 0 || (count > MOST_DIGITS && significant(first, count, mark) > MOST_DIGITS)) return 0;
  if ((byteAt(at) | 32) === LETTER_E) {
    const direction = byteAt(at + 1);
    at += 1 + (<usize>(direction === MINUS) | <usize>(direction === PLUS));
    run = inline.always(digitCount(at));
    if (run === 0 || run > 3) return 0;
    power += <i32>inline.always(withDigits(0, at, run)) * (1 - 2 * <i32>(direction === MINUS));
    at += run;
  }
  let bits: u64 = 0;
  // Both operands are exact, so the one rounding is the right one.
  if (count <= EXACT_DIGITS && <u32>-power <= 22)
    bits = reinterpret<u64>(<f64>(<i64>digits) / load<f64>(EXACT_TENS + 8 * <usize>-power));
  else if (abs(power) > MOST_POWER) return 0;
  else if (digits !== 0) {
    bits = inline.always(scaledBits(digits, power, powers));
    if (bits === 0) return 0;
  }
  store<u64>(out, bits | ((<u64>sign) << 63));
  return at;
}

/** As `readNumber`, for one that stands after spaces or in quotes. */
function readWrappedNumber(start: usize, delimiter: u32, mark: u32, powers: usize, out: usize): usize {
  let at = start;
  while (byteAt(at) === SPACE && delimiter !== SPACE) at++;
  const quotes = <usize>(byteAt(at) === QUOTE);
  at = readNumber(at + quotes, mark, powers, out);
  return at === 0 || (quotes > 0 && byteAt(at) !== QUOTE) ? 0 : at + quotes;
}

/** Where a cell of text ends, by the rules of `cellEnd` in io/table/csv-cells.ts; 0 if its quotes hold a line end. */
function textEnd(start: usize, delimiter: u32): usize {
  let at = start;
  while (byteAt(at) === SPACE && delimiter !== SPACE) at++;
  while (byteAt(at) === QUOTE) {
    for (at++; byteAt(at) !== QUOTE; at++) if (byteAt(at) === LF || byteAt(at) === CR) return 0;
    at++;
  }
  while (byteAt(at) !== delimiter && byteAt(at) !== LF && byteAt(at) !== CR) at++;
  return at;
}

/** The line feeds among `n` bytes. */
export function countLines(text: usize, n: usize): usize {
  const feeds = i8x16.splat(<i8>LF);
  let count: usize = 0;
  let at = text;
  for (; at + 16 <= text + n; at += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), feeds)));
  for (; at < text + n; at++) count += <usize>(byteAt(at) === LF);
  return count;
}

/** See kernels.ts. */
export function plainRows(
  text: usize,
  n: usize,
  delimiter: u32,
  mark: u32,
  targets: usize,
  width: usize,
  powers: usize,
  values: usize,
  bounds: usize,
  boundsInRow: usize,
  most: usize,
): usize {
  const lastTarget = targets + 4 * (width - 1);
  let rows: usize = 0;
  let line = text;
  while (line < text + n && rows < most) {
    const own = bounds + 4 * boundsInRow * rows;
    let at = line;
    let column = targets;
    for (; ; column += 4) {
      const target = load<i32>(column);
      const start = at;
      if (target >= 0) {
        const out = values + 8 * (<usize>target + rows);
        at = inline.always(readNumber(start, mark, powers, out));
        if (at === 0) at = readWrappedNumber(start, delimiter, mark, powers, out);
      } else {
        at = textEnd(start, delimiter);
        if (target < -1) {
          store<u32>(own + 4 * <usize>-target, <u32>(start - text));
          store<u32>(own + 4 * <usize>-target, <u32>(at - text), 4);
        }
      }
      if (at === 0 || column === lastTarget || byteAt(at) !== delimiter) break;
      at++;
    }
    // Python on Windows writes CR CR LF.
    if (at !== 0 && byteAt(at) === CR) at += 1 + <usize>(byteAt(at + 1) === CR);
    if (at !== 0 && column === lastTarget && byteAt(at) === LF) {
      store<u32>(own, <u32>(line - text));
      store<u32>(own, <u32>(at + 1 - text), 4);
      rows++;
    } else for (at = line; byteAt(at) !== LF; ) at++;
    line = at + 1;
  }
  return rows;
}
