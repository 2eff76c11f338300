import type { Group } from "../engine/group.js";
import { headlineWeights } from "../engine/study.js";
import { applyTax, type EconomicPosition, economicPosition } from "../entities/standalone.js";
import { type Tail, tolerance } from "../numerics/ranking.js";
import type { LiveGroup } from "../whatif/live.js";

/** An entity in its own currency and its own order of scenarios, after its own tax step. */
export interface EntityPosition extends EconomicPosition {
  /** The fraction of scenarios in which its NAV after tax ends below zero. */
  belowZero: number;
  /** The fraction in which that NAV ends below its target ratio times this `scr`; null if it has no target. */
  belowTarget: number | null;
}

/** A position with what the search needs to tell how a move would change its SCR. */
export interface Standing extends EntityPosition {
  /** The scenarios and weights behind `scr`, from the entity's own order. */
  tail: Tail;
}

/**
 * The standing of each entity in `group`, in the order asked. `group` is that of `live` or a changed copy of it, and
 * `ratio` is the entity's target.
 */
export function standingsOf(
  live: LiveGroup,
  group: Group,
  entities: readonly { node: number; ratio?: number }[],
): Standing[] {
  const weights = headlineWeights(live.study);
  const standings: Standing[] = [];
  live.eachNav(
    group,
    entities.map(({ node }) => node),
    (node, navs) => {
      const { scale } = group.nodes[node];
      const position = economicPosition(group, node, applyTax(group, node, navs), weights);
      const under = (level: number): number => {
        // Plans end exactly on their targets, where rounding must not decide.
        const limit = level - 1e3 * tolerance(level, scale);
        let count = 0;
        for (let row = 0; row < navs.length; row++) if (navs[row] < limit) count++;
        return count / navs.length;
      };
      const k = entities.findIndex((entity) => entity.node === node);
      const { ratio } = entities[k];
      standings[k] = {
        ...position,
        belowZero: under(0),
        belowTarget: ratio === undefined ? null : under(ratio * position.scr),
      };
    },
  );
  return standings;
}
