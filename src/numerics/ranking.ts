import { lowestOf } from "./lowest.js";
import { endOf, type RankWeights } from "./rank-weights.js";
import { kernels, newVector, type Vector, withScratch } from "./scratch.js";

/** Weights that sum to 1 on rows in ascending row order. Every estimator ends as one of these. */
export interface Tail {
  rows: Uint32Array;
  weights: Float64Array;
}

/** The lowest values of a sample, through the end of the last tie. */
export interface Ranking {
  sorted: Float64Array;
  /** The rows of those values, in ascending row order. */
  rows: Uint32Array;
  /** For each of `rows`, the first rank of its tie, counted from 0. */
  tieStart: Uint32Array;
  /** At the first rank of each tie, the ranks that it spans. */
  tieSize: Uint32Array;
}

const ROUNDING = 1e-12;

/** The distance within which a value near x is the same but for rounding. `scale` is the size of its summands. */
export function tolerance(x: number, scale: number): number {
  return ROUNDING * (Math.abs(x) + scale);
}

/** Σ w and Σ w x over the values of x that are more than the tolerance of y. */
export function beyondRounding(
  w: Vector,
  x: Vector,
  y: Vector,
  scale: number,
  n: number,
): [mass: number, total: number] {
  return withScratch(() => {
    const out = newVector(2);
    kernels.beyond(out.byteOffset, w.byteOffset, x.byteOffset, y.byteOffset, ROUNDING, scale, n);
    return [out[0], out[1]];
  });
}

function rowsAtMost(values: Float64Array, limit: number, expected: number): Uint32Array {
  let rows = new Uint32Array(expected + 16);
  let count = 0;
  withScratch(() => {
    const [block, found] = [newVector(8192), newVector(4096)];
    const positions = new Uint32Array(found.buffer, found.byteOffset, block.length);
    for (let start = 0; start < values.length; start += block.length) {
      const slice = values.subarray(start, start + block.length);
      block.set(slice);
      const hits = kernels.rowsBetween(found.byteOffset, block.byteOffset, slice.length, -Infinity, limit);
      if (count + hits > rows.length) {
        const grown = new Uint32Array(Math.min(4 * (count + hits), values.length));
        grown.set(rows.subarray(0, count));
        rows = grown;
      }
      for (let i = 0; i < hits; i++) rows[count++] = start + positions[i];
    }
  });
  return rows.subarray(0, count);
}

function valuesAt(values: Float64Array, rows: Uint32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

function firstAtLeast(sorted: Float64Array, value: number): number {
  let from = 0;
  let to = sorted.length;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] >= value) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** Ranks at least the `depth` lowest values. Neighbours within `tolerance` tie. `last` is the value at that depth. */
export function rankLowest(
  values: Float64Array,
  depth: number,
  scale: number,
  last = lowestOf(values, depth - 1, depth)[0],
): Ranking {
  let rows: Uint32Array;
  let sorted: Float64Array;
  // A tie is a chain of neighbours, so the search widens until a gap follows the last value found.
  for (let reach = 1024 * tolerance(last, scale); ; reach *= 16) {
    rows = rowsAtMost(values, last + reach, depth);
    const picked = valuesAt(values, rows);
    sorted = lowestOf(picked, 0, picked.length, false);
    const top = sorted[sorted.length - 1];
    if (rows.length === values.length || top + tolerance(top, scale) <= last + reach) break;
  }
  const tieSize = new Uint32Array(sorted.length);
  const startOf = new Uint32Array(sorted.length);
  for (let rank = 0, start = 0; rank < sorted.length; rank++) {
    if (rank > 0 && sorted[rank] - sorted[rank - 1] > tolerance(sorted[rank], scale)) start = rank;
    startOf[rank] = start;
    tieSize[start]++;
  }
  return { sorted, rows, tieSize, tieStart: rows.map((row) => startOf[firstAtLeast(sorted, values[row])]) };
}

/** The weight of each of `ranking.rows`. Tied rows share the weight of their ranks equally. */
function rowWeights({ sorted, tieStart, tieSize }: Ranking, ranks: RankWeights): Float64Array {
  const shared = new Float64Array(sorted.length);
  for (let start = 0; start < endOf(ranks); start += tieSize[start]) {
    const end = Math.min(start + tieSize[start], endOf(ranks));
    for (let rank = Math.max(start, ranks.first); rank < end; rank++)
      shared[start] += ranks.weights[rank - ranks.first] / tieSize[start];
  }
  const weights = new Float64Array(tieStart.length);
  for (let i = 0; i < weights.length; i++) weights[i] = shared[tieStart[i]];
  return weights;
}

/** One tail for each set of rank weights, all on the same rows: those to which any of them gives weight. */
export function tailsOf(ranking: Ranking, ...ranks: RankWeights[]): Tail[] {
  const all = ranks.map((one) => rowWeights(ranking, one));
  const positions = new Uint32Array(ranking.rows.length);
  let count = 0;
  for (let i = 0; i < positions.length; i++) {
    let weight = 0;
    for (const weights of all) weight += weights[i];
    if (weight > 0) positions[count++] = i;
  }
  const kept = positions.subarray(0, count);
  const rows = kept.map((i) => ranking.rows[i]);
  return all.map((weights) => ({ rows, weights: valuesAt(weights, kept) }));
}

/** For each row of a tail that was made from the ranking, the first rank of its tie. */
export function tieStartsOf({ rows, tieStart }: Ranking, tail: Tail): Uint32Array {
  let at = 0;
  return tail.rows.map((row) => {
    while (rows[at] !== row) at++;
    return tieStart[at];
  });
}

/** Σ weight · values[row] */
export function tailMean({ rows, weights }: Tail, values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) total += weights[i] * values[rows[i]];
  return total;
}
