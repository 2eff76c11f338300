/** clamp(slope · (x − anchor), low, high) */
export interface Ramp {
  slope: number;
  anchor: number;
  low: number;
  high: number;
}

/**
 * A continuous, non-decreasing, piecewise-linear function. It is evaluated as offset + Σ ramps, which needs no
 * branch, stays monotone under rounding, and gives one and the same value all along a flat stretch.
 */
export interface Piecewise {
  /** Ascending, and never empty. */
  knots: number[];
  values: number[];
  /** slopes[i] holds below knots[i]; the last holds above every knot. */
  slopes: number[];
  offset: number;
  ramps: Ramp[];
}

export type Point = readonly [x: number, y: number];

/** Points at infinity and repeated points are left out, with the pieces that lead to them. */
export function piecewise(points: readonly Point[], slopesBetween: readonly number[]): Piecewise {
  const knots: number[] = [];
  const values: number[] = [];
  const slopes = [slopesBetween[0]];
  for (let i = 0; i < points.length && points[i][0] < Infinity; i++) {
    if (points[i][0] > (knots.at(-1) ?? -Infinity)) {
      knots.push(points[i][0]);
      values.push(points[i][1]);
    }
    slopes[knots.length] = slopesBetween[i + 1];
  }
  // Ramps grow outward from the knot whose value is nearest to zero, so that small values stay exact.
  const pivot = values.reduce((best, value, i) => (Math.abs(value) < Math.abs(values[best]) ? i : best), 0);
  const ramps: Ramp[] = [];
  slopes.forEach((slope, i) => {
    if (slope === 0) return;
    const rise = (values[i] ?? Infinity) - (values[i - 1] ?? -Infinity);
    ramps.push(
      i <= pivot
        ? { slope, anchor: knots[i], low: -rise, high: 0 }
        : { slope, anchor: knots[i - 1], low: 0, high: rise },
    );
  });
  return { knots, values, slopes, offset: values[pivot], ramps };
}

/** x ↦ x. `compose` knows this very object, and skips it. */
export const IDENTITY: Piecewise = piecewise([[0, 0]], [1, 1]);

/** Linear between two or more points, with the end slopes continued. */
export function throughPoints(points: readonly Point[]): Piecewise {
  const inner = points.slice(1).map(([x, y], i) => (y - points[i][1]) / (x - points[i][0]));
  return piecewise(points, [inner[0], ...inner, inner[inner.length - 1]]);
}

/** f(x) for a single x, and never −0. `addPiecewise` does the same for a vector. */
export function evaluate(f: Piecewise, x: number): number {
  let y = f.offset;
  for (const { slope, anchor, low, high } of f.ramps) y += Math.min(Math.max(slope * (x - anchor), low), high);
  return y + 0;
}

/** The index in `slopes` of the piece just below x, or just above it. */
export function pieceAt(f: Piecewise, x: number, side: "below" | "above"): number {
  let i = 0;
  while (i < f.knots.length && (side === "below" ? f.knots[i] < x : f.knots[i] <= x)) i++;
  return i;
}

/** The slope of f just below x or just above it. The two differ only at a knot. */
export function slopeAt(f: Piecewise, x: number, side: "below" | "above"): number {
  return f.slopes[pieceAt(f, x, side)];
}

/** x ↦ outer(inner(x)) */
export function compose(outer: Piecewise, inner: Piecewise): Piecewise {
  if (inner === IDENTITY) return outer;
  if (outer === IDENTITY) return inner;
  const points: Point[] = [];
  const slopes: number[] = [];
  inner.slopes.forEach((slope, i) => {
    const from = inner.values[i - 1] ?? -Infinity;
    const to = inner.values[i] ?? Infinity;
    const anchor = Math.max(i - 1, 0);
    let piece = pieceAt(outer, from, "above");
    for (; slope > 0 && outer.knots[piece] < to; piece++) {
      slopes.push(slope * outer.slopes[piece]);
      points.push([inner.knots[anchor] + (outer.knots[piece] - inner.values[anchor]) / slope, outer.values[piece]]);
    }
    slopes.push(slope * outer.slopes[piece]);
    if (i < inner.knots.length) points.push([inner.knots[i], evaluate(outer, to)]);
  });
  return piecewise(points, slopes);
}
