import type { Group } from "../engine/group.js";
import type { ChangeValue } from "../model/changes.js";
import type { Model, Plan } from "../model/model.js";
import { throughChain } from "../model/rule.js";
import type { Rule } from "../model/rule-fields.js";
import { ON_NUMBERS } from "../model/rule-steps.js";
import { ruleAfterDividend } from "./dividend.js";

/** One way for capital to move. Its amount is in the model's currency at base rates. */
export interface Channel {
  /** Capital from outside, the group's own dividend, or a move along a holding. */
  kind: "raise" | "payout" | "injection" | "dividend";
  /** The root, the node that is given an injection, or the one that declares a dividend. */
  node: number;
  /** Who gets what share of the amount, of which `cost` is lost on the way. */
  legs: { from: number; to: number; share: number; cost: number; limit: number }[];
  limit: number;
  /** What one unit adds to each own balance sheet. */
  effects: [node: number, amount: number][];
}

/** An amount for each channel. */
export type Flows = readonly number[];

/** Whether any surplus, however large, would pass the rule. */
function canPay(rule: Rule): boolean {
  return rule.schedule !== null || throughChain(ON_NUMBERS, rule, "surplus", Number.MAX_VALUE) > 0;
}

/** The first channel is the one to or from outside. */
export function channelsOf(group: Group, { objective, links }: Plan): Channel[] {
  const { nodes, root, model } = group;
  const leg = (from: number, to: number, share: number): Channel["legs"][number] => {
    const { cost = 0, limit = Infinity } =
      links.find((link) => link.from === nodes[from].id && link.to === nodes[to].id) ?? {};
    return { from, to, share, cost, limit };
  };
  const channel = (kind: Channel["kind"], node: number, legs: Channel["legs"]): Channel => ({
    kind,
    node,
    legs,
    limit: Math.min(...legs.map(({ from, share, limit }) => (limit * nodes[from].exchange.base) / share)),
    effects: [[legs[0].from, -1], ...legs.map(({ to, share, cost }): [number, number] => [to, share * (1 - cost)])],
  });
  const isRaise = objective === "raise";
  return [
    { kind: isRaise ? "raise" : "payout", node: root, legs: [], limit: Infinity, effects: [[root, isRaise ? 1 : -1]] },
    ...group.upward.slice(0, -1).flatMap((i) => {
      const { rule, owners } = model.nodes[i];
      const up = nodes[i].links.map(({ owner }, k) => leg(i, owner, owners[k].share));
      return [
        ...(canPay(rule) ? [channel("dividend", i, up)] : []),
        ...up.map(({ to }) => channel("injection", i, [leg(to, i, 1)])),
      ];
    }),
  ];
}

/**
 * The changes that make the planned model. A dividend lowers its payer's TNAV by as much, so its rule moves too.
 * `model` may be the group's under a stress: moves are still converted at the rates before it.
 */
export function plannedChanges(
  { nodes }: Group,
  channels: readonly Channel[],
  flows: Flows,
  model: Model,
): Record<string, ChangeValue> {
  const changes: Record<string, ChangeValue> = {};
  const added = nodes.map(() => 0);
  channels.forEach(({ kind, node, effects }, k) => {
    for (const [i, amount] of effects) added[i] += (amount * flows[k]) / nodes[i].exchange.base;
    if (kind !== "dividend" || flows[k] === 0) return;
    const { id, rule } = model.nodes[node];
    for (const [field, value] of ruleAfterDividend(rule, flows[k] / nodes[node].exchange.base))
      changes[`${id}.${field}`] = value;
  });
  for (const [i, { id, sheet }] of model.nodes.entries())
    if (added[i] !== 0) changes[`${id}.nav`] = (sheet?.nav ?? 0) + added[i];
  return changes;
}
