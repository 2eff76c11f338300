/** Evenly spaced points that span some values. */
export interface Axis {
  from: number;
  step: number;
  points: number;
}

/** An axis of so many points, from the least of the values to the greatest. If all are equal, its step is 1. */
export function axisOver(values: Float64Array, points: number): Axis {
  const [from, to] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return { from, step: (to - from) / (points - 1) || 1, points };
}

/** The coordinates of every point of a lattice, with the first axis running fastest. */
export function latticePoints(axes: readonly Axis[]): Float64Array[] {
  const size = axes.reduce((count, { points }) => count * points, 1);
  return axes.map(({ from, step, points }, k) => {
    const stride = axes.slice(0, k).reduce((count, axis) => count * axis.points, 1);
    return Float64Array.from({ length: size }, (_, i) => from + step * (Math.floor(i / stride) % points));
  });
}

/** Cubic interpolation of values on a lattice, through the four nearest points of each axis. */
export function interpolate(
  axes: readonly Axis[],
  values: Float64Array,
  at: readonly number[],
  k = 0,
  offset = 0,
  stride = 1,
): number {
  if (k === axes.length) return values[offset];
  const { from, step, points } = axes[k];
  const position = (at[k] - from) / step;
  const first = Math.min(Math.max(Math.floor(position) - 1, 0), points - 4);
  const t = position - first;
  const weights = [
    ((1 - t) * (t - 2) * (t - 3)) / 6,
    (t * (t - 2) * (t - 3)) / 2,
    (t * (1 - t) * (t - 3)) / 2,
    (t * (t - 1) * (t - 2)) / 6,
  ];
  return weights.reduce(
    (sum, weight, j) =>
      sum + weight * interpolate(axes, values, at, k + 1, offset + (first + j) * stride, stride * points),
    0,
  );
}
