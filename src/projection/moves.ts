import type { Group } from "../engine/group.js";
import type { Balance } from "../entities/position.js";
import { soloOf } from "../entities/solo.js";
import { tolerance } from "../numerics/ranking.js";
import { totalOf } from "../numerics/statistics.js";
import { type Books, cashIn, reachableIn } from "./books.js";
import { atHand, inject } from "./injections.js";
import { Ledger, type Payment } from "./ledger.js";
import { amountToLift, type Room, roomInRule, roomsInGuarantees, roomsInLaw, tightest } from "./limits.js";
import type { DividendLimit } from "./results.js";
import type { Scrs } from "./scrs.js";
import type { Setting } from "./setting.js";

/** What the root does in a year. */
export interface Policy {
  dividend: number;
  minimumCash: number;
  /** If not, the year ends with whatever it lacks. */
  raises: boolean;
}

/** The moves of one year. Amounts are in the model's currency. */
export interface Moves {
  payments: Payment[];
  /** By node: the limit on its dividend, and how much more its target alone would allow. */
  held: Map<number, { by: DividendLimit; back: number }>;
  /** After the root's dividend and before the raise: the cash above its minimum, and the own funds above the target. */
  spare: { cash: number; target: number };
  raise: number;
  /** The part of the closing cash that the root has, or could still have paid up to it in this year. */
  reachableCash: number;
  /** The books after all of it, under the renewed rules. */
  end: Books;
  /** The group's own funds before the rules are renewed. */
  ownFundsUnrenewed: number;
}

/** A node's NAV above its target, in the model's currency. An SCR below zero asks for nothing. */
export function aboveTarget({ targets }: Setting, { nodes }: Group, { economic }: Scrs, node: number): number {
  const ratio = targets.get(node);
  if (ratio === undefined) return Infinity;
  return nodes[node].exchange.base * (nodes[node].base.nav - ratio * Math.max(economic[node], 0));
}

/** A shortfall counts from so many times the rounding, within which the moves of a year are settled. */
export const LEAST_SHORTFALL = 1e3;

/** The amount, in the model's currency, below which a node's payment or shortfall is only rounding. */
export function roundingAt({ nodes }: Group, node: number): number {
  const { exchange, base, scale } = nodes[node];
  return exchange.base * tolerance(base.nav, scale);
}

/** What a node must keep: the limits that call for an injection if they are broken. */
function requirementsOf(setting: Setting, ledger: Ledger, scrs: Scrs, balances: Balance[], node: number): Room[] {
  const role = setting.roles[node];
  const target: Room = ["target", aboveTarget(setting, ledger.books.group, scrs, node)];
  const cash: Room = ["cash", atHand(setting, ledger, node)];
  if (role !== "company") return role === "holding" && setting.targets.has(node) ? [target, cash] : [cash];
  const member = balances.findIndex((balance) => balance.node === node);
  return member < 0 ? [target] : [target, ...roomsInLaw(balances[member], scrs.solo[member])];
}

/** Pays the largest dividend that a node's requirements, rule, links and guarantees allow, and names the tightest. */
function declare(ledger: Ledger, node: number, required: readonly Room[]): Room {
  const [channel] = ledger.channelsAt("dividend", node);
  const [limit, most] = tightest([
    ...required,
    roomInRule(ledger.spent, node),
    ["link", channel?.limit ?? 0],
    ...roomsInGuarantees(ledger.books.group, node),
  ]);
  if (most <= roundingAt(ledger.books.group, node)) return [limit, 0];
  ledger.pay(channel, most);
  return [limit, most];
}

/** Dividends come first, since an owner meets its entities' needs out of them. */
function settleLevel(setting: Setting, ledger: Ledger, scrs: Scrs, level: number[], held: Moves["held"]): void {
  const { roles, targets } = setting;
  const { group } = ledger.books;
  const inLaw = group.model.solvency && level.some((node) => roles[node] === "company");
  const balances = inLaw ? soloOf(group).balances : [];
  const required = level.map((node) => requirementsOf(setting, ledger, scrs, balances, node));
  for (const [k, node] of level.entries()) {
    if (roles[node] === "conduit") declare(ledger, node, required[k]);
    else if (targets.has(node)) {
      const [by, paid] = declare(ledger, node, required[k]);
      held.set(node, { by, back: Math.max(aboveTarget(setting, group, scrs, node) - paid, 0) });
    }
  }
  for (const [k, node] of level.entries()) {
    const needs = required[k].map(([limit, room]) => (limit === "cash" ? -room : amountToLift(group, node, -room)));
    if (Math.max(...needs) > roundingAt(group, node)) inject(setting, ledger, node, Math.max(...needs));
  }
}

/** The cash within the root's reach once the year's allowances are used. A holding with a target has paid all it can. */
function reachableAfter(setting: Setting, { books, spent, payments }: Ledger): number {
  return reachableIn(setting, { ...books, group: spent }, (node) =>
    setting.roles[node] === "holding" && setting.targets.has(node)
      ? Infinity
      : totalOf(payments, ({ channel, amount }) => (channel.kind === "dividend" && channel.node === node ? amount : 0)),
  );
}

/** A year's moves from the foot of the hierarchy up, if the SCRs after them are `scrs`. It reads no scenario. */
export function movesOf(setting: Setting, start: Books, scrs: Scrs, policy: Policy): Moves {
  const { root } = setting.group;
  const ledger = new Ledger(setting, start);
  const held: Moves["held"] = new Map();
  for (const level of setting.levels) {
    settleLevel(setting, ledger, scrs, level, held);
    ledger.post();
  }
  ledger.add(root, -policy.dividend);
  ledger.post();
  const { group } = ledger.books;
  const spare = {
    cash: cashIn(setting, ledger.books) - policy.minimumCash,
    target: aboveTarget(setting, group, scrs, root),
  };
  const lack = policy.raises ? Math.max(-spare.cash, amountToLift(group, root, -spare.target)) : 0;
  const raise = lack > roundingAt(group, root) ? lack : 0;
  ledger.add(root, raise);
  ledger.post();
  const { payments, books: end, spent } = ledger;
  const reachableCash = reachableAfter(setting, ledger);
  return { payments, held, spare, raise, reachableCash, end, ownFundsUnrenewed: spent.nodes[root].base.nav };
}
