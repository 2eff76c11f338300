import { headlineWeights, type Study } from "../engine/study.js";
import type { VariantScanner } from "../engine/variants.js";
import { applyTax, beforeTax, type EconomicPosition, positionFrom } from "../entities/standalone.js";
import { tolerance } from "../numerics/ranking.js";

/** An entity in its own currency and its own order of scenarios, after its own tax step. */
export interface EntityPosition extends EconomicPosition {
  /** The fraction of scenarios in which its NAV after tax ends below zero. */
  belowZero: number;
  /** The fraction in which that NAV ends below its target ratio times this `scr`; null if it has no target. */
  belowTarget: number | null;
}

/** How some nodes stand, by node. */
export interface Standings {
  positions: ReadonlyMap<number, EntityPosition>;
  /** Their lowest NAVs before tax, in ascending order. */
  tails: ReadonlyMap<number, Float64Array>;
}

/** Plans end exactly on their targets, where rounding must not decide. In multiples of the engine's tolerance. */
const ON_THE_LEVEL = 1e3;

/** The lowest NAVs of some nodes of a study's group, by node. */
export async function tailsAt(
  study: Study,
  scanner: VariantScanner,
  nodes: readonly number[],
): Promise<Map<number, Float64Array>> {
  const { sorted } = await scanner(study, nodes.length > 0 ? [{ group: study.group, nodes }] : []);
  return new Map(nodes.map((node, slot) => [node, sorted[0][slot]]));
}

/**
 * The standing of some nodes of a study's group, from full aggregations. `ratio` is a node's target. One pass finds the
 * SCRs, and another counts the scenarios below the levels that follow from them, so no node's NAVs are kept.
 */
export async function standingsOf(
  study: Study,
  scanner: VariantScanner,
  entities: readonly { node: number; ratio?: number }[],
): Promise<Standings> {
  const { group, scenarios } = study;
  const ratios = new Map(entities.map(({ node, ratio }) => [node, ratio]));
  const tails = await tailsAt(study, scanner, [...ratios.keys()]);
  const found = [...tails].map(([node, sorted]) => {
    const position = positionFrom(group, node, applyTax(group, node, sorted.slice()), headlineWeights(study));
    const ratio = ratios.get(node);
    const limits = [0, ...(ratio === undefined ? [] : [ratio * position.scr])].map((level) =>
      beforeTax(group, node, level - ON_THE_LEVEL * tolerance(level, group.nodes[node].scale)),
    );
    return { node, position, tallies: limits.map((limit) => ({ node, intervals: [[-Infinity, limit] as const] })) };
  });
  const all = found.flatMap(({ tallies }) => tallies);
  const { counts } = await scanner(study, [], all);
  const shares = new Map(all.map((tally, k) => [tally, counts[k] / scenarios.count]));
  const positions = found.map(({ node, position, tallies }): [number, EntityPosition] => {
    const [belowZero, belowTarget = null] = tallies.map((tally) => shares.get(tally) as number);
    return [node, { ...position, belowZero, belowTarget }];
  });
  return { positions: new Map(positions), tails };
}
