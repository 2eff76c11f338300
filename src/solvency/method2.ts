import type { Kind } from "../entities/perimeter.js";
import type { Position } from "../entities/position.js";
import { amountOf, eligibleForScr, type Funds, less, NO_FUNDS, scaled, sumOf } from "../entities/tiers.js";
import { totalOf } from "../numerics/statistics.js";
import { availableIn, deducted, type Inclusion, included, ofOtherSector } from "./inclusion.js";
import type { Consolidated } from "./method1.js";
import type { RuleSet } from "./rule-sets.js";

/** Some members by deduction and aggregation (Directive, Article 233). Amounts are in the model's currency. */
export interface Aggregated {
  inclusions: Inclusion[];
  scr: number;
  eligible: Funds;
}

/** The restricted items among an insurer's eligible own funds. What its own limits exclude is not deducted again. */
function eligibleRestricted({ restricted, eligible }: Position): Funds {
  const restrictedTier1 = Math.min(restricted.restrictedTier1, eligible.restrictedTier1);
  return {
    tier1: restricted.tier1,
    restrictedTier1,
    tier2: Math.min(restricted.tier2 + restricted.restrictedTier1 - restrictedTier1, eligible.tier2),
    ancillary: Math.min(restricted.ancillary, eligible.ancillary),
    tier3: Math.min(restricted.tier3, eligible.tier3),
  };
}

function inclusionOf(position: Position, rules: RuleSet): Inclusion {
  const { kind, share, scr, funds } = position;
  if (kind === "sectoral") return ofOtherSector(position, rules);
  const isInsurer = kind === "insurer";
  const restricted = isInsurer ? eligibleRestricted(position) : position.restricted;
  const shortfall = Math.max(scr - amountOf(isInsurer ? position.eligible : funds), 0);
  // Article 221(1): the minority's part of a subsidiary's deficit falls on the group too.
  const deficit = (position.included - share) * shortfall;
  return { ...included(position, share, share * scr, { funds, restricted }), deficit };
}

/** Method 2 for some members. In a combination, `beside` is the rest of the group. */
export function aggregate(members: readonly Position[], rules: RuleSet, beside?: Consolidated): Aggregated {
  const inclusions = members.map((member) => inclusionOf(member, rules));
  const ofKind = (...kinds: Kind[]): Inclusion[] => inclusions.filter(({ position }) => kinds.includes(position.kind));
  const requiredOf = (some: readonly Inclusion[]): number => totalOf(some, ({ contribution }) => contribution);
  const insurers = sumOf(
    ofKind("insurer").map((one) => less(scaled(one.weight, one.position.eligible), deducted(one))),
  );
  // Article 226(2): a holding's lower tiers are limited at the level of the group. Other sectors widen no limit.
  const holdings = eligibleForScr(
    availableIn(ofKind("holding", "outside")),
    requiredOf(ofKind("insurer", "holding", "outside")) +
      (beside ? Math.max(beside.diversified + beside.associates, beside.floor) : 0),
    sumOf([insurers, beside?.eligible ?? NO_FUNDS]),
  );
  return {
    inclusions,
    scr: requiredOf(inclusions),
    eligible: sumOf([insurers, holdings, availableIn(ofKind("sectoral"))]),
  };
}
