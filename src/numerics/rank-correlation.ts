import { firstWhere } from "./roots.js";
import { covariance, mean } from "./statistics.js";

/** The rank of each value from 0, with the mean of their ranks for values that tie. */
export function middleRanks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const { length } = sorted;
  return values.map((x) => {
    const first = firstWhere(0, length, (i) => sorted[i] >= x);
    return sorted[first + 1] === x ? (first + firstWhere(first, length, (i) => sorted[i] > x) - 1) / 2 : first;
  });
}

/** The positions of the values in ascending order. Values that tie go by `tieBreak`, and then by position. */
export function ascendingOrder(values: Float64Array, tieBreak?: Uint32Array): Uint32Array {
  const sorted = values.toSorted();
  const { length } = sorted;
  const order = new Uint32Array(length);
  const placed = new Uint32Array(length);
  for (let row = 0; row < length; row++) {
    const first = firstWhere(0, length, (i) => sorted[i] >= values[row]);
    order[first + placed[first]++] = row;
  }
  for (let first = 0; tieBreak && first < length; first++)
    if (placed[first] > 1)
      order.subarray(first, first + placed[first]).sort((a, b) => tieBreak[a] - tieBreak[b] || a - b);
  return order;
}

/** Pearson's correlation of each pair of columns, which for ranks is Spearman's; null where a column is constant. */
export function correlations(columns: readonly Float64Array[]): (number | null)[][] {
  const standard = columns.map((column) => {
    const [centre, spread] = [mean(column), Math.sqrt(covariance(column, column))];
    return { column, centre, spread };
  });
  const lower = standard.map((x, i) =>
    standard.slice(0, i).map((y) => {
      let sum = 0;
      for (let row = 0; row < x.column.length; row++) sum += (x.column[row] - x.centre) * (y.column[row] - y.centre);
      return x.spread * y.spread > 0 ? Math.max(-1, Math.min(sum / x.column.length / (x.spread * y.spread), 1)) : null;
    }),
  );
  return columns.map((_, i) => columns.map((_, j) => (i === j ? 1 : lower[Math.max(i, j)][Math.min(i, j)])));
}
