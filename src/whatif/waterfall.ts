import { effectiveShares } from "../engine/group.js";
import { headlineOf, standaloneScr } from "../engine/headline.js";
import type { Scanner } from "../engine/scan.js";
import { type Study, withModel } from "../engine/study.js";
import type { Model } from "../model/model.js";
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

/** The model with every node's rule replaced. */
export function withEveryRule(model: Model, replace: (rule: Rule) => Rule): Model {
  return { ...model, nodes: model.nodes.map((node) => ({ ...node, rule: replace(node.rule) })) };
}

async function unrestrictedScr(study: Study, scanner: Scanner): Promise<number> {
  const changed = withModel(study, withEveryRule(study.group.model, withoutRestrictions));
  return headlineOf(changed, await scanner(changed, [changed.group.root])).figures.scr;
}

/** The steps from the balance sheets' own SCRs to the group's, which is `scr`. */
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
    unrestricted: hasTax ? await unrestrictedScr(study, scanner) : fungible,
    group: scr,
  };
}
