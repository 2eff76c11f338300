/** Neumaier's compensated sum. */
export function total(values: ArrayLike<number>): number {
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const next = sum + values[i];
    lost += Math.abs(sum) >= Math.abs(values[i]) ? sum - next + values[i] : values[i] - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** The compensated sum of an amount taken from each item, as in `totalOf(owners, ({ share }) => share)`. */
export function totalOf<T>(items: readonly T[], amount: (item: T, index: number) => number): number {
  return total(items.map(amount));
}

/** The arithmetic mean, from a compensated sum. It is NaN if there are no values. */
export function mean(values: ArrayLike<number>): number {
  return total(values) / values.length;
}

/** Divides by n. */
export function covariance(x: ArrayLike<number>, y: ArrayLike<number>): number {
  const meanX = mean(x);
  const meanY = x === y ? meanX : mean(y);
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - meanX) * (y[i] - meanY);
  return sum / x.length;
}

/** The sample standard deviation, which divides by n − 1. */
export function deviation(values: ArrayLike<number>): number {
  return Math.sqrt((covariance(values, values) * values.length) / (values.length - 1));
}

/** The middle value or, for an even count, the mean of the middle two. The values are left in their order. */
export function median(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The share of the values below x, with those equal to it counted half. */
export function shareBelow(values: Float64Array, x: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) count += values[i] < x ? 1 : values[i] === x ? 0.5 : 0;
  return count / values.length;
}

/** Adds each number within `next` to the one in the same place of `sums`, through lists and objects, and returns `sums`. */
export function addInto<T extends object>(sums: T, next: T): T {
  for (const key of Object.keys(sums) as (keyof T)[]) {
    const value = sums[key];
    if (typeof value === "number") sums[key] = (value + (next[key] as number)) as T[keyof T];
    else addInto(value as object, next[key] as object);
  }
  return sums;
}
