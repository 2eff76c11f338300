import type { Group } from "../engine/group.js";
import type { ChangeValue } from "../model/changes.js";
import type { Model, Plan } from "../model/model.js";
import { throughChain } from "../model/rule.js";
import type { Rule } from "../model/rule-fields.js";
import { ON_NUMBERS } from "../model/rule-steps.js";
import { totalOf } from "../numerics/statistics.js";
import { ruleAfterDividend } from "./dividend.js";

/** A `share` of a channel's amount leaves `from` for `to`, and `cost` of that is lost on the way. */
export interface Leg {
  from: number;
  to: number;
  share: number;
  cost: number;
  /** The most that may leave, in the currency of `from`. */
  limit: number;
}

/** One way for capital to move. Its amount is in the model's currency at base rates. */
export interface Channel {
  /** Capital from outside, the group's own dividend, or a move along a holding. */
  kind: "raise" | "payout" | "injection" | "dividend";
  /** The root, the node that is given an injection, or the one that declares a dividend. */
  node: number;
  /** One for each node that is paid in the end. */
  legs: Leg[];
  /** The same, holding by holding. They differ from the legs where capital passes a node that is no legal entity. */
  hops: Leg[];
  /** The most that the links allow, if no other channel uses them. */
  limit: number;
  /** What one unit adds to each own balance sheet. */
  effects: [node: number, amount: number][];
  /** What one unit takes off each TNAV: that of a dividend's payer, and of each node that it passes. */
  declared: [node: number, amount: number][];
}

/** An amount for each channel. */
export type Flows = readonly number[];

/** Whether any surplus, however large, would pass the rule. */
function canPay(rule: Rule): boolean {
  return rule.schedule !== null || throughChain(ON_NUMBERS, rule, "surplus", Number.MAX_VALUE) > 0;
}

/** For each node, whether it may pay and be paid: the root and the legal entities or, if none are listed, all. */
export function partiesOf({ model, nodes, root }: Group): boolean[] {
  const listed = model.solvency && new Set(model.solvency.entities.map(({ id }) => id));
  return nodes.map(({ id }, i) => i === root || !listed || listed.has(id));
}

/** Each chain of holdings from a node up to the nearest party: the nodes on it, the lowest first. */
function routesUp(group: Group, isParty: readonly boolean[], node: number): number[][] {
  return group.nodes[node].links.flatMap(({ owner }) =>
    (isParty[owner] ? [[owner]] : routesUp(group, isParty, owner)).map((route) => [node, ...route]),
  );
}

/** One unit on its way along a route. On the way up, each owner gets its share. */
function hopsAlong({ nodes, model }: Group, links: Plan["links"], route: readonly number[]): Leg[] {
  let arrived = 1;
  return route.slice(1).map((to, k) => {
    const from = route[k];
    const { cost = 0, limit = Infinity } =
      links.find((link) => link.from === nodes[from].id && link.to === nodes[to].id) ?? {};
    const share = arrived * (model.nodes[from].owners.find(({ id }) => id === nodes[to].id)?.share ?? 1);
    arrived = share * (1 - cost);
    return { from, to, share, cost, limit };
  });
}

/** What one unit of a channel brings to the end of a leg. */
function arriving({ share, cost }: Leg): number {
  return share * (1 - cost);
}

function channelOver({ nodes }: Group, kind: Channel["kind"], node: number, routes: readonly Leg[][]): Channel {
  const from = routes[0][0].from;
  // Routes that fork further on have their first hops in common.
  const byStart = routes.flatMap((route) =>
    route.map((hop, k): [string, Leg] => [String(route.slice(0, k + 1).map(({ to }) => to)), hop]),
  );
  const hops = [...new Map(byStart).values()];
  const usedBy = (hop: Leg): number =>
    totalOf(hops, (other) => (other.from === hop.from && other.to === hop.to ? other.share : 0));
  const limit = Math.min(...hops.map((hop) => (hop.limit * nodes[hop.from].exchange.base) / usedBy(hop)));
  const ends = new Set(routes.map((route) => route[route.length - 1].to));
  const legs = [...ends].map((to): Leg => {
    const leading = routes.filter((route) => route[route.length - 1].to === to);
    if (leading.length === 1 && leading[0].length === 1) return leading[0][0];
    const received = totalOf(leading, (route) => arriving(route[route.length - 1]));
    const share = totalOf(leading, (route) =>
      route.reduce((held, hop, k) => held * (k === 0 ? hop.share : hop.share / arriving(route[k - 1])), 1),
    );
    return { from, to, share, cost: 1 - received / share, limit: (share * limit) / nodes[from].exchange.base };
  });
  const passing = hops.filter(({ to }) => !ends.has(to)).map((hop): [number, number] => [hop.to, arriving(hop)]);
  return {
    kind,
    node,
    legs,
    hops,
    limit,
    effects: [[from, -1], ...legs.map((leg): [number, number] => [leg.to, arriving(leg)])],
    declared: kind === "dividend" ? [[node, 1], ...passing] : [],
  };
}

/** The first channel is the one to or from outside. The others follow in the upward order of their nodes. */
export function channelsOf(group: Group, { objective, links }: Plan): Channel[] {
  const { root, model } = group;
  const isParty = partiesOf(group);
  const isRaise = objective === "raise";
  const outside: Channel = {
    kind: isRaise ? "raise" : "payout",
    node: root,
    legs: [],
    hops: [],
    limit: Infinity,
    effects: [[root, isRaise ? 1 : -1]],
    declared: [],
  };
  const within = group.upward
    .filter((node) => node !== root && isParty[node])
    .flatMap((node) => {
      const routes = routesUp(group, isParty, node);
      const up = routes.map((route) => hopsAlong(group, links, route));
      return [
        ...(canPay(model.nodes[node].rule) ? [channelOver(group, "dividend", node, up)] : []),
        ...routes.map((route) => channelOver(group, "injection", node, [hopsAlong(group, links, route.toReversed())])),
      ];
    });
  return [outside, ...within];
}

/** By node, in the model's currency: what the flows add to its own balance sheet, or the dividend that it declares. */
export function byNode(
  { nodes }: Group,
  channels: readonly Channel[],
  flows: Flows,
  part: "effects" | "declared",
): number[] {
  const totals = nodes.map(() => 0);
  for (const [k, channel] of channels.entries())
    for (const [i, amount] of channel[part]) totals[i] += amount * flows[k];
  return totals;
}

/**
 * The changes that make the planned model. A dividend lowers its payer's TNAV by as much, so its rule moves too.
 * `model` may be the group's under a stress: moves are still converted at the rates before it.
 */
export function plannedChanges(
  group: Group,
  channels: readonly Channel[],
  flows: Flows,
  model: Model,
): Record<string, ChangeValue> {
  const changes: Record<string, ChangeValue> = {};
  const inOwnCurrency = (part: "effects" | "declared"): number[] =>
    byNode(group, channels, flows, part).map((amount, i) => amount / group.nodes[i].exchange.base);
  const [added, declared] = [inOwnCurrency("effects"), inOwnCurrency("declared")];
  for (const i of group.upward.filter((node) => declared[node] !== 0)) {
    const { id, rule } = model.nodes[i];
    for (const [field, value] of ruleAfterDividend(rule, declared[i])) changes[`${id}.${field}`] = value;
  }
  for (const [i, { id, sheet }] of model.nodes.entries())
    if (added[i] !== 0) changes[`${id}.nav`] = (sheet?.nav ?? 0) + added[i];
  return changes;
}
