import { type Histogram, histogramOf, subtractedFrom } from "../numerics/histogram.js";
import { tailsOf, tieStartsOf } from "../numerics/ranking.js";
import { scenarioId } from "../scenarios/scenarios.js";
import { rootRanking, type Scan } from "./scan.js";
import { headlineWeights, type Study } from "./study.js";

/** What a chart of the group's losses needs. A loss is own funds less the root's NAV, in the model's currency. */
export interface Distribution {
  /** The losses in all scenarios, with gains below zero. The most extreme at each end may lie outside the bins. */
  losses: Histogram;
  /**
   * The headline method's weights on ranks, from the worst on; under `biting` they are the smoothed ones. Tiny weights
   * are left out and a long list is thinned, so they need not sum to 1.
   */
  weights: {
    /** 1 is the group's worst scenario. */
    rank: number;
    /** The group's loss at that rank. */
    loss: number;
    /** The fraction of the whole weight that this one rank carries, before ties share theirs. */
    weight: number;
  }[];
}

const MOST_POINTS = 160;

/** The histogram of the group's losses and the weights on its tail, from a scan of the same study. */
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
    losses: histogramOf(subtractedFrom(base.nav, scanned.rootNav), [
      visible[visible.length - 1].loss,
      base.nav - sorted[estimators.tail.rank - 1],
    ]),
    weights: visible.filter((_, i) => i % step === 0),
  };
}

/**
 * A scenario with weight in the group's tail, or a large tie. Σ weight · (own funds − `nav`) over the rows is the SCR.
 */
export interface TailRow {
  /**
   * The scenario's id, or its position from 1 if there are no ids. It is null for a row that stands for a whole tie.
   */
  id: string | null;
  /** The scenarios in this row: 1, unless more than 1,000 tie. */
  count: number;
  /** 1 is the group's worst scenario. Tied scenarios all have the first rank of their tie. */
  rank: number;
  /** The root's NAV in the scenario, in the model's currency. */
  nav: number;
  /** The weight in the smoothed SCR, of all `count` scenarios together. The rows' weights sum to 1. */
  smoothed: number;
  /** The same for the quantile SCR. Under VaR it is 0 except at the quantile and in a tie with it. */
  quantile: number;
}

/** A tie of more scenarios than this is one row. */
const LISTED_TIE = 1000;

/** The scenarios behind the smoothed and quantile SCRs, worst first, so that a reader can work both out again. */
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
