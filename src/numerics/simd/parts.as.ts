import { lanes } from "./reductions.as";

/** The slope of the chord from `base` to each x, along which a function falls by `drop`. See `Kernels.chords`. */
export function chords(
  out: usize,
  x: usize,
  drop: usize,
  n: usize,
  base: f64,
  still: f64,
  low: f64,
  high: f64,
  under: f64,
  over: f64,
): void {
  const from = f64x2.splat(base);
  const near = f64x2.splat(still);
  const l = f64x2.splat(low);
  const h = f64x2.splat(high);
  const below = f64x2.splat(under);
  const above = f64x2.splat(over);
  for (let i: usize = 0; i < n * 8; i += 16) {
    const value = v128.load(x + i);
    const fall = f64x2.sub(from, value);
    const isUnder = v128.or(f64x2.le(f64x2.abs(fall), near), v128.and(f64x2.lt(value, from), f64x2.ge(value, l)));
    const isOver = v128.and(f64x2.gt(value, from), f64x2.le(value, h));
    const divided = f64x2.div(v128.load(drop + i), fall);
    v128.store(out + i, v128.bitselect(below, v128.bitselect(above, divided, isOver), isUnder));
  }
}

/** With d = x − centre, writes Σ d, Σ d² and Σ d y at out. */
export function centredSums(out: usize, x: usize, centre: f64, y: usize, n: usize): void {
  const level = f64x2.splat(centre);
  let first = f64x2.splat(0);
  let second = first;
  let cross = first;
  let i: usize = 0;
  for (; i + 32 <= n * 8; i += 32) {
    const d = f64x2.sub(v128.load(x + i), level);
    const e = f64x2.sub(v128.load(x + i, 16), level);
    first = f64x2.add(first, f64x2.add(d, e));
    second = f64x2.add(second, f64x2.add(f64x2.mul(d, d), f64x2.mul(e, e)));
    cross = f64x2.add(cross, f64x2.add(f64x2.mul(d, v128.load(y + i)), f64x2.mul(e, v128.load(y + i, 16))));
  }
  let sum = lanes(first);
  let squares = lanes(second);
  let products = lanes(cross);
  for (; i < n * 8; i += 8) {
    const d = load<f64>(x + i) - centre;
    sum += d;
    squares += d * d;
    products += d * load<f64>(y + i);
  }
  store<f64>(out, sum);
  store<f64>(out, squares, 8);
  store<f64>(out, products, 16);
}

/** The greatest of exactly n values. */
export function greatest(x: usize, n: usize): f64 {
  let a = f64x2.splat(-Infinity);
  let b = a;
  let i: usize = 0;
  for (; i + 32 <= n * 8; i += 32) {
    a = f64x2.pmax(a, v128.load(x + i));
    b = f64x2.pmax(b, v128.load(x + i, 16));
  }
  a = f64x2.pmax(a, b);
  let most = max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
  for (; i < n * 8; i += 8) most = max(most, load<f64>(x + i));
  return most;
}

/** out = max(out, a |x − centre|) */
export function widen(out: usize, a: f64, x: usize, centre: f64, n: usize): void {
  const scale = f64x2.splat(a);
  const level = f64x2.splat(centre);
  for (let i: usize = 0; i < n * 8; i += 16)
    v128.store(
      out + i,
      f64x2.pmax(v128.load(out + i), f64x2.mul(f64x2.abs(f64x2.sub(v128.load(x + i), level)), scale)),
    );
}
