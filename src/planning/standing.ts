import { navsOf } from "../engine/stream.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { applyTax, type EconomicPosition, economicPosition } from "../entities/standalone.js";
import { tolerance } from "../numerics/ranking.js";

/** An entity in its own currency and its own order of scenarios, after its own tax step. */
export interface EntityPosition extends EconomicPosition {
  /** The fraction of scenarios in which its NAV after tax ends below zero. */
  belowZero: number;
  /** The fraction in which that NAV ends below its target ratio times this `scr`; null if it has no target. */
  belowTarget: number | null;
}

/** For the NAVs that one pass keeps. Further nodes wait for another. */
const NAV_BYTES = 192 * 2 ** 20;
/** Plans end exactly on their targets, where rounding must not decide. In multiples of the engine's tolerance. */
const ON_THE_LEVEL = 1e3;

/** Offers the NAV of some nodes in every scenario, from full aggregations that reuse nothing. */
export function eachNav(
  { group, scenarios }: Study,
  nodes: readonly number[],
  visit: (node: number, navs: Float64Array) => void,
): void {
  const size = Math.max(Math.floor(NAV_BYTES / 8 / scenarios.count), 1);
  for (let done = 0; done < nodes.length; done += size)
    for (const [node, navs] of navsOf(group, scenarios, nodes.slice(done, done + size))) visit(node, navs);
}

function shareUnder(navs: Float64Array, level: number, scale: number): number {
  const limit = level - ON_THE_LEVEL * tolerance(level, scale);
  let count = 0;
  for (let row = 0; row < navs.length; row++) if (navs[row] < limit) count++;
  return count / navs.length;
}

/** The standing of some nodes of a study's group, by node. `ratio` is a node's target. */
export function standingsOf(
  study: Study,
  entities: readonly { node: number; ratio?: number }[],
): Map<number, EntityPosition> {
  const { group } = study;
  const ratios = new Map(entities.map(({ node, ratio }) => [node, ratio]));
  const standings = new Map<number, EntityPosition>();
  eachNav(study, [...ratios.keys()], (node, navs) => {
    const { tail: _, ...position } = economicPosition(group, node, applyTax(group, node, navs), headlineWeights(study));
    const { scale } = group.nodes[node];
    const ratio = ratios.get(node);
    standings.set(node, {
      ...position,
      belowZero: shareUnder(navs, 0, scale),
      belowTarget: ratio === undefined ? null : shareUnder(navs, ratio * position.scr, scale),
    });
  });
  return standings;
}
