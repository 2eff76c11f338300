import { weightedDrop, weightedVariance } from "../numerics/rank-weights.js";
import type { Estimators } from "./estimators.js";

const Z_975 = 1.959963984540054;

/** The 95% interval of the SCR: from order statistics under var, and asymptotic under tvar. */
export function scrInterval(
  { measure, interval, quantile, tail }: Estimators,
  base: number,
  sorted: Float64Array,
): [number | null, number | null] {
  if (measure === "var") {
    const [worse, better] = interval.map((rank) => (rank === null ? null : base - sorted[rank - 1]));
    return [better, worse];
  }
  if (tail.size < 2) return [null, null];
  const scr = weightedDrop(quantile, base, sorted);
  const margin = Z_975 * Math.sqrt(weightedVariance(quantile, sorted, tail.scenarios));
  return [scr - margin, scr + margin];
}
