// A polynomial is Σ over groups of m (c + Σ a x). Its table holds, for each group, c, the address of m (0 for none) and
// the count of terms, then a and the address of x for each term. Every entry takes 16 bytes. A tile is eight rows: with
// more, V8 runs out of registers, and the sums go at half the speed.

function plus(sum: v128, a: v128, x: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, x));
}

/** Multiplies a group's sums by its m, and adds them to those of the earlier groups, which lie at `out`. */
function finish(out: usize, m: usize, row: usize, isFirst: bool, s0: v128, s1: v128, s2: v128, s3: v128): void {
  if (m) {
    s0 = f64x2.mul(s0, v128.load(m + row));
    s1 = f64x2.mul(s1, v128.load(m + row, 16));
    s2 = f64x2.mul(s2, v128.load(m + row, 32));
    s3 = f64x2.mul(s3, v128.load(m + row, 48));
  }
  if (!isFirst) {
    s0 = f64x2.add(s0, v128.load(out));
    s1 = f64x2.add(s1, v128.load(out, 16));
    s2 = f64x2.add(s2, v128.load(out, 32));
    s3 = f64x2.add(s3, v128.load(out, 48));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
}

/** One tile of the groups of a table from the byte `from` up to `to`. Those before `from` are in `out` already. */
function alone(out: usize, table: usize, from: usize, to: usize, row: usize): void {
  // Adding to −0 leaves every value as it is.
  let t0 = f64x2.splat(-0);
  let t1 = t0;
  let t2 = t0;
  let t3 = t0;
  if (from) {
    t0 = v128.load(out + row);
    t1 = v128.load(out + row, 16);
    t2 = v128.load(out + row, 32);
    t3 = v128.load(out + row, 48);
  }
  for (let entry = table + from; entry < table + to; ) {
    let s0 = v128.load_splat<f64>(entry);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    const m = <usize>load<u32>(entry, 8);
    const end = entry + 16 + <usize>load<u32>(entry, 12) * 16;
    for (entry += 16; entry < end; entry += 16) {
      const a = v128.load_splat<f64>(entry);
      const x = <usize>load<u32>(entry, 8) + row;
      s0 = inline.always(plus(s0, a, v128.load(x)));
      s1 = inline.always(plus(s1, a, v128.load(x, 16)));
      s2 = inline.always(plus(s2, a, v128.load(x, 32)));
      s3 = inline.always(plus(s3, a, v128.load(x, 48)));
    }
    if (m) {
      s0 = f64x2.mul(s0, v128.load(m + row));
      s1 = f64x2.mul(s1, v128.load(m + row, 16));
      s2 = f64x2.mul(s2, v128.load(m + row, 32));
      s3 = f64x2.mul(s3, v128.load(m + row, 48));
    }
    t0 = f64x2.add(t0, s0);
    t1 = f64x2.add(t1, s1);
    t2 = f64x2.add(t2, s2);
    t3 = f64x2.add(t3, s3);
  }
  v128.store(out + row, t0);
  v128.store(out + row, t1, 16);
  v128.store(out + row, t2, 32);
  v128.store(out + row, t3, 48);
}

/** One tile of the first `size` bytes of two tables that name the same vectors there, so that each load serves both. */
function together(out: usize, table: usize, otherOut: usize, otherTable: usize, size: usize, row: usize): void {
  const gap = otherTable - table;
  for (let entry = table; entry < table + size; ) {
    const head = entry;
    let s0 = v128.load_splat<f64>(head);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let t0 = v128.load_splat<f64>(head + gap);
    let t1 = t0;
    let t2 = t0;
    let t3 = t0;
    const end = head + 16 + <usize>load<u32>(head, 12) * 16;
    for (entry += 16; entry < end; entry += 16) {
      const a = v128.load_splat<f64>(entry);
      const b = v128.load_splat<f64>(entry + gap);
      const x = <usize>load<u32>(entry, 8) + row;
      const x0 = v128.load(x);
      s0 = inline.always(plus(s0, a, x0));
      t0 = inline.always(plus(t0, b, x0));
      const x1 = v128.load(x, 16);
      s1 = inline.always(plus(s1, a, x1));
      t1 = inline.always(plus(t1, b, x1));
      const x2 = v128.load(x, 32);
      s2 = inline.always(plus(s2, a, x2));
      t2 = inline.always(plus(t2, b, x2));
      const x3 = v128.load(x, 48);
      s3 = inline.always(plus(s3, a, x3));
      t3 = inline.always(plus(t3, b, x3));
    }
    const m = <usize>load<u32>(head, 8);
    inline.always(finish(out + row, m, row, head === table, s0, s1, s2, s3));
    inline.always(finish(otherOut + row, m, row, head === table, t0, t1, t2, t3));
  }
}

/** Evaluates one polynomial, whose table takes `size` bytes. */
export function polynomial(out: usize, table: usize, size: usize, n: usize): void {
  for (let row: usize = 0; row < n * 8; row += 64) inline.always(alone(out, table, 0, size, row));
}

/**
 * Evaluates several, a tile at a time, so that its values stay in the nearest cache. `list` has four 32-bit integers for
 * each: where it goes, its table, the bytes of that, and how many of those are like the table before. Only every second
 * one is compared, and `count` is even.
 */
export function polynomials(list: usize, count: usize, n: usize): void {
  for (let row: usize = 0; row < n * 8; row += 64) {
    for (let pair = list; pair < list + 16 * count; pair += 32) {
      const alike = load<usize>(pair, 28);
      inline.always(
        together(load<usize>(pair), load<usize>(pair, 4), load<usize>(pair, 16), load<usize>(pair, 20), alike, row),
      );
      inline.always(alone(load<usize>(pair), load<usize>(pair, 4), alike, load<usize>(pair, 8), row));
      inline.always(alone(load<usize>(pair, 16), load<usize>(pair, 20), alike, load<usize>(pair, 24), row));
    }
  }
}
