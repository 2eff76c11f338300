import { latin1Text } from "../bytes.js";

const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
const SPLITTER = 134_217_729;

/** The rounding error of the product p = a · b, exactly (Dekker, 1971). */
function productError(a: number, b: number, p: number): number {
  const a1 = SPLITTER * a - (SPLITTER * a - a);
  const a2 = a - a1;
  const b1 = SPLITTER * b - (SPLITTER * b - b);
  const b2 = b - b1;
  return a1 * b1 - p + a1 * b2 + a2 * b1 + a2 * b2;
}

/** (head · 10^extra + rest) / 10^places in twice the precision; NaN where that cannot settle the last bit. */
function longQuotient(head: number, rest: number, extra: number, places: number): number {
  const high = head * POWERS[extra];
  const low = productError(head, POWERS[extra], high) + rest;
  const divisor = POWERS[places];
  const quotient = high / divisor;
  const back = quotient * divisor;
  const correction = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const doubt = quotient * 1e-24;
  return quotient + (correction - doubt) === quotient + (correction + doubt) ? quotient + correction : Number.NaN;
}

/**
 * Reads a number such as -12.5 or 1.25e-3 straight from bytes into `out[slot]`, correctly rounded, and returns where it
 * ends; −1 if there is none. Making a string of each cell first is several times slower (bench/csv.js).
 */
export function readPlainNumber(
  bytes: Uint8Array,
  start: number,
  mark: number,
  out: Float64Array,
  slot: number,
): number {
  let at = start;
  const negative = bytes[at] === 45;
  if (negative) at++;
  const first = at;
  let head = 0;
  let rest = 0;
  let extra = 0;
  let point = -1;
  for (; ; at++) {
    const digit = bytes[at] - 48;
    if (digit >>> 0 < 10) {
      if (head < 1e14) head = head * 10 + digit;
      else {
        rest = rest * 10 + digit;
        extra++;
      }
    } else if (digit === mark - 48 && point < 0) point = at;
    else break;
  }
  if (at - first < (point < 0 ? 1 : 2)) return -1;
  let places = point < 0 ? 0 : at - point - 1;
  if ((bytes[at] | 32) === 101) {
    const sign = bytes[++at] === 45 ? 1 : -1;
    if (bytes[at] === 45 || bytes[at] === 43) at++;
    const digits = at;
    let exponent = 0;
    for (; (bytes[at] - 48) >>> 0 < 10; at++) exponent = exponent * 10 + bytes[at] - 48;
    if (at === digits || exponent > 60) return -1;
    places += sign * exponent;
  }
  let value = Number.NaN;
  // With at most 15 digits, both operands are exact, so the one rounding is the right one.
  if (extra === 0 && places > -23 && places < 23) value = places < 0 ? head * POWERS[-places] : head / POWERS[places];
  else if (extra < 7 && places >= 0 && places < 23) value = longQuotient(head, rest, extra, places);
  if (Number.isNaN(value)) value = Number(latin1Text(bytes, first, at).replace(",", "."));
  if (value > 1e100) return -1;
  out[slot] = negative ? -value : value;
  return at;
}
