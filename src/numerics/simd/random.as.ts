// The stream of seedrandom's xor4096, which is Brent's (2007) xorgens, four words at a time.

/** Each word is made from the two that stand this far before it. */
const LONG_LAG = 128;
const SHORT_LAG = 95;
const WEYL_STEP = 0x61c88647;

function scrambled(x: v128, left: i32, right: i32): v128 {
  const y = v128.xor(x, i32x4.shl(x, left));
  return v128.xor(y, i32x4.shr_u(y, right));
}

/** Two integers below 2^52 times the last place of `unit`, a power of 2: they become its mantissa, and it is taken off. */
function inLastPlaces(integers: v128, unit: f64): v128 {
  return f64x2.sub(v128.or(integers, f64x2.splat(unit)), f64x2.splat(unit));
}

/**
 * Writes the stream's next n doubles, for an even n, and says whether all are above 0. `words` holds the Weyl counter,
 * the last 128 words from the oldest on, and room for 2n more. It is left ready for the next call.
 */
export function uniforms(out: usize, words: usize, n: usize): bool {
  const first = words + 4 + 4 * LONG_LAG;
  let weyl = i32x4.add(v128.load_splat<i32>(words), i32x4.mul(i32x4(1, 2, 3, 4), i32x4.splat(WEYL_STEP)));
  let zeros = i32x4.splat(0);
  for (let i: usize = 0; i < n * 8; i += 16) {
    const next = v128.xor(
      inline.always(scrambled(v128.load(first + i - 4 * SHORT_LAG), 13, 15)),
      inline.always(scrambled(v128.load(first + i - 4 * LONG_LAG), 17, 12)),
    );
    v128.store(first + i, next);
    const bits = i32x4.add(next, v128.xor(weyl, i32x4.shr_u(weyl, 16)));
    weyl = i32x4.add(weyl, i32x4.shl(i32x4.splat(WEYL_STEP), 2));
    // A double takes its first 21 bits from one word, and the other 32 from the next.
    const high = inline.always(inLastPlaces(i64x2.shr_u(i64x2.shl(bits, 32), 43), 2147483648));
    const u = f64x2.add(high, inline.always(inLastPlaces(i64x2.shr_u(bits, 32), 0.5)));
    zeros = v128.or(zeros, f64x2.eq(u, f64x2.splat(0)));
    v128.store(out + i, u);
  }
  store<i32>(words, i32x4.extract_lane(weyl, 0) - WEYL_STEP);
  for (let i: usize = 0; i < 4 * LONG_LAG; i += 16) v128.store(words + 4 + i, v128.load(words + 4 + 8 * n + i));
  return !v128.any_true(zeros);
}
