import { effectiveShares } from "../engine/group.js";
import { headlineOf, standaloneScr } from "../engine/headline.js";
import type { GroupFigures } from "../engine/results.js";
import type { Scanner } from "../engine/scan.js";
import { type Study, withModel } from "../engine/study.js";
import { hasTaxOrFullDeficit, withoutRestrictions } from "../model/rule.js";
import type { Rule } from "../model/rule-fields.js";
import { FUNGIBLE } from "../model/rule-fields.js";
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

/** The group's figures with every rule replaced. */
export async function figuresUnder(
  study: Study,
  scanner: Scanner,
  replace: (rule: Rule) => Rule,
): Promise<GroupFigures> {
  const { model, root } = study.group;
  const changed = withModel(study, {
    ...model,
    nodes: model.nodes.map((node) => ({ ...node, rule: replace(node.rule) })),
  });
  return headlineOf(changed, await scanner(changed, [root])).figures;
}

/** The levels that lead to `scr`, the group's SCR as modelled. It takes one or two further scans of the scenarios. */
export async function waterfallOf(study: Study, scanner: Scanner, scr: number): Promise<Waterfall> {
  const { model, nodes } = study.group;
  const shares = effectiveShares(study.group);
  // Without rules the hierarchy is a weighted sum, so every balance sheet can stand directly under one root.
  const top = { id: "\0", owners: [], currency: model.currency, rule: FUNGIBLE };
  const flat = withModel(study, {
    ...model,
    nodes: [
      ...model.nodes.map((node, i) => ({ ...node, owners: [{ id: top.id, share: shares[i] }], rule: FUNGIBLE })),
      top,
    ],
  });
  const scanned = await scanner(flat, flat.group.upward);
  const alone = nodes.map(({ exchange }, i) => exchange.base * standaloneScr(study, scanned, i));
  const fungible = headlineOf(flat, scanned).figures.scr;
  const hasTax = model.nodes.some(({ rule }) => hasTaxOrFullDeficit(rule));
  return {
    standalone: totalOf(alone, (amount) => amount),
    atShare: totalOf(alone, (amount, i) => shares[i] * amount),
    fungible,
    unrestricted: hasTax ? (await figuresUnder(study, scanner, withoutRestrictions)).scr : fungible,
    group: scr,
  };
}
