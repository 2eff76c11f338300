import { log } from "./elementary.js";

/** The extreme value index ξ of a lower tail: 1/α for a Pareto law of shape α, 0 for an exponential one. */
export interface TailShape {
  shape: number;
  standardError: number;
  /** How many of the lowest values it rests on. */
  count: number;
}

/** The mean of rank × spacing over a run of ranks, which a power tail makes proportional to rank^−ξ. */
interface Stretch {
  /** The last rank, from 1, that the run reads. */
  end: number;
  logRank: number;
  /** It is −Infinity where all the values tie. */
  logSpacing: number;
  /** One over the variance of `logSpacing`. */
  weight: number;
}

const LEAST_RUN = 3;
const GROWTH = 0.4;
/** The fewest values that are fitted, which make five runs. */
export const LEAST_COUNT = 18;
/** A fit is rejected where its χ² lies this many deviations above its mean. */
const MISFIT = 4;

/** How many of the lowest of `count` values the estimate reads: deeper is steadier, but less of a tail. */
export function shapeDepth(count: number): number {
  return Math.floor(Math.min(4 * Math.sqrt(count), count / 10));
}

function stretchesOf(sorted: Float64Array, depth: number, noise: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let first = 1; ; ) {
    const length = Math.max(LEAST_RUN, Math.floor(GROWTH * first));
    const end = first + length;
    if (end > depth) return stretches;
    let harmonic = 0;
    for (let rank = first; rank < end; rank++) harmonic += 1 / rank;
    const spacing = sorted[end - 1] - sorted[first - 1];
    stretches.push({
      end,
      logRank: log(length / harmonic),
      // The logarithm of a mean of n exponential draws has a mean near −1/2n, and a variance near 1/(n − 1/2).
      logSpacing: spacing > noise ? log(spacing / harmonic) + 1 / (2 * length) : -Infinity,
      weight: length - 0.5,
    });
    first = end;
  }
}

/** The weighted line through the stretches, or null if they do not lie on one. */
function fitted(stretches: readonly Stretch[]): TailShape | null {
  const total = (term: (stretch: Stretch) => number): number =>
    stretches.reduce((sum, stretch) => sum + stretch.weight * term(stretch), 0);
  const weight = total(() => 1);
  const meanX = total(({ logRank }) => logRank) / weight;
  const meanY = total(({ logSpacing }) => logSpacing) / weight;
  const x = ({ logRank }: Stretch): number => logRank - meanX;
  const y = ({ logSpacing }: Stretch): number => logSpacing - meanY;
  const spread = total((one) => x(one) * x(one));
  const slope = total((one) => x(one) * y(one)) / spread;
  const misfit = total((one) => y(one) * y(one)) - slope * slope * spread;
  const freedom = stretches.length - 2;
  const shape = -slope;
  const count = stretches[stretches.length - 1].end;
  // The ranks' own probabilities are random too, which adds to the scatter and to the error of a heavy tail.
  const heavy = Math.max(shape, 0);
  if (misfit > (freedom + MISFIT * Math.sqrt(2 * freedom)) * (1 + Math.min(heavy * heavy, 1))) return null;
  return { shape, standardError: Math.sqrt((1 + 2 * heavy * (1 + heavy)) / spread), count };
}

/**
 * Estimates ξ from the spacings of the `depth` lowest values, in ascending order, so that neither a shift nor a scale
 * changes it (after Beirlant and others, 1999). It reads as deep as one power law fits, and stops short of a kink, a
 * gap, or values that tie within `noise`. It is null if that leaves too few, as where the lowest values are capped.
 */
export function tailShape(sorted: Float64Array, depth: number, noise: number): TailShape | null {
  const stretches = stretchesOf(sorted, depth, noise);
  const tied = stretches.findIndex(({ logSpacing }) => logSpacing === -Infinity);
  for (let used = tied < 0 ? stretches.length : tied; stretches[used - 1]?.end >= LEAST_COUNT; used--) {
    const shape = fitted(stretches.slice(0, used));
    if (shape) return shape;
  }
  return null;
}
