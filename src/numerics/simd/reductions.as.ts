/** The sum of the two float64 values in a SIMD register. */
export function lanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** Σ x over exactly n values, so that a vector's padding does not count. */
export function sum(x: usize, n: usize): f64 {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = x + n * 8;
  let p = x;
  for (; p + 64 <= end; p += 64) {
    a = f64x2.add(a, v128.load(p));
    b = f64x2.add(b, v128.load(p, 16));
    c = f64x2.add(c, v128.load(p, 32));
    d = f64x2.add(d, v128.load(p, 48));
  }
  let total = lanes(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  for (; p < end; p += 8) total += load<f64>(p);
  return total;
}

/** Σ w (from − x) */
export function drop(w: usize, from: f64, x: usize, n: usize): f64 {
  const level = f64x2.splat(from);
  let a = f64x2.splat(0);
  let b = a;
  let i: usize = 0;
  for (; i + 32 <= n * 8; i += 32) {
    a = f64x2.add(a, f64x2.mul(v128.load(w + i), f64x2.sub(level, v128.load(x + i))));
    b = f64x2.add(b, f64x2.mul(v128.load(w + i, 16), f64x2.sub(level, v128.load(x + i, 16))));
  }
  let total = lanes(f64x2.add(a, b));
  for (; i < n * 8; i += 8) total += load<f64>(w + i) * (from - load<f64>(x + i));
  return total;
}

/** With d = y − centre, adds Σ w d, Σ w d x and Σ w d² to the three values at out. */
export function moments(out: usize, w: usize, x: usize, y: usize, centre: f64, n: usize): void {
  const level = f64x2.splat(centre);
  let first = f64x2.splat(0);
  let cross = first;
  let second = first;
  for (let i: usize = 0; i < n * 8; i += 16) {
    // The upper lane of an odd last value lies beyond the vector.
    const live = i64x2(-1, i + 8 < n * 8 ? -1 : 0);
    const d = v128.and(f64x2.sub(v128.load(y + i), level), live);
    const weighted = v128.and(f64x2.mul(v128.load(w + i), d), live);
    first = f64x2.add(first, weighted);
    cross = f64x2.add(cross, v128.and(f64x2.mul(weighted, v128.load(x + i)), live));
    second = f64x2.add(second, f64x2.mul(weighted, d));
  }
  store<f64>(out, load<f64>(out) + lanes(first));
  store<f64>(out, load<f64>(out, 8) + lanes(cross), 8);
  store<f64>(out, load<f64>(out, 16) + lanes(second), 16);
}

/** out[i] = x[rows[i]], where rows holds 32-bit integers. */
export function gather(out: usize, x: usize, rows: usize, n: usize): void {
  for (let i: usize = 0; i < n; i++) store<f64>(out + i * 8, load<f64>(x + <usize>load<u32>(rows + i * 4) * 8));
}

/** Over the values of x beyond ± relative · (|y| + scale), writes Σ w and Σ w x at out. */
export function beyond(out: usize, w: usize, x: usize, y: usize, relative: f64, scale: f64, n: usize): void {
  const factor = f64x2.splat(relative);
  const size = f64x2.splat(scale);
  let mass = f64x2.splat(0);
  let total = mass;
  for (let i: usize = 0; i < n * 8; i += 16) {
    const value = v128.load(x + i);
    const isBeyond = f64x2.gt(f64x2.abs(value), f64x2.mul(factor, f64x2.add(f64x2.abs(v128.load(y + i)), size)));
    const counted = v128.and(isBeyond, i64x2(-1, i + 8 < n * 8 ? -1 : 0));
    const weight = v128.load(w + i);
    mass = f64x2.add(mass, v128.and(weight, counted));
    total = f64x2.add(total, v128.and(f64x2.mul(weight, value), counted));
  }
  store<f64>(out, lanes(mass));
  store<f64>(out, lanes(total), 8);
}

/** The number of values strictly between `low` and `high`. */
export function countBetween(x: usize, n: usize, low: f64, high: f64): f64 {
  const above = f64x2.splat(low);
  const below = f64x2.splat(high);
  let counts = i64x2.splat(0);
  let i: usize = 0;
  for (; i + 16 <= n * 8; i += 16) {
    const value = v128.load(x + i);
    // A comparison gives −1 where it holds.
    counts = i64x2.sub(counts, v128.and(f64x2.gt(value, above), f64x2.lt(value, below)));
  }
  const last = i < n * 8 && load<f64>(x + i) > low && load<f64>(x + i) < high ? 1 : 0;
  return <f64>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1) + last);
}
