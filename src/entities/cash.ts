import type { Group } from "../engine/group.js";
import { isRisky } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import { type Perimeter, perimeterOf } from "./perimeter.js";

/** The nodes with a risk-free balance sheet, or none, that neither are nor lie below an insurer or a bank. */
export function cashNodes(group: Group, { homes }: Perimeter = perimeterOf(group)): number[] {
  const isFree: boolean[] = [];
  for (const node of group.upward.toReversed())
    isFree[node] =
      homes[node].every(({ kind }) => kind === "holding" || kind === "outside") &&
      group.nodes[node].links.every(({ owner }) => isFree[owner]);
  return group.upward.filter((node) => isFree[node] && !isRisky(group.model.nodes[node].sheet));
}

/** A node's own balance sheet if that is positive, in the model's currency at the base rate. */
export function positiveSheet({ nodes, model }: Group, node: number): number {
  return nodes[node].exchange.base * Math.max(model.nodes[node].sheet?.nav ?? 0, 0);
}

/** The holding's cash: the positive balance sheets of `cashNodes`, in the model's currency at the base rates. */
export function holdingCash(group: Group, perimeter?: Perimeter): number {
  return totalOf(cashNodes(group, perimeter), (node) => positiveSheet(group, node));
}

/**
 * What would arrive at the root if all `cash` were paid up as dividends, through the rules and the plan's links, and
 * with outside owners taking their share. An overdraft counts in full. Amounts are by node, in the model's currency.
 * `declared` is what a node has sent over its links already, or Infinity if it will send no more.
 */
export function cashAtRoot(
  { nodes, model, upward, root }: Group,
  cash: ReadonlyMap<number, number>,
  declared: (node: number) => number = () => 0,
): number {
  const held = nodes.map((_, node) => cash.get(node) ?? 0);
  for (const node of upward.filter((one) => one !== root)) {
    const { id, links, exchange, base } = nodes[node];
    const ways = links.map(({ owner, weight }) => {
      const to = nodes[owner].id;
      const { cost = 0, limit = Infinity } = model.plan?.links.find((one) => one.from === id && one.to === to) ?? {};
      const share = model.nodes[node].owners.find((one) => one.id === to)?.share ?? 1;
      return { owner, weight, arriving: share * (1 - cost), most: (exchange.base * limit) / share };
    });
    const onLinks = declared(node) === Infinity ? 0 : Math.min(...ways.map(({ most }) => most)) - declared(node);
    const paid = Math.max(Math.min(held[node], exchange.base * base.tnav, onLinks), 0);
    for (const { owner, weight, arriving } of ways) held[owner] += arriving * paid + weight * Math.min(held[node], 0);
  }
  return held[root];
}

/** The part of the holding's cash that can reach the root today. */
export function reachableCash(group: Group, perimeter?: Perimeter): number {
  return cashAtRoot(group, new Map(cashNodes(group, perimeter).map((node) => [node, positiveSheet(group, node)])));
}
