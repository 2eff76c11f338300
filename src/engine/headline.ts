import { Diagnostics } from "../model/faults.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { type Ranking, type Tail, tailsOf } from "../numerics/ranking.js";
import { bitingFramesOf } from "./attribute.js";
import { lossesIn } from "./losses.js";
import type { GroupFigures, Standalone } from "./results.js";
import { groupFigures } from "./run.js";
import { rootRanking, type Scan, scan } from "./scan.js";
import { headlineWeights, type Study } from "./study.js";

/** The group's figures under the headline method, and the tail behind them, without any attribution. */
export interface Headline {
  figures: GroupFigures;
  ranking: Ranking;
  tail: Tail;
}

/** The group's own funds, SCR, surplus and ratio. Without `scanned`, it makes its own pass over the scenarios. */
export function headlineOf(
  study: Study,
  scanned: Scan = scan(study.group, study.scenarios, study.estimators, { wanted: [study.group.root] }),
): Headline {
  const { group, settings } = study;
  const { base } = group.nodes[group.root];
  const ranking = rootRanking(study, scanned);
  const [tail] = tailsOf(ranking, headlineWeights(study));
  const scr =
    settings.method === "biting"
      ? lossesIn(group, bitingFramesOf(study, tail))[group.root].nav
      : weightedDrop(headlineWeights(study), base.nav, ranking.sorted);
  return { figures: groupFigures(study, scr, ranking.sorted, new Diagnostics()), ranking, tail };
}

/** A node's SCR in its own order, under the headline method. */
export function standaloneScr({ settings }: Study, scanned: Scan, node: number): number {
  const { scr, smoothedScr } = scanned.standalone.get(node) as Standalone;
  return settings.method === "quantile" ? scr : smoothedScr;
}
