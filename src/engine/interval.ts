import { pow } from "../numerics/elementary.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import type { TailCount } from "../numerics/tail-count.js";
import { type Estimators, THIN_TAIL } from "./estimators.js";

const Z_975 = 1.959963984540054;

/** The lowest and the highest SCR that the scenarios allow. An end that lies beyond them is null. */
export type Interval = [low: number | null, high: number | null];

/** The 95% interval of a quantile's loss. `navAt` gives the NAV at a rank counted from 0. */
export function quantileInterval({ interval }: Estimators, base: number, navAt: (rank: number) => number): Interval {
  const [worse, better] = interval.map((rank) => (rank === null ? null : base - navAt(rank - 1)));
  return [better, worse];
}

/** The value of a studentized mean that Hall's (1992) cubic, which removes the mean's skewness, takes to `normal`. */
function skewedQuantile(normal: number, skewness: number): number {
  const shifted = normal - skewness / 6;
  const cube = 1 + skewness * shifted;
  const root = Math.sign(cube) * pow(Math.abs(cube), 1 / 3);
  // This is 3 (root − 1) / skewness, in a form that holds at a skewness of 0.
  return (3 * shifted) / (root * root + root + 1);
}

/** How far below and above its estimate the TVaR may lie. Its error is that of the mean excess over the VaR. */
function tailMeanMargins({ size, scenarios }: TailCount, sorted: Float64Array): [below: number, above: number] {
  const beyond = Math.min(Math.floor(size), sorted.length - 1);
  const worst = sorted[beyond] - sorted[0];
  if (worst === 0) return [0, 0];
  // Excesses are in units of the worst, so that their cubes cannot overflow.
  let [total, squares, cubes] = [0, 0, 0];
  for (let rank = 0; rank < beyond; rank++) {
    const excess = (sorted[beyond] - sorted[rank]) / worst;
    total += excess;
    squares += excess * excess;
    cubes += excess * excess * excess;
  }
  const mean = total / scenarios;
  const second = squares - total * mean;
  const third = cubes - 3 * mean * squares + 2 * total * mean * mean;
  const skewness = third / (second * Math.sqrt(second));
  // A sample that is too low lacks its largest losses, so its variance is too low too: the worst excess counts twice.
  return [
    (worst / size) * Math.sqrt(second) * skewedQuantile(Z_975, skewness),
    -(worst / size) * Math.sqrt(second + 1) * skewedQuantile(-Z_975, skewness),
  ];
}

/** The 95% interval of the SCR: from order statistics under var, and corrected for skewness under tvar. */
export function scrInterval(estimators: Estimators, base: number, sorted: Float64Array): Interval {
  const { measure, quantile, tail } = estimators;
  if (measure === "var") return quantileInterval(estimators, base, (rank) => sorted[rank]);
  if (tail.size < 2) return [null, null];
  const scr = weightedDrop(quantile, base, sorted);
  const [below, above] = tailMeanMargins(tail, sorted);
  // A TVaR is never below its VaR. In a thin tail the VaR is itself uncertain, so its own lower end is the bound.
  const leastRank = tail.size < THIN_TAIL ? estimators.interval[1] : tail.rank;
  const least = leastRank === null || leastRank > sorted.length ? -Infinity : base - sorted[leastRank - 1];
  return [Math.max(scr - below, Math.min(least, scr)), scr + above];
}
