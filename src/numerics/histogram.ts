import { lowestOf } from "./lowest.js";

/** How often values fall in each of some bins of equal width. */
export interface Histogram {
  /** The lower edge of the first bin. */
  from: number;
  /** Bin i runs from `from` + i · `width` to the start of the next. */
  width: number;
  /** The fraction of all values in each bin. With `outside`, they sum to 1. */
  shares: number[];
  /** The fraction of the values that lie beyond the bins, at both ends together. */
  outside: number;
}

const BINS = 60;
/** Left out at each end, so that a few extreme values do not squeeze the rest into one bin. */
const TRIMMED = 0.0005;

/** `from` less each value. A typed array's `map` takes ten times as long. */
export function subtractedFrom(from: number, values: Float64Array): Float64Array {
  const differences = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) differences[i] = from - values[i];
  return differences;
}

/** The bins also reach each of `marks`. */
export function histogramOf(values: Float64Array, marks: readonly number[] = []): Histogram {
  const skip = Math.floor(TRIMMED * values.length);
  const low = Math.min(lowestOf(values, skip, skip + 1)[0], ...marks);
  const high = Math.max(-lowestOf(subtractedFrom(0, values), skip, skip + 1)[0], ...marks);
  const span = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1;
  const width = span / (BINS - 1);
  const from = (low + high - span - width) / 2;
  const counts = new Float64Array(BINS);
  let outside = 0;
  for (let i = 0; i < values.length; i++) {
    const bin = Math.floor((values[i] - from) / width);
    if (bin >= 0 && bin < BINS) counts[bin]++;
    else outside++;
  }
  return {
    from,
    width,
    shares: Array.from(counts, (count) => count / values.length),
    outside: outside / values.length,
  };
}
