import { type Position, statesLowerTiers } from "../entities/position.js";
import { amountOf, type Funds, inTier1, less, lowestAbove, scaled, sumOf } from "../entities/tiers.js";
import type { RuleSet } from "./rule-sets.js";

/** How one method takes a member in. Amounts are in the model's currency, at `weight`. */
export interface Inclusion {
  position: Position;
  /** 1 if it is fully consolidated, and otherwise the group's share. */
  weight: number;
  /** Its own funds by grade, before any deduction or limit. */
  brought: Funds;
  /** Its part of the group's SCR. */
  contribution: number;
  /** The contribution held between 0 and the solo SCR, as the deductions use it. */
  allowance: number;
  /** The restricted items among what is counted. */
  restricted: number;
  /** Those of them that are deducted. */
  nonAvailable: Funds;
  /** The outside owners' share of its surplus, which method 1 deducts. */
  minority: number;
  /** The outside owners' share of its deficit, which method 2 deducts. */
  deficit: number;
}

/** What is taken off an inclusion's own funds, by grade. */
export function deducted({ nonAvailable, minority, deficit }: Inclusion): Funds {
  return sumOf([nonAvailable, inTier1(minority + deficit)]);
}

/** The own funds of some inclusions after the deductions, and before the tier limits. */
export function availableIn(inclusions: readonly Inclusion[]): Funds {
  return sumOf(inclusions.map((one) => less(one.brought, deducted(one))));
}

/** A member at a weight, less its restricted items above its contribution (Regulation, Article 330(5)). */
export function included(
  position: Position,
  weight: number,
  contribution: number,
  { funds, restricted }: Pick<Position, "funds" | "restricted"> = position,
): Inclusion {
  const allowance = Math.max(Math.min(contribution, weight * position.scr), 0);
  return {
    position,
    weight,
    brought: scaled(weight, funds),
    contribution,
    allowance,
    restricted: weight * amountOf(restricted),
    nonAvailable: lowestAbove(scaled(weight, restricted), allowance),
    minority: 0,
    deficit: 0,
  };
}

/** A bank or the like, which both methods take at the group's share under the rules of its own sector. */
export function ofOtherSector(position: Position, rules: RuleSet): Inclusion {
  const { share, scr, funds, ownFunds, restricted, entity } = position;
  const inclusion = included(position, share, share * scr);
  if (!rules.presumesSectorsRestricted || statesLowerTiers(entity)) return inclusion;
  // We do not know how much of its requirement only tier 1 may meet, so the lower tiers make up the surplus first.
  const lower = { ...funds, tier1: 0 };
  const surplus = Math.max(ownFunds - Math.max(scr, 0), 0);
  const presumed = lowestAbove(lower, amountOf(lower) - surplus);
  const leftToMeet = Math.max(scr - amountOf(less(lower, presumed)), 0);
  return {
    ...inclusion,
    nonAvailable: scaled(share, { ...presumed, tier1: Math.max(restricted.tier1 - leftToMeet, 0) }),
  };
}
