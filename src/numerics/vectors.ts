import type { Piecewise } from "./piecewise.js";
import { kernels, type Vector } from "./scratch.js";

// Each function works on the first n values. `out` may be one of the inputs unless its comment says otherwise.

/** out = a x + b */
export function affine(out: Vector, a: number, x: Vector, b: number, n: number): Vector {
  kernels.affine(out.byteOffset, a, x.byteOffset, b, n);
  return out;
}

/** out = x. A typed array's own `set` is several times slower in shared memory. Adding −0 changes no bit. */
export function copy(out: Vector, x: Vector, n: number): Vector {
  return affine(out, 1, x, -0, n);
}

/** out = y + a x */
export function addScaled(out: Vector, y: Vector, a: number, x: Vector, n: number): Vector {
  kernels.addScaled(out.byteOffset, y.byteOffset, a, x.byteOffset, n);
  return out;
}

/** out = y + a x z, where a missing z stands for ones. */
export function addProduct(out: Vector, y: Vector, a: number, x: Vector, z: Vector | undefined, n: number): Vector {
  if (!z) return addScaled(out, y, a, x, n);
  kernels.addProduct(out.byteOffset, y.byteOffset, a, x.byteOffset, z.byteOffset, n);
  return out;
}

/** out = x y, x / y, min(x, y) or max(x, y), value by value. A NaN on either side gives NaN. */
export function combine(
  how: "multiply" | "divide" | "minimum" | "maximum",
  out: Vector,
  x: Vector,
  y: Vector,
  n: number,
): Vector {
  kernels[how](out.byteOffset, x.byteOffset, y.byteOffset, n);
  return out;
}

/** out = y + f(x). `out` must not be x. */
export function addPiecewise(out: Vector, y: Vector, f: Piecewise, x: Vector, n: number): Vector {
  const { ramps, offset } = f;
  let from = offset !== 0 || ramps.length === 0 ? affine(out, 1, y, offset, n) : y;
  for (let i = 0; i < ramps.length; i++) {
    const { slope, anchor, low, high } = ramps[i];
    const next = ramps[i + 1];
    if (next?.anchor === anchor && next.slope <= slope) {
      if (anchor === 0 && low === -Infinity)
        kernels.addCapped(out.byteOffset, from.byteOffset, x.byteOffset, n, slope, next.slope, next.high);
      else
        kernels.addRamps(out.byteOffset, from.byteOffset, x.byteOffset, n, anchor, slope, next.slope, low, next.high);
      i++;
    } else kernels.addRamp(out.byteOffset, from.byteOffset, x.byteOffset, n, slope, anchor, low, high);
    from = out;
  }
  return out;
}

/** Σ x, without the compensation of `total`. */
export function sum(x: Vector, n: number): number {
  return kernels.sum(x.byteOffset, n);
}

/** Σ w (from − x). Summing the differences keeps the digits that from − Σ w x would cancel. */
export function drop(w: Vector, from: number, x: Vector, n: number): number {
  return kernels.drop(w.byteOffset, from, x.byteOffset, n);
}

/** Σ w x */
export function dot(w: Vector, x: Vector, n: number): number {
  return 0 - drop(w, 0, x, n);
}

/** With d = y − centre, adds Σ w d, Σ w d x and Σ w d² to the three values of `out`. */
export function addMoments(out: Vector, w: Vector, x: Vector, y: Vector, centre: number, n: number): void {
  kernels.moments(out.byteOffset, w.byteOffset, x.byteOffset, y.byteOffset, centre, n);
}
