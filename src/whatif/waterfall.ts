import type { Passes } from "../engine/all-passes.js";
import { compile } from "../engine/compile.js";
import { effectiveShares, type Group } from "../engine/group.js";
import { standaloneScr } from "../engine/headline.js";
import type { Scan } from "../engine/scan.js";
import { headlineWeights, type Study } from "../engine/study.js";
import { variantFigures } from "../engine/variant-figures.js";
import { type Variant, variantOf } from "../engine/variants.js";
import { hasTaxOrFullDeficit, withoutRestrictions } from "../model/rule.js";
import type { Rule } from "../model/rule-fields.js";
import { FUNGIBLE } from "../model/rule-fields.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { totalOf } from "../numerics/statistics.js";

/** Levels of capital, in the model's currency, from the balance sheets alone to the group. */
export interface Waterfall {
  /** The sum of the SCRs of all own balance sheets, each taken alone: after instruments, at 100% and at base rates. */
  standalone: number;
  /** The same sum with each balance sheet at the group's share, through every chain of ownership. */
  atShare: number;
  /** The group's SCR with no rule at all. Its gap to `atShare` is diversification, net of any translation risk. */
  fungible: number;
  /** The group's SCR with tax rates and `fullDeficit`, but no profit or loss share, limit or schedule. */
  unrestricted: number;
  /** The group's SCR as modelled. It can be below `unrestricted`, since trapped capital is not there to be lost. */
  group: number;
}

const relaxed = new WeakMap<Group, { unrestricted: Variant; fungible: Variant }>();

/**
 * The group without its restrictions, and with no rule at all: one and the same variant, unless it has tax or
 * `fullDeficit`. A group always gets the same objects, so that a pass for them is made once.
 */
export function relaxedVariants(study: Study): { unrestricted: Variant; fungible: Variant } {
  const known = relaxed.get(study.group);
  if (known) return known;
  const { model } = study.group;
  const withEveryRule = (replace: (rule: Rule) => Rule): Variant =>
    variantOf(study, { ...model, nodes: model.nodes.map((node) => ({ ...node, rule: replace(node.rule) })) });
  const unrestricted = withEveryRule(withoutRestrictions);
  const hasTax = model.nodes.some(({ rule }) => hasTaxOrFullDeficit(rule));
  const variants = { unrestricted, fungible: hasTax ? withEveryRule(() => FUNGIBLE) : unrestricted };
  relaxed.set(study.group, variants);
  return variants;
}

/** The balance sheets of some nodes, each apart from what it owns. */
function sheetsApart({ group }: Study, nodes: readonly number[]): Variant {
  const { model } = group;
  const top = { id: "\0", owners: [], currency: model.currency, rule: FUNGIBLE };
  const apart = model.nodes.map((node) => ({ ...node, owners: [{ id: top.id, share: 1 }], rule: FUNGIBLE }));
  return { group: compile({ ...model, nodes: [...apart, top] }), nodes };
}

/** The nodes that own nothing, whose NAV is their own balance sheet, in upward order. */
export function leavesOf({ nodes, upward }: Group): number[] {
  return upward.filter((node) => nodes[node].children.length === 0);
}

/** The steps from the balance sheets' own SCRs to the group's, which is `scr`. `scanned` holds every leaf. */
export async function waterfallOf(study: Study, passes: Passes, scanned: Scan, scr: number): Promise<Waterfall> {
  const { group } = study;
  const shares = effectiveShares(group);
  const { unrestricted, fungible } = relaxedVariants(study);
  const owners = group.upward.filter((node) => group.nodes[node].hasSheet && group.nodes[node].children.length > 0);
  const apart = owners.length > 0 ? [sheetsApart(study, owners)] : [];
  const { sorted } = await passes.variants(study, [unrestricted, fungible, ...apart]);
  const alone = group.nodes.map(() => 0);
  for (const node of leavesOf(group)) alone[node] = standaloneScr(study, scanned, node);
  for (const [k, node] of owners.entries())
    alone[node] = weightedDrop(headlineWeights(study), apart[0].group.nodes[node].base.nav, sorted[2][k]);
  const inCurrency = alone.map((amount, node) => group.nodes[node].exchange.base * amount);
  return {
    standalone: totalOf(inCurrency, (amount) => amount),
    atShare: totalOf(inCurrency, (amount, node) => shares[node] * amount),
    fungible: variantFigures(study, fungible, sorted[1][0]).scr,
    unrestricted: variantFigures(study, unrestricted, sorted[0][0]).scr,
    group: scr,
  };
}
