function ramp(x: v128, slope: v128, anchor: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(f64x2.mul(f64x2.sub(x, anchor), slope), low), high);
}

/** out = y + clamp(slope (x − anchor), low, high) */
export function addRamp(out: usize, y: usize, x: usize, n: usize, slope: f64, anchor: f64, low: f64, high: f64): void {
  const s = f64x2.splat(slope);
  const a = f64x2.splat(anchor);
  const l = f64x2.splat(low);
  const h = f64x2.splat(high);
  for (let i: usize = 0; i < n * 8; i += 32) {
    v128.store(out + i, f64x2.add(v128.load(y + i), inline.always(ramp(v128.load(x + i), s, a, l, h))));
    v128.store(out + i, f64x2.add(v128.load(y + i, 16), inline.always(ramp(v128.load(x + i, 16), s, a, l, h))), 16);
  }
}

function bend(x: v128, anchor: v128, below: v128, above: v128, low: v128, high: v128): v128 {
  const d = f64x2.sub(x, anchor);
  // The lesser line is the right one on both sides of the anchor, as below ≥ above.
  return f64x2.pmin(f64x2.pmax(f64x2.pmin(f64x2.mul(d, below), f64x2.mul(d, above)), low), high);
}

/** Adds two ramps that meet at one anchor, the steeper one below it: the usual rule, in a single pass. */
export function addRamps(
  out: usize,
  y: usize,
  x: usize,
  n: usize,
  anchor: f64,
  below: f64,
  above: f64,
  low: f64,
  high: f64,
): void {
  const a = f64x2.splat(anchor);
  const s = f64x2.splat(below);
  const t = f64x2.splat(above);
  const l = f64x2.splat(low);
  const h = f64x2.splat(high);
  for (let i: usize = 0; i < n * 8; i += 32) {
    v128.store(out + i, f64x2.add(v128.load(y + i), inline.always(bend(v128.load(x + i), a, s, t, l, h))));
    v128.store(out + i, f64x2.add(v128.load(y + i, 16), inline.always(bend(v128.load(x + i, 16), a, s, t, l, h))), 16);
  }
}

function addLeast(out: usize, y: usize, x: usize, below: v128, above: v128, high: v128): void {
  const d = v128.load(x);
  v128.store(out, f64x2.add(v128.load(y), f64x2.pmin(f64x2.pmin(f64x2.mul(d, below), f64x2.mul(d, above)), high)));
}

/** `addRamps` for an anchor at zero and no floor: two shares and a cap. */
export function addCapped(out: usize, y: usize, x: usize, n: usize, below: f64, above: f64, high: f64): void {
  const s = f64x2.splat(below);
  const t = f64x2.splat(above);
  const h = f64x2.splat(high);
  for (let i: usize = 0; i < n * 8; i += 64) {
    inline.always(addLeast(out + i, y + i, x + i, s, t, h));
    inline.always(addLeast(out + i + 16, y + i + 16, x + i + 16, s, t, h));
    inline.always(addLeast(out + i + 32, y + i + 32, x + i + 32, s, t, h));
    inline.always(addLeast(out + i + 48, y + i + 48, x + i + 48, s, t, h));
  }
}

/** out = a x + b */
export function affine(out: usize, a: f64, x: usize, b: f64, n: usize): void {
  const scale = f64x2.splat(a);
  const shift = f64x2.splat(b);
  for (let i: usize = 0; i < n * 8; i += 16) v128.store(out + i, f64x2.add(f64x2.mul(v128.load(x + i), scale), shift));
}

/** out = y + a x */
export function addScaled(out: usize, y: usize, a: f64, x: usize, n: usize): void {
  const scale = f64x2.splat(a);
  for (let i: usize = 0; i < n * 8; i += 32) {
    v128.store(out + i, f64x2.add(v128.load(y + i), f64x2.mul(v128.load(x + i), scale)));
    v128.store(out + i, f64x2.add(v128.load(y + i, 16), f64x2.mul(v128.load(x + i, 16), scale)), 16);
  }
}

/** out = y + a x z */
export function addProduct(out: usize, y: usize, a: f64, x: usize, z: usize, n: usize): void {
  const scale = f64x2.splat(a);
  for (let i: usize = 0; i < n * 8; i += 32) {
    v128.store(out + i, f64x2.add(v128.load(y + i), f64x2.mul(f64x2.mul(v128.load(x + i), scale), v128.load(z + i))));
    v128.store(
      out + i,
      f64x2.add(v128.load(y + i, 16), f64x2.mul(f64x2.mul(v128.load(x + i, 16), scale), v128.load(z + i, 16))),
      16,
    );
  }
}

/** out = x y */
export function multiply(out: usize, x: usize, y: usize, n: usize): void {
  for (let i: usize = 0; i < n * 8; i += 16) v128.store(out + i, f64x2.mul(v128.load(x + i), v128.load(y + i)));
}

/** out = x / y */
export function divide(out: usize, x: usize, y: usize, n: usize): void {
  for (let i: usize = 0; i < n * 8; i += 16) v128.store(out + i, f64x2.div(v128.load(x + i), v128.load(y + i)));
}

/** out = min(x, y). Unlike pmin, it keeps a NaN from either side, so that a bad value cannot hide. */
export function minimum(out: usize, x: usize, y: usize, n: usize): void {
  for (let i: usize = 0; i < n * 8; i += 16) v128.store(out + i, f64x2.min(v128.load(x + i), v128.load(y + i)));
}

/** out = max(x, y), which keeps a NaN too. */
export function maximum(out: usize, x: usize, y: usize, n: usize): void {
  for (let i: usize = 0; i < n * 8; i += 16) v128.store(out + i, f64x2.max(v128.load(x + i), v128.load(y + i)));
}
