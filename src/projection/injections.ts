import { totalOf } from "../numerics/statistics.js";
import type { Channel } from "../planning/network.js";
import { cashAt } from "./books.js";
import type { Ledger } from "./ledger.js";
import type { Setting } from "./setting.js";

/** What a node has at hand, in the model's currency. Below zero, it has paid that much on its owners' behalf. */
export function atHand(setting: Setting, { books, purses }: Ledger, node: number): number {
  if (setting.roles[node] !== "holding") return books.group.nodes[node].exchange.base * purses[node];
  const within = new Set([node, ...[...setting.cashNodes].filter((one) => setting.homes[one] === node)]);
  return totalOf([...within], (one) => cashAt(setting, { ...books, purses }, one));
}

/** The most that can arrive through a channel, given what each payer can find. */
function capacityOf({ limit, legs: [{ from, cost }] }: Channel, means: readonly number[]): number {
  return (1 - cost) * Math.min(limit, means[from] ?? Infinity);
}

/** By node, for those that only hand an injection on: what they have at hand, and what the links above them carry. */
function meansOf(setting: Setting, ledger: Ledger): number[] {
  const means: number[] = [];
  for (const node of setting.levels.flat().reverse()) {
    if (setting.roles[node] === "company") continue;
    // A plain sum, since a link without a limit carries an infinite amount.
    const fromAbove = ledger.channelsAt("injection", node).reduce((sum, one) => sum + capacityOf(one, means), 0);
    means[node] = Math.max(atHand(setting, ledger, node) + fromAbove, 0);
  }
  return means;
}

/** Has a node's owners in the group meet its need in proportion to their holdings, as far as the links allow. */
export function inject(setting: Setting, ledger: Ledger, node: number, need: number): void {
  const means = meansOf(setting, ledger);
  const { links } = setting.group.nodes[node];
  // The owner that runs out first comes first, and leaves the rest of its part to the others.
  const owners = ledger
    .channelsAt("injection", node)
    .map((channel, k) => ({ channel, weight: links[k].weight, capacity: capacityOf(channel, means) }))
    .sort((a, b) => a.capacity / a.weight - b.capacity / b.weight || 0);
  let left = need;
  for (const [k, { channel, weight, capacity }] of owners.entries()) {
    const arriving = Math.min((left * weight) / totalOf(owners.slice(k), (owner) => owner.weight), capacity);
    if (arriving > 0) ledger.pay(channel, arriving / (1 - channel.legs[0].cost));
    left -= arriving;
  }
}
