import { compile } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { type Balance, type Position, positionOf } from "../entities/position.js";
import { amountOf } from "../entities/tiers.js";
import { withCash } from "../model/model.js";
import { tolerance } from "../numerics/ranking.js";
import { risingRoot } from "../numerics/roots.js";
import type { DividendLimit } from "./results.js";

/** What one limit lets an entity pay, in the model's currency. Below zero, it is what the entity needs. */
export type Room = readonly [limit: DividendLimit, amount: number];

/** The tightest limit and, among equals, the first. */
export function tightest(rooms: readonly Room[]): Room {
  return rooms.reduce((least, room) => (room[1] < least[1] - tolerance(room[1], 0) ? room : least));
}

/** How far a legal entity's NAV may fall before its eligible own funds no longer cover its solo SCR, and its MCR. */
export function roomsInLaw(balance: Balance, simulatedScr: number): Room[] {
  const { scr, mcr, funds, nav } = positionOf(balance, simulatedScr);
  const size = Math.abs(nav) + Math.abs(amountOf(funds)) + Math.abs(scr) + mcr || 1;
  const room = (lack: (position: Position) => number): number =>
    risingRoot((paid) => lack(positionOf({ ...balance, nav: nav - paid }, simulatedScr)), 0, size, Infinity) as number;
  const ofScr: Room = ["scr", room(({ eligibleOwnFunds }) => scr - eligibleOwnFunds)];
  return mcr > 0 ? [ofScr, ["mcr", room(({ eligibleForMcr }) => mcr - eligibleForMcr)]] : [ofScr];
}

/** A node's base TNAV, named after the field of its rule that sets it. */
export function roomInRule({ model, nodes }: Group, node: number): Room {
  const { schedule, maxTransfer, profitShare, retain } = model.nodes[node].rule;
  const { base, exchange } = nodes[node];
  const amount = exchange.base * Math.max(base.tnav, 0);
  if (schedule) return ["schedule", amount];
  if (base.tnav >= maxTransfer - tolerance(base.tnav, 0)) return ["maxTransfer", amount];
  if (profitShare < 1 && base.nav > retain) return ["profitShare", amount];
  return [retain > 0 ? "retain" : "nav", amount];
}

/** A dividend that took a balance sheet below a guarantee's trigger would be paid by the guarantor. */
export function roomsInGuarantees({ instruments, nodes }: Group, node: number): Room[] {
  return instruments.flatMap(({ terms, to, covered }): Room[] =>
    terms.type === "guarantee" && to === node && terms.limit !== 0
      ? [["guarantee", nodes[node].exchange.base * Math.max(covered - (terms.trigger ?? 0), 0)]]
      : [],
  );
}

/**
 * The sure amount that lifts a node's NAV by `need`, both in the model's currency. It is more than the need where a
 * guarantee pays in the base case, since it first takes the place of that payment, or goes on to whom it covers.
 */
export function amountToLift(group: Group, node: number, need: number): number {
  const { model, nodes, instruments } = group;
  if (need <= 0 || instruments.every(({ basePayment }) => basePayment === 0)) return need;
  const { base, exchange } = nodes[node];
  const beyondNeed = (amount: number): number => {
    const lifted = model.nodes.with(node, withCash(model.nodes[node], amount / exchange.base));
    return exchange.base * (compile({ ...model, nodes: lifted }, group).nodes[node].base.nav - base.nav) - need;
  };
  return risingRoot(beyondNeed, need, need, Infinity) ?? need;
}
