import betainc from "@stdlib/math-base-special-betainc";
import { exp, log1p, square } from "./elementary.js";
import { firstWhere } from "./roots.js";
import type { TailCount } from "./tail-count.js";

/** Weights that sum to 1, on consecutive ranks of an ascending order. `first` counts from 0. */
export interface RankWeights {
  first: number;
  weights: Float64Array;
}

/** The rank just past the last weight, counted from 0: how many of the lowest values the weights need. */
export function endOf({ first, weights }: RankWeights): number {
  return first + weights.length;
}

/** Weights proportional to `weight` on the ranks from..to, counted from 1. */
export function onRanks(from: number, to: number, weight: (rank: number) => number): RankWeights {
  const weights = new Float64Array(to - from + 1);
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    weights[i] = weight(from + i);
    total += weights[i];
  }
  return { first: from - 1, weights: weights.map((w) => w / total) };
}

/** All the weight on rank ⌈N·p⌉, which is the 50th lowest of 10,000 at 99.5%. */
export function quantileWeights({ rank }: TailCount): RankWeights {
  return onRanks(rank, rank, () => 1);
}

/** Equal weights on the N·p lowest ranks, as TVaR needs. Where N·p is not whole, the last rank counts in part. */
export function tailMeanWeights({ rank, size }: TailCount): RankWeights {
  return onRanks(1, rank, (i) => Math.min(size - (i - 1), 1));
}

/** The standard deviation of the Harrell-Davis weights, in ranks. */
export function rankDeviation({ size, probability }: TailCount): number {
  return Math.sqrt(size * (1 - probability));
}

/** The weight that is left out at each end: less than float64 can add to 1. */
const NEGLIGIBLE = 1e-17;

/** From this deviation in ranks on, three Gauss points integrate the beta density over a rank to float64's precision. */
const SMOOTH = 40;

/** The same weights from the density, which is many times faster than the incomplete beta function. */
function betaWeights(n: number, a: number, b: number, rank: number): RankWeights {
  const mode = (n * (a - 1)) / (a + b - 2);
  const density = (x: number): number =>
    exp((a - 1) * log1p((x - mode) / mode) + (b - 1) * log1p((mode - x) / (n - mode)));
  const reach = Math.sqrt(0.15);
  return onRanks(
    firstWhere(1, rank, (i) => density(i) > 10 * NEGLIGIBLE),
    firstWhere(rank, n, (i) => density(i) < 10 * NEGLIGIBLE),
    (i) => 5 * density(i - 0.5 - reach) + 8 * density(i - 0.5) + 5 * density(i - 0.5 + reach),
  );
}

/** Harrell and Davis (1982). */
export function harrellDavisWeights(tail: TailCount): RankWeights {
  const { scenarios: n, probability, rank } = tail;
  const a = probability * (n + 1);
  const b = (1 - probability) * (n + 1);
  if (rankDeviation(tail) >= SMOOTH) return betaWeights(n, a, b, rank);
  // Each side takes its own tail of the beta law, so that small weights are not differences of numbers near 1.
  const below = (i: number): number => betainc(i / n, a, b);
  const above = (i: number): number => betainc(i / n, a, b, true, true);
  const from = firstWhere(1, rank, (i) => below(i) > NEGLIGIBLE);
  const to = firstWhere(rank, n, (i) => above(i) < NEGLIGIBLE);
  let previous = below(from - 1);
  return onRanks(from, to, (i) => {
    const cumulative = i < rank ? below(i) : -above(i);
    const weight = (i === rank ? 1 : 0) + cumulative - previous;
    previous = cumulative;
    return weight;
  });
}

export interface KernelShape {
  /** The weight at a distance of d bandwidths, up to `reach`. */
  weight: (d: number) => number;
  reach: number;
  /** In bandwidths. */
  deviation: number;
}

/**
 * A kernel centred on rank ⌈N·p⌉, with its bandwidth in ranks. Where it runs off the sample, it is cut and rescaled.
 */
export function kernelWeights({ rank, scenarios }: TailCount, shape: KernelShape, bandwidth: number): RankWeights {
  const reach = Math.floor(shape.reach * bandwidth * (1 + 1e-12));
  return onRanks(Math.max(rank - reach, 1), Math.min(rank + reach, scenarios), (i) =>
    shape.weight(Math.abs(i - rank) / bandwidth),
  );
}

/**
 * The ranks, from 1, whose values enclose the true quantile with at most 2.5% of error on each side, by the
 * binomial law. An end that lies beyond the sample is null.
 */
export function intervalRanks({ scenarios: n, probability }: TailCount): [number | null, number | null] {
  const atLeast = (rank: number): number => (rank > n ? 0 : betainc(probability, rank, n - rank + 1));
  const low = firstWhere(1, n + 1, (rank) => atLeast(rank) < 0.975) - 1;
  const high = firstWhere(1, n + 1, (rank) => atLeast(rank) <= 0.025);
  return [low >= 1 ? low : null, high <= n ? high : null];
}

/** Σ weight · (from − value), where `sorted` starts at rank `start`. */
export function weightedDrop({ first, weights }: RankWeights, from: number, sorted: Float64Array, start = 0): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * (from - sorted[first - start + i]);
  return total;
}

/** The sampling variance of Σ weight · value over n independent draws, from its empirical influence function. */
export function weightedVariance({ first, weights }: RankWeights, sorted: Float64Array, n: number): number {
  let influence = 0;
  let total = 0;
  let squares = 0;
  for (let i = weights.length - 1; i >= 0; i--) {
    const rank = first + i;
    influence += weights[i] * ((sorted[rank + 1] ?? sorted[rank]) - sorted[rank]);
    const draws = i === 0 ? first + 1 : 1;
    total += draws * influence;
    squares += draws * square(influence);
  }
  return Math.max(squares - square(total) / n, 0);
}
