import { below, type Group } from "../engine/group.js";
import { cashNodes, positiveSheet } from "../entities/cash.js";
import { perimeterOf } from "../entities/perimeter.js";
import { transferStep } from "../model/rule.js";
import { evaluate } from "../numerics/piecewise.js";
import { totalOf } from "../numerics/statistics.js";
import { CLOSE } from "./goals.js";
import { isSupervised } from "./law.js";
import { byNode, type Channel, type Flows } from "./network.js";

/** What the rules on moves allow, in the model's currency. */
export interface Allowances {
  /** By node: how far its own balance sheet may fall. */
  spendable: number[];
  /** By node: the most that it may declare, which is its base TNAV. */
  payable: number[];
  /** Each link that has a limit, with what one unit of each channel sends over it. */
  links: { from: number; to: number; limit: number; uses: number[] }[];
  /** By channel: whether it is a dividend out of cash, which is spent before any company is drained. */
  isCash: boolean[];
}

/** An insurer's capital may lie in its product lines, so only its floors bind it. A holding spends its cash. */
function spendableIn(group: Group): number[] {
  if (!group.model.solvency) return group.nodes.map((_, node) => positiveSheet(group, node));
  const perimeter = perimeterOf(group);
  const cash = cashNodes(group, perimeter);
  return perimeter.homes.map(([home], node) => {
    if (home.node !== node) return 0;
    if (isSupervised(home)) return Infinity;
    return totalOf(cash, (i) => (perimeter.homes[i][0] === home ? positiveSheet(group, i) : 0));
  });
}

/** The allowances of a group as it stands. */
export function allowancesOf(group: Group, channels: readonly Channel[]): Allowances {
  const links = new Map<string, Allowances["links"][number]>();
  for (const [k, { hops }] of channels.entries())
    for (const { from, to, share, limit } of hops.filter((hop) => hop.limit < Infinity)) {
      const link = links.get(`${from} ${to}`) ?? {
        from,
        to,
        limit: limit * group.nodes[from].exchange.base,
        uses: channels.map(() => 0),
      };
      link.uses[k] += share;
      links.set(`${from} ${to}`, link);
    }
  const cash = new Set(cashNodes(group));
  const isAllCash = (top: number): boolean => cash.has(top) && below(group, top).every((i) => cash.has(i));
  return {
    spendable: spendableIn(group),
    payable: group.nodes.map(({ exchange, base }) => exchange.base * Math.max(base.tnav, 0)),
    links: [...links.values()],
    isCash: channels.map(({ kind, node }) => kind === "dividend" && isAllCash(node)),
  };
}

/**
 * By how much some flows break the rules on moves, in the planned group as the engine compiles it. The program's word
 * is not taken for it, and each node is judged by its own size.
 */
export function excessOf(
  group: Group,
  channels: readonly Channel[],
  { spendable, payable, links }: Allowances,
  flows: Flows,
  planned: Group,
): number {
  const [added, declared] = [byNode(group, channels, flows, "effects"), byNode(group, channels, flows, "declared")];
  const sizes = group.nodes.map(({ exchange, scale }) => exchange.base * scale);
  for (const [k, { effects }] of channels.entries()) for (const [i] of effects) sizes[i] += flows[k];
  const beyond = (excess: number, size: number): number => (excess > CLOSE * size ? excess : 0);
  const atNodes = totalOf(group.nodes, ({ exchange: { base: rate } }, i) => {
    const overdrawn = beyond(-added[i] - spendable[i], sizes[i]);
    if (declared[i] === 0) return overdrawn;
    const tnav = evaluate(transferStep(group.model.nodes[i].rule), planned.nodes[i].base.nav + declared[i] / rate);
    return overdrawn + beyond(declared[i] - Math.min(payable[i], Math.max(rate * tnav, 0)), sizes[i]);
  });
  const onLinks = totalOf(links, ({ limit, uses }) => beyond(totalOf(uses, (use, k) => use * flows[k]) - limit, limit));
  const { root } = group;
  const created = planned.nodes[root].base.nav - group.nodes[root].base.nav - channels[0].effects[0][1] * flows[0];
  return atNodes + onLinks + beyond(created, sizes[root]);
}
