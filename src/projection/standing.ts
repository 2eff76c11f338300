import type { Group } from "../engine/group.js";
import { type Solvency, solvencyOf } from "../engine/results.js";
import { type Position, positionOf } from "../entities/position.js";
import { soloOf } from "../entities/solo.js";
import { amountOf } from "../entities/tiers.js";
import { tolerance } from "../numerics/ranking.js";
import { totalOf } from "../numerics/statistics.js";
import type { Measurement } from "../solvency/measure.js";
import { type Calculation, coverOf, type Methods, methodsOf } from "../solvency/methods.js";
import { rulesOf } from "../solvency/rule-sets.js";
import { cashIn } from "./books.js";
import { aboveTarget, LEAST_SHORTFALL, roundingAt } from "./moves.js";
import type { Failure, ProjectedEntity, Standing } from "./results.js";
import type { Scrs } from "./scrs.js";
import type { Setting } from "./setting.js";
import type { Year } from "./years.js";

/** A group's books with what the scenarios say of them. `measurement` is there if the model lists legal entities. */
export interface Measured
  extends Pick<Year, "afterTrading" | "scrsBefore" | "payments" | "held" | "end" | "scrs" | "reachableCash"> {
  measurement?: Measurement;
}

type Surplus = [node: number, kind: "scr" | "mcr", amount: number];

function methodsIn({ end: { group }, measurement }: Measured): Methods | undefined {
  const { solvency } = group.model;
  return solvency && measurement && methodsOf(measurement, solvency, rulesOf(group.model).rules);
}

function inLaw(calculation: Calculation): Solvency {
  const { eligibleOwnFunds, scr } = coverOf(calculation);
  return solvencyOf(eligibleOwnFunds, scr);
}

function economic({ nodes }: Group, scrs: Scrs, node: number): Solvency {
  const { base, scale } = nodes[node];
  return solvencyOf(base.nav, scrs.economic[node], tolerance(base.nav, scale));
}

function soloFigures({ eligibleOwnFunds, scr, ratio, mcr, mcrRatio }: Position): ProjectedEntity["solo"] {
  return { eligibleOwnFunds, scr, ratio, mcr, mcrRatio };
}

function entityOf({ targets }: Setting, measured: Measured, node: number): ProjectedEntity {
  const { end, scrs, payments, held, measurement } = measured;
  const { id, currency = null } = end.group.model.nodes[node];
  const rate = end.group.nodes[node].exchange.base;
  const { ownFunds: nav, scr, ratio } = economic(end.group, scrs, node);
  const own = payments.filter(({ channel }) => channel.node === node);
  const position = measurement?.positions.find((one) => one.node === node);
  return {
    id,
    currency,
    nav,
    scr,
    ratio,
    target: targets.get(node) ?? null,
    ratioBeforeMoves: economic(measured.afterTrading.group, measured.scrsBefore, node).ratio,
    dividend: totalOf(own, ({ channel, amount }) => (channel.kind === "dividend" ? amount : 0)) / rate,
    injection:
      totalOf(own, ({ channel: { kind, legs }, amount }) => (kind === "injection" ? amount * (1 - legs[0].cost) : 0)) /
      rate,
    heldBy: held.get(node)?.by ?? null,
    heldBack: (held.get(node)?.back ?? 0) / rate,
    solo: position ? soloFigures(position) : null,
  };
}

/** The group in both views, and each entity. */
export function standingOf(setting: Setting, measured: Measured): Standing {
  const { group } = measured.end;
  const methods = methodsIn(measured);
  return {
    cash: cashIn(setting, measured.end),
    reachableCash: measured.reachableCash,
    group: economic(group, measured.scrs, group.root),
    ...(methods && { method1: inLaw(methods.method1), rules: rulesOf(group.model).rules.year }),
    ...(methods?.combination && { combination: inLaw(methods.combination) }),
    entities: setting.entities.map((node) => entityOf(setting, measured, node)),
  };
}

/** Each insurer's and bank's surplus over its SCR and its MCR before the year's moves, in the model's currency. */
function surplusesBefore({ roles, entities }: Setting, { afterTrading: { group }, scrsBefore }: Measured): Surplus[] {
  if (!group.model.solvency)
    return entities
      .filter((node) => roles[node] === "company" || roles[node] === "keeper")
      .map((node) => [node, "scr", group.nodes[node].exchange.base * economic(group, scrsBefore, node).surplus]);
  return surplusesOf(soloOf(group).balances.map((balance, k) => positionOf(balance, scrsBefore.solo[k])));
}

function surplusesOf(positions: readonly Position[]): Surplus[] {
  return positions
    .filter(({ breach }) => breach !== null)
    .flatMap(({ node, eligibleOwnFunds, scr, eligibleForMcr, mcr }): Surplus[] => {
      const ofScr: Surplus = [node, "scr", eligibleOwnFunds - scr];
      return mcr > 0 ? [ofScr, [node, "mcr", eligibleForMcr - mcr]] : [ofScr];
    });
}

/** What a year lacks: first for the holding's cash and the group, and then entity by entity. */
export function failuresOf(setting: Setting, year: Year & Measured): Failure[] {
  const { end, scrs, spare, raise, measurement } = year;
  const { group } = end;
  const { root } = group;
  const lacking = (node: number, kind: Failure["kind"], surplus: number, least = LEAST_SHORTFALL): Failure[] =>
    -surplus > least * roundingAt(group, node) ? [{ id: group.nodes[node].id, kind, shortfall: -surplus }] : [];
  const methods = methodsIn(year);
  const filed = methods && (methods.combination ?? methods.method1);
  const { eligibleForFloor, floor = 0 } = filed?.consolidated ?? {};
  const after = surplusesOf(measurement?.positions ?? []);
  // A shortfall that the moves leave as it is, or deepen, is named once.
  const eased = surplusesBefore(setting, year).filter(
    ([node, , amount], k) => (after[k]?.[2] ?? 0) - amount > LEAST_SHORTFALL * roundingAt(group, node),
  );
  return [
    ...(raise > 0 ? [...lacking(root, "cash", spare.cash, 1), ...lacking(root, "target", spare.target, 1)] : []),
    ...lacking(root, "reachableCash", -year.furtherRaise),
    ...lacking(root, "economic", economic(group, scrs, root).surplus),
    ...(filed ? lacking(root, "statement", inLaw(filed).surplus) : []),
    ...(eligibleForFloor && floor > 0 ? lacking(root, "groupMcr", amountOf(eligibleForFloor) - floor) : []),
    ...setting.entities.flatMap((node) => lacking(node, "target", aboveTarget(setting, group, scrs, node))),
    ...after.flatMap(([node, kind, amount]) => lacking(node, kind, amount)),
    ...eased.flatMap(([node, kind, amount]) => lacking(node, `${kind}BeforeMoves`, amount)),
  ];
}
