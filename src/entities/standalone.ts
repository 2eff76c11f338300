import type { Group } from "../engine/group.js";
import { solvencyOf } from "../engine/results.js";
import { taxStep } from "../model/rule.js";
import { evaluate } from "../numerics/piecewise.js";
import { endOf, type RankWeights, weightedDrop } from "../numerics/rank-weights.js";
import { rankLowest, type Tail, tailsOf, tolerance } from "../numerics/ranking.js";

/** A node in the economic view, with all that it owns, in its own currency. For the law's view, see `Position`. */
export interface EconomicPosition {
  /** Its NAV in the base case, with what its children pass up and before its own transfer rule. */
  nav: number;
  /**
   * Its reported SCR if it is a legal entity that has one. Otherwise its standalone SCR under the headline method,
   * where a loss is positive, and net of its own tax relief.
   */
  scr: number;
  /** `nav` / `scr`, so that 1.5 is 150%; null unless the SCR is above 0. */
  ratio: number | null;
}

/** The SCR that the model reports for a node below the root, in the node's currency. The root stands for the group. */
export function reportedScr({ model, nodes, root }: Group, node: number): number | undefined {
  return node === root ? undefined : model.solvency?.entities.find(({ id }) => id === nodes[node].id)?.scr;
}

/** Turns a node's NAVs into NAVs after its own tax step. */
export function applyTax(group: Group, node: number, navs: Float64Array): Float64Array {
  const { rule } = group.model.nodes[node];
  const tax = taxStep(rule, group.nodes[node].base.nav);
  if (rule.taxRate > 0) for (let row = 0; row < navs.length; row++) navs[row] = evaluate(tax, navs[row]);
  return navs;
}

/** The least NAV that is at least `level` after the node's own tax step, which never falls as the NAV rises. */
export function beforeTax(group: Group, node: number, level: number): number {
  const { rule } = group.model.nodes[node];
  if (!(rule.taxRate > 0)) return level;
  const tax = taxStep(rule, group.nodes[node].base.nav);
  let [under, reaching] = [-Number.MAX_VALUE / 2, Number.MAX_VALUE / 2];
  for (let middle = 0; middle > under && middle < reaching; middle = (under + reaching) / 2) {
    if (evaluate(tax, middle) < level) under = middle;
    else reaching = middle;
  }
  return reaching;
}

/** A node's position, from its lowest NAVs after tax in ascending order. */
export function positionFrom(group: Group, node: number, sorted: Float64Array, weights: RankWeights): EconomicPosition {
  const { base, scale } = group.nodes[node];
  const scr = reportedScr(group, node) ?? weightedDrop(weights, base.nav, sorted);
  return { nav: base.nav, scr, ratio: solvencyOf(base.nav, scr, tolerance(base.nav, scale)).ratio };
}

/** A node's position and its own tail, from its NAV after tax in every scenario. */
export function economicPosition(
  group: Group,
  node: number,
  afterTax: Float64Array,
  weights: RankWeights,
): EconomicPosition & { tail: Tail } {
  const ranking = rankLowest(afterTax, endOf(weights), group.nodes[node].scale);
  return { ...positionFrom(group, node, ranking.sorted, weights), tail: tailsOf(ranking, weights)[0] };
}
