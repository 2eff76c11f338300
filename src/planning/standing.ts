import type { Group } from "../engine/group.js";
import { solvencyOf } from "../engine/results.js";
import { headlineWeights } from "../engine/study.js";
import { taxStep } from "../model/rule.js";
import { evaluate } from "../numerics/piecewise.js";
import { endOf, weightedDrop } from "../numerics/rank-weights.js";
import { rankLowest, type Tail, tailsOf, tolerance } from "../numerics/ranking.js";
import type { LiveGroup } from "../whatif/live.js";

/** An entity in its own currency and its own order of scenarios, after its own tax step. */
export interface EntityPosition {
  /** Its NAV in the base case, with what its children pass up and before its own transfer rule. */
  nav: number;
  /** Its standalone SCR under the headline method. A loss is positive, and net of its own tax relief. */
  scr: number;
  /** `nav` / `scr`, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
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

/** Turns a node's NAVs into NAVs after its own tax step. */
export function applyTax(group: Group, node: number, navs: Float64Array): Float64Array {
  const { rule } = group.model.nodes[node];
  const tax = taxStep(rule, group.nodes[node].base.nav);
  if (rule.taxRate > 0) for (let row = 0; row < navs.length; row++) navs[row] = evaluate(tax, navs[row]);
  return navs;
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
      const {
        base: { nav },
        scale,
      } = group.nodes[node];
      const ranking = rankLowest(applyTax(group, node, navs), endOf(weights), scale);
      const scr = weightedDrop(weights, nav, ranking.sorted);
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
        nav,
        scr,
        ratio: solvencyOf(nav, scr, tolerance(nav, scale)).ratio,
        belowZero: under(0),
        belowTarget: ratio === undefined ? null : under(ratio * scr),
        tail: tailsOf(ranking, weights)[0],
      };
    },
  );
  return standings;
}
