import { type Histogram, histogramOf } from "../numerics/histogram.js";
import { rankLowest, tailsOf } from "../numerics/ranking.js";
import { scenarioId } from "../scenarios/scenarios.js";
import type { Scan } from "./scan.js";
import { headlineWeights, type Study } from "./study.js";

/** The group's losses, and the headline method's weights on the worst of them, from the worst on. */
export interface Distribution {
  losses: Histogram;
  weights: { rank: number; loss: number; weight: number }[];
}

const MOST_POINTS = 160;

export function distributionOf(study: Study, { rootNav, rootLast }: Scan): Distribution {
  const { group, estimators } = study;
  const { base, scale } = group.nodes[group.root];
  const { sorted } = rankLowest(rootNav, estimators.rootDepth, scale, rootLast);
  const { first, weights } = headlineWeights(study);
  const heaviest = weights.reduce((most, weight) => Math.max(most, weight));
  const visible = Array.from(weights, (weight, i) => ({
    rank: first + i + 1,
    loss: base.nav - sorted[first + i],
    weight,
  })).filter(({ weight }) => weight > heaviest / 1000);
  const step = Math.ceil(visible.length / MOST_POINTS);
  return {
    losses: histogramOf(
      rootNav.map((nav) => base.nav - nav),
      [visible[visible.length - 1].loss, base.nav - sorted[estimators.tail.rank - 1]],
    ),
    weights: visible.filter((_, i) => i % step === 0),
  };
}

/** A scenario with weight in the group's tail, or `count` scenarios that tie. The weights are those of all together. */
export interface TailRow {
  id: string | null;
  count: number;
  rank: number;
  nav: number;
  smoothed: number;
  quantile: number;
}

/** A tie of more scenarios than this is one row. */
const LISTED_TIE = 1000;

export function tailRows({ group, scenarios, estimators }: Study, { rootNav, rootLast }: Scan): TailRow[] {
  const ranking = rankLowest(rootNav, estimators.rootDepth, group.nodes[group.root].scale, rootLast);
  const [smoothed, quantile] = tailsOf(ranking, estimators.smoothed, estimators.quantile);
  const merged = new Set<number>();
  const rows: TailRow[] = [];
  let at = 0;
  smoothed.rows.forEach((row, i) => {
    while (ranking.rows[at] !== row) at++;
    const start = ranking.tieStart[at];
    const count = ranking.tieSize[start] > LISTED_TIE ? ranking.tieSize[start] : 1;
    if (merged.has(start)) return;
    if (count > 1) merged.add(start);
    rows.push({
      id: count > 1 ? null : scenarioId(scenarios, row),
      count,
      rank: start + 1,
      nav: rootNav[row],
      smoothed: count * smoothed.weights[i],
      quantile: count * quantile.weights[i],
    });
  });
  return rows.sort((a, b) => a.rank - b.rank);
}
