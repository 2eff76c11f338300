import { solvencyOf } from "../engine/results.js";
import type { Entity } from "../model/model.js";
import { tolerance } from "../numerics/ranking.js";
import type { Member } from "./perimeter.js";
import { amountOf, eligibleForMinimum, eligibleForScr, type Funds, fundsFrom, NO_FUNDS } from "./tiers.js";

/** A member in the base case. Its amounts are at 100%, in the model's currency at the base rate. */
export interface Balance extends Member {
  /** Units of the model's currency for one of its own. */
  rate: number;
  /** Its base NAV, after instruments and the rules inside it. Subordinated debt has been taken off. */
  nav: number;
  /** The subordinated debt that lies in it, by grade, as positive amounts. */
  subordinated: Funds;
}

/** Where a legal entity stands in law. Its amounts are at 100%, in the model's currency at the base rate. */
export interface Position extends Balance {
  /** Its basic own funds: `nav` with the subordinated debt added back. */
  ownFunds: number;
  /** Those and its ancillary own funds by grade, before any limit. */
  funds: Funds;
  /** What its shareholders own: `nav` less the debt that the model states as `restrictedTier1` and `tier2`. */
  equity: number;
  /** The items that cannot be made available to the rest of the group, by grade. */
  restricted: Funds;
  /** Its loss in its own tail, after instruments and its own tax, under the headline method. */
  simulatedScr: number;
  /** The reported SCR if there is one, and otherwise the simulated. */
  scr: number;
  /** 0 if the model states none. */
  mcr: number;
  /** What may cover its SCR, by grade. Solvency II's limits do not apply to another sector's own funds. */
  eligible: Funds;
  /** The sum of `eligible`. */
  eligibleOwnFunds: number;
  /** What may cover its MCR. */
  eligibleForMcr: number;
  /** `eligibleOwnFunds` / `scr`; null unless the SCR is above 0. */
  ratio: number | null;
  /** `eligibleForMcr` / `mcr`; null unless the MCR is above 0. */
  mcrRatio: number | null;
  /** The gravest requirement that it does not cover. A holding's SCR is notional, so it has no breach. */
  breach: "mcr" | "scr" | null;
}

/** An entity's `restricted` by grade, in its own currency. A plain number is tier 1. */
export function namedAsRestricted({ restricted = 0 }: Partial<Entity> = {}): Funds {
  return typeof restricted === "number"
    ? { ...NO_FUNDS, tier1: restricted }
    : fundsFrom((grade) => restricted[grade] ?? 0);
}

/** Whether `restricted` says anything of an entity's lower tiers: it names one, or is 0. A plain amount is of tier 1. */
export function statesLowerTiers({ restricted }: Partial<Entity> = {}): boolean {
  if (typeof restricted !== "object") return restricted === 0;
  return Object.entries(restricted).some(([grade, amount]) => grade !== "tier1" && amount !== undefined);
}

/** `tier2` may mean ancillary own funds too. What is named beyond a lower grade's amount can only be tier 1. */
function restrictedIn(funds: Funds, { entity, rate }: Balance): Funds {
  const named = namedAsRestricted(entity);
  const restrictedTier1 = Math.min(rate * named.restrictedTier1, funds.restrictedTier1);
  const tier2 = Math.min(rate * named.tier2, funds.tier2);
  const ancillary = Math.min(rate * (named.ancillary + named.tier2) - tier2, funds.ancillary);
  const tier3 = Math.min(rate * named.tier3, funds.tier3);
  const tier1 = Math.max(rate * amountOf(named) - restrictedTier1 - tier2 - ancillary - tier3, 0);
  return { tier1, restrictedTier1, tier2, ancillary, tier3 };
}

/** Whether own funds fall short of a requirement by more than rounding. */
export function fallsShort(ownFunds: number, requirement: number): boolean {
  return ownFunds < requirement - tolerance(requirement, Math.abs(ownFunds));
}

/**
 * A member's position, by arithmetic alone. To see it after a gain or a loss, pass a balance with another `nav`.
 * @example positionOf({ ...position, nav: position.nav - loss }, position.simulatedScr).breach
 */
export function positionOf(balance: Balance, simulatedScr: number): Position {
  const { entity, kind, rate, nav, subordinated } = balance;
  const stated = (field: "mcr" | "restrictedTier1" | "tier2" | "tier3" | "ancillary"): number =>
    rate * (entity?.[field] ?? 0);
  const isSectoral = kind === "sectoral";
  const equity = nav - stated("restrictedTier1") - stated("tier2");
  const funds: Funds = {
    tier1: equity - stated("tier3"),
    restrictedTier1: stated("restrictedTier1") + subordinated.restrictedTier1,
    tier2: stated("tier2") + subordinated.tier2,
    ancillary: isSectoral ? 0 : stated("ancillary"),
    tier3: stated("tier3") + subordinated.tier3,
  };
  const scr = entity?.scr === undefined ? simulatedScr : rate * entity.scr;
  const mcr = stated("mcr");
  const eligible = isSectoral ? funds : eligibleForScr(funds, scr);
  const eligibleOwnFunds = amountOf(eligible);
  const eligibleForMcr = amountOf(isSectoral ? funds : eligibleForMinimum(funds, mcr));
  const isSupervised = kind === "insurer" || isSectoral;
  const breach = mcr > 0 && fallsShort(eligibleForMcr, mcr) ? "mcr" : fallsShort(eligibleOwnFunds, scr) ? "scr" : null;
  return {
    ...balance,
    ownFunds: nav + amountOf(subordinated),
    funds,
    equity,
    restricted: restrictedIn(funds, balance),
    simulatedScr,
    scr,
    mcr,
    eligible,
    eligibleOwnFunds,
    eligibleForMcr,
    ratio: solvencyOf(eligibleOwnFunds, scr, tolerance(nav, 0)).ratio,
    mcrRatio: solvencyOf(eligibleForMcr, mcr).ratio,
    breach: isSupervised ? breach : null,
  };
}
