/** Everything that the law fixes. docs/solvency.md gives the article beside each step. */
export const RULE_SET = {
  /** The wording that a statement gives as its `ruleSet`. */
  name: "Solvency II: Directive 2009/138/EC and Delegated Regulation (EU) 2015/35, before the amendments that apply from 30 January 2027",
  /** Directive, Article 101(3): the SCR is a value at risk. */
  measure: "var",
  /** The level that the same article sets. A statement under another level or measure carries a warning. */
  confidence: 0.995,
  /** Regulation, Article 82(1): the share of the SCR that tier 3 may cover. */
  tier3Limit: 0.15,
  /** Regulation, Article 82(1): the share of the SCR that tiers 2 and 3 may cover together. */
  lowerTiersLimit: 0.5,
  /** Regulation, Article 82(2): the share of the floor that tier 2 may cover. */
  tier2LimitOfFloor: 0.2,
} as const;

/** Own funds by quality, in the model's currency. */
export interface Tiers {
  /** All that is not stated as a lower tier, less the deductions. It counts without limit, and can be negative. */
  tier1: number;
  /** Eligible up to half of the SCR, and up to 20% of the floor. */
  tier2: number;
  /** Eligible up to 15% of the SCR, within what tier 2 leaves of that half. It never covers the floor. */
  tier3: number;
}

/** The amounts that may count against an SCR. Tier 2 is used before tier 3. */
export function eligibleTiers({ tier1, tier2, tier3 }: Tiers, scr: number): Tiers {
  const room = RULE_SET.lowerTiersLimit * Math.max(scr, 0);
  const second = Math.min(tier2, room);
  return { tier1, tier2: second, tier3: Math.min(tier3, RULE_SET.tier3Limit * Math.max(scr, 0), room - second) };
}

/** What may count against the floor (Directive, Article 230(2)). */
export function eligibleForFloor({ tier1, tier2 }: Tiers, floor: number): number {
  return tier1 + Math.min(tier2, RULE_SET.tier2LimitOfFloor * floor);
}
