import { type Histogram, histogramOf } from "../numerics/histogram.js";
import { tailsOf, tieStartsOf } from "../numerics/ranking.js";
import { scenarioId } from "../scenarios/scenarios.js";
import { rootRanking, type Scan } from "./scan.js";
import { headlineWeights, type Study } from "./study.js";

/** The group's losses, and the headline method's weights on the worst of them, from the worst on. */
export interface Distribution {
  losses: Histogram;
  weights: { rank: number; loss: number; weight: number }[];
}

const MOST_POINTS = 160;

export function distributionOf(study: Study, scanned: Scan): Distribution {
  const { group, estimators } = study;
  const { base } = group.nodes[group.root];
  const { sorted } = rootRanking(study, scanned);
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
      scanned.rootNav.map((nav) => base.nav - nav),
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

export function tailRows(study: Study, scanned: Scan): TailRow[] {
  const { scenarios, estimators } = study;
  const ranking = rootRanking(study, scanned);
  const [smoothed, quantile] = tailsOf(ranking, estimators.smoothed, estimators.quantile);
  const merged = new Set<number>();
  const rows: TailRow[] = [];
  const starts = tieStartsOf(ranking, smoothed);
  smoothed.rows.forEach((row, i) => {
    const start = starts[i];
    const count = ranking.tieSize[start] > LISTED_TIE ? ranking.tieSize[start] : 1;
    if (merged.has(start)) return;
    if (count > 1) merged.add(start);
    rows.push({
      id: count > 1 ? null : scenarioId(scenarios, row),
      count,
      rank: start + 1,
      nav: scanned.rootNav[row],
      smoothed: count * smoothed.weights[i],
      quantile: count * quantile.weights[i],
    });
  });
  return rows.sort((a, b) => a.rank - b.rank);
}
