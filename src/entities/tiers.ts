import { totalOf } from "../numerics/statistics.js";

/** The grades of own funds, from the best to the lowest. */
export const GRADES = ["tier1", "restrictedTier1", "tier2", "ancillary", "tier3"] as const;
export type Grade = (typeof GRADES)[number];

/**
 * Own funds by grade. The grades do not overlap: `tier1` is the unrestricted part, which alone can be negative, and
 * `tier2` is without the `ancillary` own funds, which are tier 2 too but on no balance sheet.
 */
export type Funds = Readonly<Record<Grade, number>>;

/** Regulation, Article 82, which the amendments of 2027 leave as it is. */
export const TIER_LIMITS = {
  /** Of unrestricted tier 1. That is 20% of all tier 1. */
  restrictedTier1: 0.25,
  /** Of the SCR, for tiers 2 and 3 together. */
  lowerTiers: 0.5,
  /** Of the SCR. */
  tier3: 0.15,
  /** Of an MCR, or of the group's floor. */
  tier2OfMinimum: 0.2,
} as const;

/** Funds with the given amount in each grade. */
export function fundsFrom(amountOf: (grade: Grade) => number): Funds {
  return Object.fromEntries(GRADES.map((grade) => [grade, amountOf(grade) + 0])) as Funds;
}

export const NO_FUNDS: Funds = fundsFrom(() => 0);

/** An amount that is all unrestricted tier 1. */
export function inTier1(amount: number): Funds {
  return { ...NO_FUNDS, tier1: amount };
}

/** The total of all grades. */
export function amountOf(funds: Funds): number {
  return totalOf(GRADES, (grade) => funds[grade]);
}

/** Several funds added up, grade by grade. */
export function sumOf(parts: readonly Funds[]): Funds {
  return fundsFrom((grade) => totalOf(parts, (part) => part[grade]));
}

/** Every grade times a factor, such as a share or a rate. */
export function scaled(factor: number, funds: Funds): Funds {
  return fundsFrom((grade) => factor * funds[grade]);
}

/** What is left of each grade. */
export function less(funds: Funds, taken: Funds): Funds {
  return fundsFrom((grade) => funds[grade] - taken[grade]);
}

/** The part of some items above an amount, made up of their lowest grades first. */
export function lowestAbove(items: Funds, amount: number): Funds {
  const part = { ...NO_FUNDS };
  let left = Math.max(amountOf(items) - amount, 0);
  for (const grade of GRADES.toReversed()) {
    part[grade] = Math.min(items[grade], left);
    left -= part[grade];
  }
  return part;
}

const upTo = (amount: number, room: number): number => Math.min(amount, Math.max(room, 0));

/**
 * The part of some own funds that may cover an SCR. Restricted tier 1 above its limit counts as tier 2, and tier 2 is
 * used before tier 3. `beside` are eligible own funds that cover the same SCR, and take their room first.
 */
export function eligibleForScr(funds: Funds, scr: number, beside: Funds = NO_FUNDS): Funds {
  const restrictedTier1 = upTo(
    funds.restrictedTier1,
    TIER_LIMITS.restrictedTier1 * (funds.tier1 + beside.tier1) - beside.restrictedTier1,
  );
  const room = TIER_LIMITS.lowerTiers * scr - beside.tier2 - beside.ancillary - beside.tier3;
  const tier2 = upTo(funds.tier2 + (funds.restrictedTier1 - restrictedTier1), room);
  const ancillary = upTo(funds.ancillary, room - tier2);
  const tier3 = upTo(funds.tier3, Math.min(TIER_LIMITS.tier3 * scr - beside.tier3, room - tier2 - ancillary));
  return { tier1: funds.tier1, restrictedTier1, tier2, ancillary, tier3 };
}

/** The part that may cover an MCR or the group's floor: no tier 3, and no ancillary own funds. */
export function eligibleForMinimum(funds: Funds, minimum: number): Funds {
  const restrictedTier1 = upTo(funds.restrictedTier1, TIER_LIMITS.restrictedTier1 * funds.tier1);
  const tier2 = upTo(funds.tier2 + (funds.restrictedTier1 - restrictedTier1), TIER_LIMITS.tier2OfMinimum * minimum);
  return { ...NO_FUNDS, tier1: funds.tier1, restrictedTier1, tier2 };
}
