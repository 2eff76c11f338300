// JavaScript leaves the last bits of powers and of Math's transcendental functions to each engine, and engines differ.
// These are built from arithmetic and square roots, which every engine rounds alike.
import libraryExp from "@stdlib/math-base-special-exp";
import expm1 from "@stdlib/math-base-special-expm1";
import log from "@stdlib/math-base-special-ln";
import log1p from "@stdlib/math-base-special-log1p";
import libraryPow from "@stdlib/math-base-special-pow";

export { default as asin } from "@stdlib/math-base-special-asin";
export { default as cos } from "@stdlib/math-base-special-cos";
export { default as sin } from "@stdlib/math-base-special-sin";
export { expm1, log, log1p };

/** x · x */
export function square(x: number): number {
  return x * x;
}

/** e to the power x. The library misses e itself by one bit. */
export function exp(x: number): number {
  return x === 1 ? Math.E : libraryExp(x);
}

/** x to the power y. The sign is settled here, because the library misjudges −0, −∞ and huge even exponents. */
export function pow(x: number, y: number): number {
  if (y === 0) return 1;
  const size = libraryPow(Math.abs(x), y);
  if (x > 0 || Object.is(x, 0)) return size;
  if (Number.isInteger(y)) return y % 2 === 0 ? size : -size;
  return x < 0 && Number.isFinite(x) && Number.isFinite(y) ? Number.NaN : size;
}

/** The hyperbolic sine. */
export function sinh(x: number): number {
  return (expm1(x) - expm1(-x)) / 2;
}

/** Beyond this, 1 + x² rounds to x². */
const LARGE = 2 ** 28;

/** The inverse of `sinh`. */
export function asinh(x: number): number {
  const size = Math.abs(x);
  return Math.sign(x) * (size > LARGE ? log(size) + Math.LN2 : log1p(size + (x * x) / (1 + Math.sqrt(1 + x * x))));
}
